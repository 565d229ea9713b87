// The parts of esbuild's API that the entry uses. A user may not have esbuild's own declarations.

export interface BuildOptions {
  readonly absWorkingDir?: string;
  readonly bundle?: boolean;
  readonly define?: Record<string, string>;
  readonly loader?: Record<string, string>;
  readonly sourcemap?: unknown;
  readonly tsconfig?: string;
  readonly tsconfigRaw?: string | object;
  stdin?: { contents: string | Uint8Array; resolveDir?: string; sourcefile?: string; loader?: string };
  entryPoints?: (string | { in: string; out: string })[] | Record<string, string>;
  readonly plugins?: readonly { readonly name: string }[];
  readonly minify?: boolean;
  readonly minifyWhitespace?: boolean;
  readonly minifyIdentifiers?: boolean;
  readonly minifySyntax?: boolean;
}

export interface LoadArguments {
  readonly path: string;
  readonly suffix: string;
  readonly with?: Record<string, string>;
  readonly pluginData: unknown;
}

export interface PluginBuild {
  readonly initialOptions: BuildOptions;
  onStart(callback: () => object | void): void;
  onEnd(callback: () => object): void;
  onDispose(callback: () => void): void;
  onResolve(
    options: { filter: RegExp },
    callback: (
      args: Record<'path' | 'kind' | 'resolveDir' | 'namespace', string>,
    ) => object | Promise<object | undefined>,
  ): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    callback: (args: LoadArguments) => Promise<object | undefined>,
  ): void;
  resolve(
    specifier: string,
    options: object,
  ): Promise<{ path: string; namespace: string; external: boolean; errors: unknown[] }>;
}

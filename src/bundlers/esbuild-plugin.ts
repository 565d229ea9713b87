// esbuild has no transform hook, so the plugin loads each script itself, and hands back those that it changes.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../compile/mentions';
import { readLooseJson } from '../options/json-file';
import { attempt } from '../util/attempt';
import { SCRIPT } from '../util/filenames';
import { Compiler, type BuildMessage, type Context } from './compiler';
import { chainSourceMaps, linkedMapOf } from './maps';
import { modeFromDefine } from './rollup-plugins';
import { Setup, type BuildInfo } from './setup';

interface BuildOptions {
  readonly absWorkingDir?: string;
  readonly bundle?: boolean;
  readonly define?: Record<string, string>;
  readonly loader?: Record<string, string>;
  readonly sourcemap?: unknown;
  readonly tsconfig?: string;
  readonly tsconfigRaw?: string | object;
  stdin?: { contents: string | Uint8Array; resolveDir?: string; sourcefile?: string; loader?: string };
  entryPoints?: (string | object)[] | Record<string, string>;
  readonly minify?: boolean;
  readonly minifyWhitespace?: boolean;
  readonly minifyIdentifiers?: boolean;
  readonly minifySyntax?: boolean;
}

interface LoadArguments {
  readonly path: string;
  readonly suffix: string;
  readonly with?: Record<string, string>;
  readonly pluginData: unknown;
}

interface PluginBuild {
  readonly initialOptions: BuildOptions;
  onStart(callback: () => object | undefined): void;
  onResolve(options: { filter: RegExp }, callback: () => object): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    callback: (args: LoadArguments) => Promise<object | undefined>,
  ): void;
  resolve(
    specifier: string,
    options: object,
  ): Promise<{ path: string; namespace: string; external: boolean }>;
}

const STDIN = 'flagfold-stdin';

const toEsbuildMessage = ({ message, loc }: BuildMessage): object => ({ text: message, location: loc });

/** esbuild itself sets NODE_ENV to "production" when all three kinds of minifying are on. */
function modeOf({
  define,
  minify,
  minifyWhitespace,
  minifyIdentifiers,
  minifySyntax,
}: BuildOptions): string | undefined {
  return (
    modeFromDefine(define) ??
    (minify || (minifyWhitespace && minifyIdentifiers && minifySyntax) ? 'production' : undefined)
  );
}

/** The loader that the build gives to a file's longest extension, if it gives one. */
function loaderOf({ loader = {} }: BuildOptions, file: string): string | undefined {
  const [extension] = Object.keys(loader)
    .filter((each) => each !== '' && file.endsWith(each))
    .sort((a, b) => b.length - a.length);
  return extension && loader[extension];
}

function jsxSettingsOf(options: BuildOptions): unknown {
  const { tsconfig, tsconfigRaw, absWorkingDir = '' } = options;
  // As text it may have comments, so it is only searched.
  const inText = typeof tsconfigRaw === 'string' ? [...tsconfigRaw.matchAll(/Factory"\s*:\s*"(.+?)"/g)] : [];
  return [
    { ...options, plugins: [] },
    tsconfig && readLooseJson(path.resolve(absWorkingDir, tsconfig)),
    ...inText.map(([, factory]) => ({ factory })),
  ];
}

/** A file that only a later plugin can supply is that plugin's business. */
const readIfPresent = (file: string): string => attempt(() => fs.readFileSync(file, 'utf8')) ?? '';

/** `known` is what the caller knows about the build, and overrides what esbuild's own options say. */
export const esbuildPlugin = (
  options: unknown,
  known: BuildInfo = {},
): { name: string; setup(build: unknown): Promise<void> } => ({
  name: 'flagfold',
  setup: (build) => Promise.resolve(register(build as PluginBuild, options, known)),
});

function register(build: PluginBuild, options: unknown, known: BuildInfo): void {
  const { initialOptions } = build;
  const setup = new Setup(options, {
    folder: initialOptions.absWorkingDir,
    mode: modeOf(initialOptions),
    keepsImports: !initialOptions.bundle,
    ...known,
  });
  const compiler = new Compiler(setup);
  const resolved: Context['resolved'] = new Map();
  let { modeWarning } = setup;
  let isWatched = false;

  build.onStart(() => {
    setup.refresh();
    resolved.clear();
    isWatched = false;
    const warnings = modeWarning ? [{ text: modeWarning }] : [];
    modeWarning = undefined;
    return { warnings };
  });

  const mapped = Object.entries(initialOptions.loader ?? {}).filter(
    ([key, loader]) => key !== '' && /^[jt]sx?$/.test(loader),
  );
  const filter = new RegExp(
    [SCRIPT.source, ...mapped.map(([extension]) => `${escapeForRegExp(extension)}$`)].join('|'),
  );
  build.onLoad(
    { filter, namespace: 'file' },
    async ({ path: file, suffix, with: attributes, pluginData }) => {
      const loader = loaderOf(initialOptions, file) ?? 'default';
      const isCode =
        /^([jt]sx?|default)$/.test(loader) && !attributes?.type && !/^\?(raw|url|inline)\b/.test(suffix);
      return isCode && setup.wants(file) ? load(file, readIfPresent(file), loader, pluginData) : undefined;
    },
  );

  // No plugin is asked about `stdin`, so it becomes an entry that we load.
  const { stdin, entryPoints = [] } = initialOptions;
  const contents = Buffer.from(stdin?.contents ?? '').toString();
  const { resolveDir, sourcefile = '<stdin>', loader = 'js' } = stdin ?? {};
  const file = path.resolve(initialOptions.absWorkingDir ?? '', resolveDir ?? '', sourcefile);
  if (stdin && /^[jt]sx?$/.test(loader) && setup.concerns(file, contents)) {
    delete initialOptions.stdin;
    initialOptions.entryPoints = Array.isArray(entryPoints)
      ? [...entryPoints, { in: STDIN, out: 'stdin' }]
      : { ...entryPoints, stdin: STDIN };
    build.onResolve({ filter: new RegExp(`^${STDIN}$`) }, () => ({ path: sourcefile, namespace: 'stdin' }));
    build.onLoad({ filter: /.*/, namespace: 'stdin' }, async () => ({
      contents,
      loader,
      resolveDir: resolveDir && path.resolve(initialOptions.absWorkingDir ?? '', resolveDir),
      ...(await load(file, contents, loader)),
    }));
  }

  async function load(
    file: string,
    code: string,
    loader: string,
    pluginData?: unknown,
  ): Promise<object | undefined> {
    // Any change makes esbuild load every file again, so one of them can watch for all.
    const result = {
      watchFiles: isWatched ? [] : setup.files.map(([other]) => other),
      warnings: [] as object[],
    };
    isWatched = true;
    const context: Context = {
      watch(other, exists) {
        if (exists) result.watchFiles.push(other);
      },
      warn: (message) => result.warnings.push(toEsbuildMessage(message)),
      resolve: async (specifier, importer) => {
        const found = await build.resolve(specifier, {
          importer,
          resolveDir: path.dirname(importer),
          kind: 'import-statement',
        });
        return found.namespace === 'file' && !found.external ? found.path : undefined;
      },
      resolved,
      jsxSettings: () => jsxSettingsOf(initialOptions),
    };
    try {
      const language = loader === 'default' ? '' : `.${loader}`;
      const output = setup.concerns(file, code)
        ? await compiler.compile(context, code, file, language)
        : undefined;
      if (!output) return result.watchFiles.length + result.warnings.length > 0 ? result : undefined;
      const map =
        initialOptions.sourcemap &&
        chainSourceMaps({ ...output.map(), sources: [path.basename(file)] }, linkedMapOf(code, file));
      const link = map
        ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`
        : '';
      return { ...result, contents: output.code + link, loader, pluginData };
    } catch (error) {
      return { ...result, errors: [toEsbuildMessage(error as BuildMessage)] };
    }
  }
}

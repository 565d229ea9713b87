// esbuild has no transform hook, so the plugin loads each script itself, and hands back those that it changes.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../compile/mentions';
import { readLooseJson } from '../options/json-file';
import { attempt } from '../util/attempt';
import { SCRIPT } from '../util/filenames';
import { Compiler, type BuildMessage, type Context } from './compiler';
import { moveStdinToEntries, restoreEntries, watchThroughEntries } from './esbuild-entries';
import type { BuildOptions, PluginBuild } from './esbuild-types';
import { chainSourceMaps, linkedMapOf } from './maps';
import { modeFromDefine } from './rollup-plugins';
import { Setup, type BuildInfo } from './setup';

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
  restoreEntries(initialOptions);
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
  /** The warnings about files that stay as they are. */
  const lateWarnings: object[] = [];
  // esbuild asks no later plugin about a file once one has given a result, even a result with no contents.
  const isLast =
    initialOptions.plugins?.findIndex(({ name }) => name === 'flagfold') ===
    (initialOptions.plugins?.length ?? 0) - 1;
  const setupFiles = (): string[] => setup.files.map(([file]) => file);
  if (!isLast) watchThroughEntries(build, setupFiles);
  build.onEnd(() => ({ warnings: lateWarnings.splice(0) }));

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

  const { stdin } = initialOptions;
  const contents = Buffer.from(stdin?.contents ?? '').toString();
  const { resolveDir, sourcefile = '<stdin>', loader = 'js' } = stdin ?? {};
  const file = path.resolve(initialOptions.absWorkingDir ?? '', resolveDir ?? '', sourcefile);
  if (stdin && /^[jt]sx?$/.test(loader) && setup.concerns(file, contents)) {
    moveStdinToEntries(build, sourcefile);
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
      watchFiles: isWatched ? [] : setupFiles(),
      warnings: [] as object[],
    };
    isWatched = isLast;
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
      if (!output) {
        lateWarnings.push(...result.warnings);
        return isLast && result.watchFiles.length > 0 ? { watchFiles: result.watchFiles } : undefined;
      }
      const map =
        initialOptions.sourcemap &&
        chainSourceMaps(
          { ...output.map(), sources: [path.basename(file).replace(/[%#?]/g, encodeURIComponent)] },
          linkedMapOf(code, file),
        );
      const link = map
        ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`
        : '';
      return { ...result, contents: output.code + link, loader, pluginData };
    } catch (error) {
      return { ...result, errors: [toEsbuildMessage(error as BuildMessage)] };
    }
  }
}

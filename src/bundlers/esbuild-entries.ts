// What the esbuild entry does with a build's entry points: it adds one for `stdin`, and uses one to watch files.
import { escapeForRegExp } from '../compile/mentions';
import type { BuildOptions, PluginBuild } from './esbuild-types';

type Entries = Pick<BuildOptions, 'stdin' | 'entryPoints'>;

const STDIN = 'flagfold-stdin';

/** What the user wrote, for each options object that is changed at present. */
const written = new WeakMap<BuildOptions, Entries>();

/** esbuild hands plugins the user's own options object, which may serve further builds. */
export function restoreEntries(options: BuildOptions): void {
  if (!written.has(options)) return;
  delete options.entryPoints;
  Object.assign(options, written.get(options));
  written.delete(options);
}

/** No plugin is asked about `stdin`, so it becomes an entry point in the namespace "stdin". */
export function moveStdinToEntries(build: PluginBuild, sourcefile: string): void {
  const options = build.initialOptions;
  const { stdin, entryPoints } = options;
  written.set(options, { stdin, ...(entryPoints && { entryPoints }) });
  delete options.stdin;
  options.entryPoints = Array.isArray(entryPoints)
    ? [...entryPoints, { in: STDIN, out: 'stdin' }]
    : { ...entryPoints, stdin: STDIN };
  build.onResolve({ filter: new RegExp(`^${STDIN}$`) }, () => ({ path: sourcefile, namespace: 'stdin' }));
  // By then esbuild has read its options.
  build.onStart(() => restoreEntries(options));
  build.onDispose(() => restoreEntries(options));
}

/**
 * Only a result can name files to watch, and a result keeps later plugins from being asked. So this resolves the entry
 * points through all the plugins, and passes their answer on.
 */
export function watchThroughEntries(build: PluginBuild, listFiles: () => string[]): void {
  const paths = Object.values(build.initialOptions.entryPoints ?? []).map((entry) =>
    typeof entry === 'string' ? entry : entry.in,
  );
  if (paths.length === 0) return;
  const resolving = new Set<string>();
  build.onResolve(
    { filter: new RegExp(`(${paths.map(escapeForRegExp).join('|')})$`) },
    async ({ path, kind, resolveDir, namespace }) => {
      if (kind !== 'entry-point' || resolving.has(path)) return undefined;
      resolving.add(path);
      const result = await build
        .resolve(path, { kind, resolveDir, namespace })
        .finally(() => resolving.delete(path));
      return result.errors.length > 0 ? undefined : { ...result, watchFiles: listFiles() };
    },
  );
}

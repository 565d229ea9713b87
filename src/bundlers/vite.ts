import fs from 'node:fs';
import path from 'node:path';
import type { BundlerOptions } from '../options/types';
import { SCRIPT } from '../util/filenames';
import { normalisePath } from '../util/paths';
import { COMPONENT_COMPILERS, fileOfModuleId } from './compiler';
import { createEntry } from './entry';
import { esbuildPlugin } from './esbuild-plugin';
import { RollupPlugins, type Plugin, type PluginContext, type Start } from './rollup-plugins';
import { Setup } from './setup';

// React Router runs its route config by itself, with none of Vite's plugins.

const warned = new Set<string>();

function routesWarningsOf(root: string, plugins: readonly { name: string }[], setup: Setup): string[] {
  if (!plugins.some(({ name }) => name === 'react-router')) return [];
  const files = ['app', 'src', 'src/app'].flatMap((folder) =>
    ['ts', 'js', 'mts', 'mjs'].map((extension) => path.join(root, folder, `routes.${extension}`)),
  );
  return files
    .filter(
      (file) =>
        !warned.has(file) &&
        fs.existsSync(file) &&
        setup.concerns(file, fs.readFileSync(file, 'utf8')) &&
        warned.add(file),
    )
    .map(
      (file) =>
        `${file} seems to read a flag or __DEV__, but React Router runs it without plugins, so it is not folded. Keep the route, and test the flag in its module.`,
    );
}

type Optimizer = Partial<Record<'rolldownOptions' | 'esbuildOptions', { plugins?: unknown }>>;

interface Environment {
  readonly optimizeDeps: Optimizer;
  readonly build: { readonly watch?: unknown; readonly sourcemap?: unknown };
}

interface Config extends Environment {
  readonly configFile?: string;
  readonly root: string;
  readonly mode: string;
  readonly command: string;
  readonly plugins: Plugin[];
  readonly environments?: Record<string, Environment>;
  readonly oxc?: unknown;
  readonly esbuild?: unknown;
  readonly logger: { warn(message: string): void };
}

interface Watcher {
  add(files: string[]): void;
  on(event: 'change' | 'unlink', listener: (file: string) => unknown): void;
}

interface ModuleGraph {
  getModuleById(id: string): object | undefined;
  invalidateModule(module: object): void;
}

interface Server {
  readonly watcher: Watcher;
  readonly moduleGraph: ModuleGraph;
  readonly environments?: Record<string, { readonly moduleGraph: ModuleGraph }>;
  restart(): Promise<void>;
}

type DefineKey = (generate: (module: { id: string; sourceCode: string }) => string | false) => void;

/** Vite's `post` stage would be too late: it comes after Vite has replaced `process.env.NODE_ENV`. */
function moveAfterCompilers(plugins: Plugin[], plugin: Plugin): void {
  const own = plugins.findIndex(
    ({ name, transform }) => name === plugin.name && transform === plugin.transform,
  );
  const last = plugins.findLastIndex(({ name }) => COMPONENT_COMPILERS.test(name));
  if (own >= 0 && own < last) plugins.splice(last, 0, ...plugins.splice(own, 1));
}

/** The dev server bundles dependencies apart, and keeps the result for as long as its plugins' names are the same. */
function foldDependencies(
  config: Config,
  options: object,
  build: Start,
  key: string,
  hasRolldown: boolean,
): void {
  const inner = new RollupPlugins(options, {});
  inner.start(build);
  const plugin = {
    ...(hasRolldown ? inner.scripts : esbuildPlugin(options, build)),
    name: `flagfold:${key}`,
  };
  for (const optimizer of new Set(
    [config, ...Object.values(config.environments ?? {})].map(({ optimizeDeps }) => optimizeDeps),
  )) {
    const settings = (optimizer[hasRolldown ? 'rolldownOptions' : 'esbuildOptions'] ??= {});
    const others = [settings.plugins ?? []].flat() as (Plugin | undefined)[];
    settings.plugins = [plugin, ...others.filter((other) => !other?.name?.startsWith('flagfold:'))];
  }
}

interface PluginApi {
  readonly plugins: () => RollupPlugins;
  readonly isAdded: boolean;
}

const instancesIn = (config: Config): PluginApi[] =>
  config.plugins.flatMap(({ name, api }) => (name === 'flagfold' && api ? (api as PluginApi) : []));

/** Set-ups in which a flag would keep the wrong state without a sign of it. */
function warningsOf(config: Config, own: RollupPlugins): string[] {
  const { fold, flagTargets } = own.setup.settings;
  const instances = instancesIn(config).map((api) => api.plugins());
  const earlier = instances.slice(0, instances.indexOf(own));
  const isOverridden =
    !fold &&
    flagTargets.length > 0 &&
    earlier.some(({ setup }) => setup.settings.fold && setup.settings.flagTargets.length > 0);
  return [
    ...(isOverridden
      ? [
          'An earlier flagfold plugin folds the flags before this one, which has fold: false, sees them. mergeConfig keeps both. List it once, as flagfold({ fold: !process.env.VITEST }).',
        ]
      : []),
    ...routesWarningsOf(config.root, config.plugins, own.setup),
  ];
}

/** The modules whose result depends on a file. */
const dependentsIn = (graph: ModuleGraph, plugins: RollupPlugins, file: string): object[] =>
  [...(plugins.dependents.get(normalisePath(file)) ?? [])].flatMap((id) => graph.getModuleById(id) ?? []);

/** Where a module imports the edited file, Vite would only update the import's address in its old result. */
function invalidateDependents(watcher: Watcher, server: Server, plugins: RollupPlugins): void {
  const invalidate = (file: string): void => {
    for (const { moduleGraph } of Object.values(server.environments ?? { server }))
      for (const module of dependentsIn(moduleGraph, plugins, file)) moduleGraph.invalidateModule(module);
  };
  watcher.on('change', invalidate);
  watcher.on('unlink', invalidate);
}

/** `isAdded`: the entry has listed itself for a worker's build. */
function vitePlugins(options: BundlerOptions, isAdded = false): Plugin[] {
  const api: PluginApi = { plugins: () => plugins, isAdded };
  const plugins: RollupPlugins = new RollupPlugins(options, {
    api,
    // Vite builds workers apart, with plugins of their own.
    config: () => (isAdded ? undefined : { worker: { plugins: () => vitePlugins(options, true) } }),
    configResolved(this: PluginContext | undefined, config: Config) {
      const { configFile, root, mode, command, oxc } = config;
      const isServing = command === 'serve';
      const environments = [config, ...Object.values(config.environments ?? {})];
      const build: Start = {
        folder: normalisePath(configFile ? path.dirname(configFile) : root),
        mode,
        keepsImports: isServing,
        isWatching: isServing || environments.some((each) => each.build.watch),
        jsx: [oxc, config.esbuild],
        wantsMaps: isServing || environments.some((each) => each.build.sourcemap),
      };
      plugins.start(build);
      // Vite 5 and 6 show a worker's plugins the main build's list, which lacks this one.
      const instances = instancesIn(config);
      plugins.isDuplicate = isAdded && instances.includes(api) && instances.some((other) => !other.isAdded);
      if (!isAdded)
        for (const warning of warningsOf(config, plugins)) config.logger.warn(`flagfold: ${warning}`);
      moveAfterCompilers(config.plugins, plugins.components);
      if (isServing && plugins.setup.wantsDependencies)
        foldDependencies(
          config,
          options,
          { ...build, isWatching: false },
          plugins.setup.key,
          Boolean(this?.meta?.rolldownVersion),
        );
    },
    handleHotUpdate({ file, server, modules }: { file: string; server: Server; modules: object[] }) {
      const stale = SCRIPT.test(file) ? dependentsIn(server.moduleGraph, plugins, file) : [];
      return stale.length > 0 ? [...new Set([...modules, ...stale])] : undefined;
    },
    configureServer(server: Server) {
      invalidateDependents(server.watcher, server, plugins);
      if (!plugins.setup.wantsDependencies) return;
      const files = plugins.setup.files.map(([file]) => file);
      server.watcher.add(files);
      server.watcher.on('change', (file) =>
        files.includes(normalisePath(file)) ? server.restart() : undefined,
      );
    },
    // Vitest keeps compiled modules on disk. One that may contain a use depends on other files too, so it is not kept.
    configureVitest(context: {
      vitest: { vite: Server };
      project: { vite: Server };
      defineCacheKeyGenerator?: DefineKey;
      experimental_defineCacheKeyGenerator?: DefineKey;
    }) {
      const { setup } = plugins;
      // The server of one of several projects has no watcher of its own.
      invalidateDependents(context.vitest.vite.watcher, context.project.vite, plugins);
      (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(
        ({ id, sourceCode }) => {
          setup.refresh();
          return setup.concerns(fileOfModuleId(id), sourceCode) ? false : 'flagfold';
        },
      );
    },
  });
  return [plugins.scripts, plugins.components];
}

export = createEntry((options): { name: string }[] => vitePlugins(options));

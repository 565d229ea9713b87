import { fileOfModuleId } from './compiler';
import { createEntry } from './entry';
import { RollupPlugins, type PluginContext } from './rollup-plugins';

interface CachedModule {
  readonly id: string;
  readonly code: string;
  readonly meta: { readonly flagfold?: boolean };
}

export = createEntry((options): { name: string }[] => {
  let isWatching = false;
  const plugins: RollupPlugins = new RollupPlugins(options, {
    options(this: PluginContext, { jsx }: { jsx?: unknown }) {
      isWatching = Boolean(this.meta.watchMode);
      plugins.start({ isWatching, jsx });
    },
    // Outside watch mode, Rollup's `cache` option knows nothing of the files that a result depends on.
    shouldTransformCachedModule: ({ id, code, meta }: CachedModule) =>
      (!isWatching && (meta.flagfold ?? plugins.setup.concerns(fileOfModuleId(id), code))) || null,
  });
  return [plugins.scripts, plugins.components];
});

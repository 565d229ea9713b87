import { createEntry } from './entry';
import { modeFromDefine, RollupPlugins, type PluginContext, type Start } from './rollup-plugins';

interface InputOptions {
  readonly cwd?: string;
  readonly platform?: string;
  readonly transform?: { readonly define?: Record<string, string> };
}

export = createEntry((options): { name: string }[] => {
  let build: Start;
  let platform: string | undefined;
  const plugins: RollupPlugins = new RollupPlugins(options, {
    options(this: PluginContext, { cwd, transform, ...others }: InputOptions) {
      ({ platform } = others);
      build = {
        folder: cwd,
        mode: modeFromDefine(transform?.define),
        isWatching: Boolean(this.meta.watchMode),
        jsx: transform,
      };
      plugins.start(build);
    },
    // Rolldown compiles anew for each output. For a browser, it sets NODE_ENV to "production" when it minifies.
    outputOptions({ minify, format }: { minify?: unknown; format?: string }) {
      const isForBrowser =
        (platform ?? (/^(cjs|commonjs)$/.test(format ?? '') ? 'node' : 'browser')) === 'browser';
      const isMinified = Boolean(minify) && minify !== 'dce-only';
      const isProduction = isMinified && (isForBrowser || !(process.env.BABEL_ENV || process.env.NODE_ENV));
      plugins.start({ ...build, mode: build.mode ?? (isProduction ? 'production' : undefined) });
    },
  });
  return [plugins.scripts, plugins.components];
});

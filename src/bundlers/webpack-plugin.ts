// For webpack and Rspack, a plugin that only adds our loader to the rules.
import { SCRIPT } from '../util/filenames';
import { packageFile } from '../util/paths';
import { COMPONENT_ID } from './compiler';
import { digest, encodeOptions, Setup, type BuildInfo } from './setup';
import { mentionsTsLoader } from './type-checkers';

interface WebpackCompiler {
  readonly context: string;
  readonly options: { readonly mode?: string; readonly module: { readonly rules: unknown[] } };
}

/** How an entry hands its options to the loader: as JSON, since the loader may run in another process. */
export interface Handed {
  readonly $flagfold: string;
}

export const modeOfWebpack = (mode: string | undefined): string | undefined =>
  mode === 'none' ? undefined : (mode ?? 'production');

export function loaderFor(
  options: unknown,
  build: BuildInfo,
  key?: string,
): { loader: string; options: Handed } {
  return {
    loader: packageFile('dist/bundlers/loader.js'),
    options: { $flagfold: encodeOptions({ options, build, key }) },
  };
}

export const webpackPlugin = (
  options: unknown,
  known: BuildInfo = {},
): { apply(compiler: unknown): void } => ({
  apply(compiler) {
    const { context, options: config } = compiler as WebpackCompiler;
    const build = { folder: context, mode: modeOfWebpack(config.mode), ...known };
    // Invalid options fail here, once, and not in every module.
    new Setup(options, build);
    const use = (name: string, turn?: BuildInfo['turn']): object[] => {
      const entry = loaderFor(options, { ...build, turn });
      // webpack finds a loader's options, and its cached results, by this name.
      const key = digest([
        entry.options.$flagfold,
        build.mode ?? `${process.env.BABEL_ENV} ${process.env.NODE_ENV}`,
      ]);
      return [{ ...entry, ident: `flagfold-${key}-${name}` }];
    };
    const { rules } = config.module;
    const hasTsLoader = mentionsTsLoader(rules);
    rules.unshift(
      { enforce: 'pre', test: SCRIPT, use: use('scripts', hasTsLoader ? 'before-types' : undefined) },
      { enforce: 'post', test: COMPONENT_ID, use: use('components') },
      ...(hasTsLoader ? [{ enforce: 'post', test: SCRIPT, use: use('scripts', 'after-types') }] : []),
    );
  },
});

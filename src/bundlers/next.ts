// Next.js, on Turbopack and on webpack, with no Babel config.
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BundlerOptions } from '../options/types';
import { foldersUpFrom, holds, isInside } from '../util/paths';
import { ERROR_HELPERS, Setup } from './setup';
import { loaderFor, webpackPlugin } from './webpack-plugin';

interface WebpackConfig {
  readonly plugins: unknown[];
}

interface NextConfig {
  readonly outputFileTracingRoot?: string;
  readonly turbopack?: { readonly root?: string; readonly rules?: Record<string, unknown> };
  readonly webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
}

const SCRIPTS = '*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}';

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];

/** Turbopack's root, or a folder inside it: Next may go on to a lock file further up. */
function rootOf({ turbopack, outputFileTracingRoot }: NextConfig, folder: string): string {
  const above = foldersUpFrom(folder);
  const repository = above.find((each) => holds(each, '.git'));
  // Next leaves neither the repository, nor the folders below the user's home.
  const isAllowed = (each: string): boolean =>
    (!repository || isInside(repository, each)) && !isInside(each, os.homedir());
  const found = above.filter(isAllowed).find((each) => holds(each, ...LOCK_FILES));
  return path.resolve(folder, turbopack?.root ?? outputFileTracingRoot ?? found ?? '');
}

function extendNextConfig(config: NextConfig, options: BundlerOptions, folder: string): NextConfig {
  const root = rootOf(config, folder);
  // A linked copy of this package may lie outside it.
  const build = { folder, root, mode: process.env.NODE_ENV, keepsImports: !isInside(root, ERROR_HELPERS) };
  const setup = new Setup(options, build);
  // A build sends only the files that may contain a use to Node. `next dev` sends all, since the features may change.
  const conditions = [
    { any: ['development', { content: setup.codeFilter }] },
    ...(setup.wantsDependencies ? [] : [{ any: [{ not: 'foreign' }, { path: /dist\/errors\.mjs$/ }] }]),
  ];
  const rule = { condition: { all: conditions }, loaders: [loaderFor(options, build, setup.key)] };
  const rules = config.turbopack?.rules ?? {};
  return {
    ...config,
    // Loaders run from last to first, and ours must see the source as it was written.
    turbopack: {
      ...config.turbopack,
      rules: { ...rules, [SCRIPTS]: [...[rules[SCRIPTS] ?? []].flat(), rule] },
    },
    webpack(webpackConfig, context) {
      const result = config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
      result.plugins.push(webpackPlugin(options, { folder }));
      return result;
    },
  };
}

/** `next build apps/shop` does not change the working folder, so the folder is that of the config which calls us. */
function projectFolder(): string {
  const frames = (new Error().stack ?? '')
    .split('\n')
    .map((line) => line.replace(/^\s*at (async )?([^(/\\]*\()?/, ''));
  const folder = frames.map((frame) => /^(.+)[\\/]next\.config\.[\w.]+[?:]/.exec(frame)?.[1]).find(Boolean);
  return folder?.startsWith('file:') ? fileURLToPath(folder) : (folder ?? process.cwd());
}

/** Takes a config, a promise of one, or a function that gives one, and gives the same kind back. */
export function withFlagfold<Config extends object>(
  nextConfig: Config = {} as Config,
  options: BundlerOptions = {},
): Config {
  const folder = projectFolder();
  if (nextConfig instanceof Promise)
    return nextConfig.then((config: object) => extendNextConfig(config, options, folder)) as Config;
  if (typeof nextConfig !== 'function') return extendNextConfig(nextConfig, options, folder) as Config;
  const makeConfig = nextConfig as (...args: unknown[]) => NextConfig | Promise<NextConfig>;
  return (async (...args: unknown[]) =>
    extendNextConfig(await makeConfig(...args), options, folder)) as Config;
}

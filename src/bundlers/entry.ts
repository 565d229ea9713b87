// Its types name no bundler, since a user has only one of them installed.
import type { BundlerOptions } from '../options/types';
import { unplugin } from './adapter';

export type Entry<Plugin> = ((options?: BundlerOptions) => Plugin) & { readonly default: Entry<Plugin> };

/** A function that is also its own `default`, for `require` and for every compiler's `import`. */
export function entryFor<Plugin>(
  bundler: 'vite' | 'rollup' | 'rolldown' | 'webpack' | 'esbuild',
): Entry<Plugin> {
  const entry = (options?: BundlerOptions): Plugin => unplugin[bundler](options) as Plugin;
  return Object.assign(entry, { default: entry as Entry<Plugin> });
}

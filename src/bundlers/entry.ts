// Its types name no bundler, since a user has only one of them installed.
import type { BundlerOptions } from '../options/types';

export type Entry<Plugin> = ((options?: BundlerOptions) => Plugin) & { readonly default: Entry<Plugin> };

/** A function that is also its own `default`, for `require` and for every compiler's `import`. */
export function createEntry<Plugin>(create: (options: BundlerOptions) => Plugin): Entry<Plugin> {
  const entry = (options?: BundlerOptions): Plugin => create(options ?? {});
  return Object.assign(entry, { default: entry as Entry<Plugin> });
}

// babel-plugin-module-resolver rewrites an alias only in the file being compiled, and only once its turn comes.
import { createRequire } from 'node:module';
import path from 'node:path';
import { MODULE_RESOLVER, type LoadedPlugin } from '../compile/caller';
import type { Tools } from '../engine/modules';
import { attempt } from '../util/attempt';

interface ModuleResolver {
  resolvePath(this: void, specifier: string, importer: string, options: unknown): string | null;
}

/** Asks the project's own copy of that plugin, with the options that the config gives it. */
export function aliasesOf(plugins: readonly LoadedPlugin[], folder: string): Tools['applyAliases'] {
  const resolvers = plugins.filter(({ key }) => key === MODULE_RESOLVER);
  if (resolvers.length === 0) return undefined;
  const library = attempt(
    () => createRequire(path.join(folder, 'package.json'))('babel-plugin-module-resolver') as ModuleResolver,
  );
  return (specifier, importer) =>
    resolvers.reduce((current, { options = {} }) => {
      const resolvePath =
        (options.resolvePath as ModuleResolver['resolvePath'] | undefined) ?? library?.resolvePath;
      return attempt(() => resolvePath?.(current, importer, options)) ?? current;
    }, specifier);
}

// What the plugin asks of the running Babel, beyond the AST.
import type { BabelFile } from '@babel/core';
import type { File as FileNode, Node } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import { expressionParser, parseByExtension, type Template } from '../ast/parse';
import type { Types } from '../ast/place';
import type { Caller, LoadedPlugin } from '../compile/caller';
import type { Tools } from '../engine/modules';
import { FileCache } from '../engine/modules/cache';
import { tsconfigsAbove } from '../engine/modules/tsconfig';
import type { Report } from '../engine/plan/findings';
import type { Host } from '../options/settings';
import { LISTING, versionOf } from '../util/versions';

export interface BabelApi {
  readonly version: string;
  readonly types: Types;
  parseSync(code: string, options: object): FileNode;
  readonly template: Template;
  readonly cache: { invalidate(version: () => string): unknown };
  assertVersion(range: string): void;
  env(): string;
  caller<T>(read: (caller: Caller | undefined) => T): T;
  addExternalDependency(file: string): void;
}

export type File = BabelFile & {
  readonly metadata: { flagfold?: Report[] };
  buildCodeFrameError(node: Node, message: string, type?: ErrorConstructor): Error;
};

// babel-loader would never again trust a result that depends on a missing file.
const dependOn = (api: BabelApi, file: string): void => {
  if (!file.endsWith(LISTING) && fs.existsSync(file)) api.addExternalDependency(file);
};

export function createHost(api: BabelApi, folder: string): Host {
  return {
    folder,
    envName: api.env(),
    mode: api.caller((caller) => caller?.flagfoldMode),
    parse: expressionParser(api.template),
    watch(file) {
      api.cache.invalidate(() => versionOf(file));
      dependOn(api, file);
    },
  };
}

/** Babel cannot learn of a dependency from inside a visitor, so the files that say how imports resolve go in here. */
export function watchResolution(api: BabelApi, folder: string): void {
  dependOn(api, path.join(folder, 'package.json'));
  const cache = new FileCache(new Map());
  tsconfigsAbove(cache, folder);
  for (const [file, exists] of cache.files) if (exists) api.addExternalDependency(file);
}

const NO_CONFIG = { configFile: false, babelrc: false, browserslistConfigFile: false, highlightCode: false };

export const createTools = (api: BabelApi): Tools => ({
  t: api.types,
  parseFile: (code, filename) =>
    parseByExtension(
      (text, parserOpts) => api.parseSync(text, { ...NO_CONFIG, filename, parserOpts }),
      api.version,
      code,
      filename,
    ),
});

export const loadedPlugins = (file: File): LoadedPlugin[] => (file.opts.plugins ?? []) as LoadedPlugin[];

export const visitedTypes = ({ visitor }: LoadedPlugin): string[] =>
  Object.keys(visitor).filter((type) => !type.startsWith('_'));

/** The plugins that run before the one with this `post` hook. Undefined if that one is in a later pass. */
export function pluginsBefore(file: File, post: unknown): LoadedPlugin[] | undefined {
  const index = loadedPlugins(file).findIndex((plugin) => plugin.post === post);
  return index < 0 ? undefined : loadedPlugins(file).slice(0, index);
}

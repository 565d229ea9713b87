// What the plugin asks of the running Babel, beyond the tree.
import type { BabelFile } from '@babel/core';
import type { Expression, File as FileNode, Node } from '@babel/types';
import fs from 'node:fs';
import type { Host } from '../options/settings';
import { versionOf } from '../options/text-file';
import type { Report } from '../compile/report';
import type { Types } from '../tree/site';

/** How our own command introduces itself, to get a report in place of errors. */
export interface Caller {
  readonly name: string;
  readonly flagfoldMode?: string;
}

export const CALLER_NAME = 'flagfold';

export interface Api {
  readonly types: Types;
  readonly template: { expression: { ast(source: string, options: object): Expression } };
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

/** A plugin as Babel has loaded it. */
export interface LoadedPlugin {
  readonly key: string;
  readonly options?: Record<string, unknown>;
  readonly pre?: unknown;
  readonly post?: unknown;
  readonly visitor: { readonly Program?: { readonly enter?: unknown } };
}

export const expressionParser =
  (template: Api['template']): Host['parse'] =>
  (source) =>
    template.expression.ast(source, { placeholderPattern: false });

export function hostOf(api: Api, folder: string): Host {
  return {
    folder,
    envName: api.env(),
    mode: api.caller((caller) => caller?.flagfoldMode),
    parse: expressionParser(api.template),
    watch(file) {
      api.cache.invalidate(() => versionOf(file));
      // babel-loader would never again trust a result that depends on a missing file.
      if (fs.existsSync(file)) api.addExternalDependency(file);
    },
  };
}

export const pluginsOf = (file: File): LoadedPlugin[] => (file.opts.plugins ?? []) as LoadedPlugin[];

export const visitedTypes = ({ visitor }: LoadedPlugin): string[] =>
  Object.keys(visitor).filter((type) => !type.startsWith('_'));

/** Whether we are the only plugin and the caller gets only text, so that nothing else will look at the tree. */
export function isOnlyPrinted(file: File): boolean {
  const { presets, ast, cloneInputAst } = file.opts;
  const [first, second] = pluginsOf(file);
  // A plugin that wraps or inherits ours has another name, or further visitors.
  const isAlone = !second && first?.key === 'flagfold' && visitedTypes(first).join() === 'Program';
  return isAlone && !presets?.length && !ast && cloneInputAst !== false;
}

/** The plugins that run before the one with this `post` hook. Undefined if that one is in a later pass. */
export function pluginsBefore(file: File, post: unknown): LoadedPlugin[] | undefined {
  const index = pluginsOf(file).findIndex((plugin) => plugin.post === post);
  return index < 0 ? undefined : pluginsOf(file).slice(0, index);
}

// For JSX that another tool compiles later, with settings that we cannot see.
const USUAL_FACTORIES = ['React', 'Fragment', 'createElement', 'h', 'jsx', 'm', 'preact', 'Preact'];

export function jsxFactoriesOf({ comments }: FileNode, plugins: LoadedPlugin[] = []): Set<string> {
  const configured = plugins.flatMap(({ options = {} }) => [
    options.pragma,
    options.pragmaFrag,
    options.jsxPragma,
    options.jsxPragmaFrag,
  ]);
  const commented = (comments ?? []).flatMap(({ value }) =>
    [...value.matchAll(/@jsx(?:Frag)?\s+([^\s*]+)/g)].map((match) => match[1]),
  );
  const names = [...USUAL_FACTORIES, ...configured, ...commented].filter((name) => typeof name === 'string');
  return new Set(names.map((name) => name.split('.')[0]!));
}

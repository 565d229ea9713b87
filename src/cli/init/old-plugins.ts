// For `flagfold init`: the plugins of docs/migration.md that a project uses, and the options that keep what they did.
// A config is read and never run, since the plugin may be listed in a bundler's config or a build script.
import type * as T from '@babel/types';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { placesIn } from '../../ast/place';
import { itemName, staticKey, staticString, unwrap } from '../../ast/syntax';
import { planFile } from '../../compile';
import { createSource, parseSource } from '../../compile/standalone';
import { findDefinition, findRead, type Scan } from '../../engine/analysis/bindings';
import { evaluateConstant } from '../../engine/analysis/constants';
import type { Modules } from '../../engine/modules';
import type { Plan } from '../../engine/plan';
import { definitionBehind } from '../../engine/references/definitions';
import { checkRecord, InputError, isList, isRecord } from '../../options/check';
import { readLooseJson } from '../../options/json-file';
import { attempt } from '../../util/attempt';
import { SCRIPT } from '../../util/filenames';
import { shortPath } from '../../util/paths';
import { readSource } from '../project/files';
import { isSource } from '../project/sources';
import { dependenciesOf, packagesAmong } from '../project/workspace';
import { standaloneSettings } from './first-config';

type PluginOptions = Record<string, unknown>;

const DEV_EXPRESSION = 'babel-plugin-dev-expression';
export const WEBPACK_PLUGIN = 'webpack-feature-flags-plugin';
const shortNameOf = (name: string): string => name.replace('babel-plugin-', '');
const listOf = (value: unknown): readonly unknown[] => (isList(value) ? value : []);

/** `{ cart: 'DEV' }` becomes a define of `{ $flag: 'cart' }`, and a feature that is on in development. */
function fromWebpackPlugin(
  flags: PluginOptions,
  { namespace, modes = ['DEV', 'PROD'] }: PluginOptions,
): PluginOptions {
  const features: PluginOptions = {};
  const convert = (value: unknown, keys: readonly string[]): unknown => {
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, convert(item, [...keys, key])]),
      );
    if (typeof value !== 'string' || !listOf(modes).includes(value)) return value === true;
    const mode = { DEV: 'development', PROD: 'production' }[value] ?? value;
    features[keys.join('.')] = { state: 'disabled', modes: { [mode]: 'enabled' } };
    return { $flag: keys.join('.') };
  };
  const define = convert(flags, []);
  return { define: typeof namespace === 'string' ? { [namespace]: define } : define, features };
}

/** A JSON config cannot hold `undefined`. */
const withUndefinedAsCode = (value: PluginOptions): unknown =>
  JSON.parse(
    JSON.stringify(value, (_, item: unknown) => (item === undefined ? { $expression: 'undefined' } : item)),
  );

/** From a plugin's own options to ours. Only the webpack plugin takes a second argument. */
type Conversion = (options: PluginOptions, more: PluginOptions) => PluginOptions;

const CONVERSIONS: Record<string, Conversion> = {
  'babel-plugin-feature-flags': ({ import: target, features }) => ({ import: [target], features }),
  [DEV_EXPRESSION]: () => ({ invariant: ['invariant'], warning: ['warning'] }),
  'babel-plugin-unassert': ({ modules, variables }) => {
    const others = (names: unknown): unknown[] =>
      listOf(names).filter((name) => !/^(node:|power-)?assert(\/strict)?$/.test(String(name)));
    const devOnly = [...others(modules).map((module) => ({ module, name: '*' })), ...others(variables)];
    // `devOnly` removes a call only where `dev` is false.
    return { assert: 'remove', ...(devOnly.length > 0 && { devOnly, dev: false }) };
  },
  'babel-plugin-transform-define': (define) => ({ define: withUndefinedAsCode(define) }),
  [WEBPACK_PLUGIN]: fromWebpackPlugin,
};

/** The JSON value of an expression, also through constants and imports. */
function evaluateJson(plan: Plan, scan: Scan, expression: T.Node | null): unknown {
  const { references, source } = plan;
  const node = expression && unwrap(expression);
  const known = node && evaluateConstant(scan, node);
  if (known) return known.value;
  if (node?.type === 'ArrayExpression') return node.elements.map((item) => evaluateJson(plan, scan, item));
  if (node?.type === 'ObjectExpression')
    return Object.fromEntries(
      node.properties.map((item) => {
        const key = item.type === 'ObjectProperty' ? staticKey(item) : undefined;
        return [key, evaluateJson(plan, scan, key === undefined ? null : (item as T.ObjectProperty).value)];
      }),
    );
  const origin = node && scan === references.scan ? references.origins.of(node) : undefined;
  if (origin?.module?.endsWith('.json') && origin.path.every((key) => key === 'default')) {
    const file = source.modules?.resolve(origin.module, source.filename ?? '');
    if (file !== undefined) return readLooseJson(file);
  }
  const binding = node && findRead(scan, node)?.binding;
  // Other code may add to an object that has a second use.
  const isShared = binding && binding.references.length > 1;
  const definition =
    origin?.module === undefined
      ? { scan, node: binding && findDefinition(binding) }
      : definitionBehind(references, origin);
  if (definition?.node && !isShared) return evaluateJson(plan, definition.scan, definition.node);
  throw new InputError('they are not written out as JSON.');
}

/** Two listings of a plugin as one. They may not disagree, as those of two environments do. */
function merge(a: unknown, b: unknown): unknown {
  if (a === undefined || isDeepStrictEqual(a, b)) return b;
  if (isList(a) && isList(b))
    return [...a, ...b.filter((item) => !a.some((other) => isDeepStrictEqual(item, other)))];
  if (!isRecord(a) || !isRecord(b)) throw new InputError('they differ from place to place.');
  return { ...a, ...Object.fromEntries(Object.entries(b).map(([key, item]) => [key, merge(a[key], item)])) };
}

/** A place that names the plugin. */
interface Mention {
  readonly plan: Plan;
  /** As `file:line`. */
  readonly place: string;
  /** The options that it is given there. */
  readonly args: readonly T.Node[];
}

function mentionsIn(filename: string, name: string, modules: Modules): Mention[] {
  const text = readSource(filename);
  // JSON is parsed as an expression.
  const [code, language] = SCRIPT.test(filename) ? [text, ''] : [`(${text}\n)`, '.js'];
  const ast = text.includes(shortNameOf(name)) && attempt(() => parseSource(code, filename + language));
  if (!ast) return [];
  const plan = planFile(
    createSource({ filename, code, ast }, standaloneSettings({}), modules),
    ast.program,
    [],
  );
  const { t, references } = plan;
  const namesPlugin = (node: T.Node): boolean =>
    references.origins.of(node)?.module === name ||
    [name, shortNameOf(name)].includes(
      staticString(t.isCallExpression(node) ? node.arguments[0] : node) ?? '',
    );
  return placesIn(t, ast.program).flatMap(({ node, key, parent }) => {
    const list = t.isArrayExpression(parent?.node) ? parent.node.elements : undefined;
    const constructed =
      key === 'callee' && t.isNewExpression(parent?.node) ? parent.node.arguments : undefined;
    // Anything may be called "feature-flags", so a short name counts only in a list.
    if (staticString(node) !== name && !((list ?? constructed) && namesPlugin(node))) return [];
    // `[name, options]`, and not the list of plugins itself.
    const [first, options] = list ?? [];
    const isPair = first === node && options && (t.isObjectExpression(options) || parent?.key === 'elements');
    return {
      plan,
      place: `${shortPath(filename)}:${node.loc?.start.line}`,
      args: constructed ?? (isPair ? [options] : []),
    };
  });
}

/** Our options for one plugin. It throws an InputError that says why, if the plugin's own cannot be read. */
function convertMentions(name: string, convert: Conversion, mentions: readonly Mention[]): PluginOptions[] {
  const listed = mentions.filter(({ args }) => args.length > 0);
  if (listed.length === 0 && /flags|define/.test(name)) throw new InputError('they were not found.');
  if (listed.length === 0) return [convert({}, {})];
  return listed.map(({ plan, args: [first, second] }) => {
    const read = (node: T.Node | undefined): PluginOptions =>
      node ? checkRecord([], evaluateJson(plan, plan.references.scan, node)) : {};
    // The webpack plugin's `mode` is worked out for each build, and ours comes from the bundler.
    const isMode = (item: T.Node): boolean => itemName(item) === 'mode';
    const more =
      second?.type === 'ObjectExpression'
        ? { ...second, properties: second.properties.filter((item) => !isMode(item)) }
        : second;
    return convert(read(first), read(more));
  });
}

export interface OldPlugin {
  readonly name: string;
  /** As `file:line`. */
  readonly places: readonly string[];
  /** Why its options could not be taken over. */
  readonly obstacle?: string;
}

const CONFIG_LIKE = /babel|config|build|rollup|webpack|gulpfile|package\.json$/i;

const mentionsDev = (file: string): boolean =>
  isSource(file) && !!attempt(() => readSource(file))?.includes('__DEV__');

/** `keepsDevExpression`: the build tool runs that plugin itself, so flagfold must leave its calls to it. */
export function findOldPlugins(
  files: readonly string[],
  modules: Modules,
  keepsDevExpression: boolean,
): { plugins: OldPlugin[]; options: PluginOptions } {
  const dependencies = packagesAmong(files).flatMap((folder) => dependenciesOf(folder));
  const configs = files.filter(
    (file) => CONFIG_LIKE.test(shortPath(file)) && !/lock|\.(md|ya?ml)$/.test(path.basename(file)),
  );
  const plugins: OldPlugin[] = [];
  let options: PluginOptions = {};
  for (const [name, convert] of Object.entries(CONVERSIONS)) {
    if (!dependencies.includes(name) || (name === DEV_EXPRESSION && keepsDevExpression)) continue;
    const mentions = configs.flatMap((file) => mentionsIn(file, name, modules));
    const places = [...new Set(mentions.map(({ place }) => place))];
    try {
      const merged = convertMentions(name, convert, mentions).reduce<unknown>(
        merge,
        options,
      ) as PluginOptions;
      if (merged.dev === false && ('invariant' in merged || files.some(mentionsDev)))
        throw new InputError(
          'its modules and variables need "dev": false, which would change other code too.',
        );
      // This throws on options that flagfold refuses.
      standaloneSettings(merged);
      options = merged;
      plugins.push({ name, places });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      plugins.push({ name, places, obstacle: error.reason });
    }
  }
  // Only dev-expression touched `__DEV__`, `invariant` and `warning`.
  if ('invariant' in options || (plugins.length === 0 && !keepsDevExpression)) return { plugins, options };
  const definesDev = isRecord(options.define) && '__DEV__' in options.define;
  const dev = definesDev ? undefined : (options.dev ?? '__DEV__');
  return { plugins, options: { ...options, dev, invariant: false, warning: false } };
}

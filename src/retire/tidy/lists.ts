// [a, ...[b]]  ->  [a, b],  { a, ...false }  ->  { a },  useMemo(f, [items, true])  ->  useMemo(f, [items])
import type * as T from '@babel/types';
import { isConstAssertion } from '../../analysis/constants';
import { isOriginal } from '../../print/source';
import type { Site } from '../../tree/site';
import { calleeName, isCall, isFunctionValue, isNamed, keyOf, memberOn, unwrap } from '../../tree/syntax';
import { literalOf } from '../../tree/values';
import type { Tidying } from './tidying';

/** The functions that join class names, and pass over what is falsy. */
const JOINS_CLASSES = /^(clsx|class[nN]ames|c[nx]|twMerge|twJoin)$/;

/** Whether an expression can be left out where only its truth counts. */
const isIdle = ({ facts }: Tidying, node: T.Node): boolean =>
  facts.of(node)?.truthy === false && facts.effects(node as T.Expression).length === 0;

const isTouched = ({ editor, isNew }: Tidying, node: T.Node): boolean =>
  isNew(node) || editor.changed.has(node);

/** The properties that spreading `node` adds, where they can be written out in its place. */
export function spreadProperties(
  tidying: Tidying,
  node: T.Node,
  taken: readonly (string | undefined)[],
): T.ObjectExpression['properties'] | undefined {
  if (!isTouched(tidying, node)) return undefined;
  // A cast says nothing about a value that adds nothing.
  const inner = unwrap(node);
  if (
    inner !== node &&
    (isIdle(tidying, inner) || (inner.type === 'ObjectExpression' && inner.properties.length === 0))
  )
    return [];
  if (node.type !== 'ObjectExpression')
    return isIdle(tidying, node) || (node.type === 'BooleanLiteral' && tidying.isNew(node)) ? [] : undefined;
  // A getter is run by the spread, `__proto__` would set the prototype, and tsc refuses a key that stands twice.
  const moves = (item: T.ObjectExpression['properties'][number]): boolean =>
    item.type === 'SpreadElement' ||
    (item.type === 'ObjectProperty' && ![...taken, '__proto__'].includes(keyOf(item) ?? ''));
  return tidying.isNew(node) && node.properties.every(moves) ? node.properties : undefined;
}

function tidySpread(tidying: Tidying, { argument }: T.SpreadElement, holder: T.Node): T.Node[] | undefined {
  if (holder.type === 'ObjectExpression') {
    const isOther = (item: T.Node): boolean => item.type !== 'SpreadElement' || item.argument !== argument;
    const keysOf = (item: T.Node): (string | undefined)[] => {
      if (item.type === 'ObjectProperty' || item.type === 'ObjectMethod') return [keyOf(item)];
      return item.type === 'SpreadElement' && item.argument.type === 'ObjectExpression'
        ? item.argument.properties.flatMap(keysOf)
        : [];
    };
    return spreadProperties(tidying, argument, holder.properties.filter(isOther).flatMap(keysOf));
  }
  const list = unwrap(argument);
  if (
    list.type !== 'ArrayExpression' ||
    !(tidying.isNew(argument) || tidying.isNew(list)) ||
    hasHoles(list) ||
    hasHoles(holder)
  )
    return undefined;
  const elements = list.elements as T.Expression[];
  if (list === argument || elements.length === 0) return elements;
  // `...([a] as Tab[])` gives `a as Tab`.
  const type =
    argument.type === 'TSAsExpression' && argument.expression === list ? argument.typeAnnotation : undefined;
  const own = type?.type === 'TSArrayType' ? type.elementType : isConstAssertion(argument) ? type : undefined;
  if (!own || elements.some((item: T.Node) => item.type === 'SpreadElement')) return undefined;
  const { t } = tidying;
  const takesCast = (item: T.Node): boolean =>
    own !== type || /Literal$|^(Object|Array)Expression$/.test(item.type);
  return elements.map((item) =>
    takesCast(item) ? t.tsAsExpression(item, t.removePropertiesDeep(t.cloneNode(own))) : item,
  );
}

/** tsc refuses to spread what can only be false. Where that must still run, `...(check() && {})` adds nothing either. */
export function tidyFalsySpread(
  tidying: Tidying,
  { node, key, parent }: Site,
  value: T.Node,
): T.Node | undefined {
  const { t, facts } = tidying;
  const isSpread =
    key === 'argument' &&
    (parent!.node.type === 'JSXSpreadAttribute' ||
      (parent!.node.type === 'SpreadElement' && parent!.parent!.node.type === 'ObjectExpression'));
  if (
    !isSpread ||
    facts.of(value)?.truthy !== false ||
    isIdle(tidying, value) ||
    value.type === 'SequenceExpression'
  )
    return undefined;
  const endsInFalse =
    value.type === 'LogicalExpression' && value.operator === '&&' && isIdle(tidying, value.right);
  const test = endsInFalse ? value.left : (value as T.Expression);
  tidying.note(
    isOriginal(test) ? test : node,
    'This spread adds nothing any more, and stays for its effects.',
  );
  return t.logicalExpression('&&', test, t.objectExpression([]));
}

const hasHoles = (node: T.Node): boolean => node.type === 'ArrayExpression' && node.elements.includes(null);

function isDependencyList({ node, parent }: Site): boolean {
  const call = parent!.node;
  if (!isCall(call) || call.arguments.at(-1) !== node) return false;
  const callback = call.arguments.at(-2);
  return /^use[A-Z]/.test(calleeName(call)) && !!callback && isFunctionValue(callback);
}

/** `[…].filter(Boolean)`, or `compact([…])` as lodash names it. */
function isFilteredByTruth(list: Site): boolean {
  const call = (memberOn(list) ?? list).parent?.node;
  if (call?.type !== 'CallExpression') return false;
  return list.key === 'arguments'
    ? calleeName(call) === 'compact'
    : calleeName(call) === 'filter' && isNamed(call.arguments[0], 'Boolean');
}

const isClassName = ({ key, parent }: Site): boolean =>
  key === 'arguments' && isCall(parent!.node) && JOINS_CLASSES.test(calleeName(parent!.node));

export function tidyItem(tidying: Tidying, site: Site): T.Node[] | undefined {
  const { node, key } = site;
  const parent = site.parent!;
  if (node.type === 'SpreadElement') return tidySpread(tidying, node, parent.node);
  if (node.type === 'ObjectProperty')
    return !node.computed && isClassName(parent) && isIdle(tidying, node.value) ? [] : undefined;
  if (key !== 'elements') return isClassName(site) && isIdle(tidying, node) ? [] : undefined;
  if (!tidying.facts.of(node) || hasHoles(parent.node)) return undefined;
  const goes = isDependencyList(parent)
    ? (literalOf(node) ?? (tidying.isNew(node) && tidying.facts.of(node)!.isObject))
    : isFilteredByTruth(parent) && isIdle(tidying, node);
  return goes ? [] : undefined;
}

// The rules for the items of arrays, objects and argument lists.
import type * as T from '@babel/types';
import { hasType } from '../../../ast/node-types';
import type { Place } from '../../../ast/place';
import { isObject } from '../../../ast/shapes';
import { isCall, isMember, memberOn, staticKey, unwrap } from '../../../ast/syntax';
import { evaluateLiteral } from '../../../ast/values';
import { isGlobal } from '../../../engine/analysis/bindings';
import { isConstAssertion } from '../../../engine/analysis/constants';
import { isOriginal } from '../../../engine/print/source';
import { isExportOf } from '../known';
import type { Tidying, TidyRule } from './tidying';

/** Whether an expression can be left out where only its truth counts. */
const isInertFalsy = ({ facts }: Tidying, node: T.Node): boolean =>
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
    (isInertFalsy(tidying, inner) || (inner.type === 'ObjectExpression' && inner.properties.length === 0))
  )
    return [];
  if (node.type !== 'ObjectExpression')
    return isInertFalsy(tidying, node) || (node.type === 'BooleanLiteral' && tidying.isNew(node))
      ? []
      : undefined;
  // A getter is run by the spread, `__proto__` would set the prototype, and tsc refuses a key that stands twice.
  const moves = (item: T.ObjectExpression['properties'][number]): boolean =>
    item.type === 'SpreadElement' ||
    (item.type === 'ObjectProperty' && ![...taken, '__proto__'].includes(staticKey(item) ?? ''));
  return tidying.isNew(node) && node.properties.every(moves) ? node.properties : undefined;
}

export const inlineSpread: TidyRule = (tidying, { node, parent }) => {
  if (node.type !== 'SpreadElement' || !parent) return undefined;
  const [{ argument }, holder] = [node, parent.node];
  if (holder.type === 'ObjectExpression') {
    const isOther = (item: T.Node): boolean => item.type !== 'SpreadElement' || item.argument !== argument;
    const keysOf = (item: T.Node): (string | undefined)[] => {
      if (item.type === 'ObjectProperty' || item.type === 'ObjectMethod') return [staticKey(item)];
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
    own !== type || t.isLiteral(item) || hasType(item, 'ObjectExpression', 'ArrayExpression');
  return elements.map((item) =>
    takesCast(item) ? t.tsAsExpression(item, t.removePropertiesDeep(t.cloneNode(own))) : item,
  );
};

/** tsc refuses to spread what can only be false. Where that must still run, `...(check() && {})` adds nothing either. */
export const keepSpreadTyped: TidyRule = (tidying, { node: value, key, parent }, old) => {
  const { t, facts } = tidying;
  const isSpread =
    key === 'argument' &&
    (parent!.node.type === 'JSXSpreadAttribute' ||
      (parent!.node.type === 'SpreadElement' && parent!.parent!.node.type === 'ObjectExpression'));
  if (
    !isSpread ||
    facts.of(value)?.truthy !== false ||
    isInertFalsy(tidying, value) ||
    value.type === 'SequenceExpression'
  )
    return undefined;
  const endsInFalse =
    value.type === 'LogicalExpression' && value.operator === '&&' && isInertFalsy(tidying, value.right);
  const test = endsInFalse ? value.left : (value as T.Expression);
  tidying.note(
    isOriginal(test) ? test : old,
    'This spread adds nothing any more, and stays for its side effects.',
  );
  return t.logicalExpression('&&', test, t.objectExpression([]));
};

const hasHoles = (node: T.Node): boolean => node.type === 'ArrayExpression' && node.elements.includes(null);

/** Whether the place is an argument of one of the known functions. */
const isArgumentOf = (
  { facts }: Tidying,
  place: Place | undefined,
  kind: Parameters<typeof isExportOf>[2],
): boolean =>
  place?.key === 'arguments' &&
  !!place.parent &&
  isCall(place.parent.node) &&
  isExportOf(facts.references, place.parent.node.callee, kind);

export const dropClassName: TidyRule = (tidying, place) => {
  const { node, parent } = place;
  const isEntry = node.type === 'ObjectProperty' && !node.computed;
  return isInertFalsy(tidying, isEntry ? node.value : node) &&
    isArgumentOf(tidying, isEntry ? parent : place, 'classJoiner')
    ? []
    : undefined;
};

export const dropDependency: TidyRule = (tidying, { node, key, parent: list }) => {
  const fact = key === 'elements' && tidying.facts.of(node);
  if (
    !fact ||
    !list ||
    hasHoles(list.node) ||
    !(evaluateLiteral(node) ?? (tidying.isNew(node) && isObject(fact)))
  )
    return undefined;
  const call = list.parent?.node;
  const isLast = call && isCall(call) && call.arguments.length > 1 && call.arguments.at(-1) === list.node;
  return isLast && isArgumentOf(tidying, list, 'hook') ? [] : undefined;
};

export const dropFilteredItem: TidyRule = (tidying, { node, key, parent: list }) => {
  if (key !== 'elements' || !list || hasHoles(list.node) || !isInertFalsy(tidying, node)) return undefined;
  const call = memberOn(list)?.parent?.node;
  const isFiltered =
    call?.type === 'CallExpression' &&
    isMember(call.callee) &&
    staticKey(call.callee) === 'filter' &&
    call.arguments.some(
      (test, index) => index === 0 && isGlobal(tidying.facts.references.scan, test, 'Boolean'),
    );
  return isFiltered || isArgumentOf(tidying, list, 'compact') ? [] : undefined;
};

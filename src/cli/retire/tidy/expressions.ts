// The rules for expressions.
import type * as T from '@babel/types';
import type { Place } from '../../../ast/place';
import {
  isCall,
  isFunctionValue,
  isMember,
  memberOn,
  returnedBy,
  staticKey,
  staticString,
  withWrappers,
} from '../../../ast/syntax';
import { findDestinations } from '../../../engine/analysis/destinations';
import { kindOf } from '../known';
import { needsNoEscape, type Tidying, type TidyRule } from './tidying';

/** A literal in the place of `node`. It keeps that node's features, by which an export is followed into its importers. */
function decided({ t, facts }: Tidying, value: boolean, node: T.Node): T.BooleanLiteral {
  const literal = t.booleanLiteral(value);
  facts.decide(literal, facts.of(node)?.features);
  return literal;
}

export const inlineBoolean: TidyRule = (tidying, { node }) => {
  const value = node.type === 'Identifier' ? tidying.facts.literalAt(node)?.value : undefined;
  return typeof value === 'boolean' ? decided(tidying, value, node) : undefined;
};

export const dropAwait: TidyRule = ({ isNew }, { node }) =>
  node.type === 'AwaitExpression' && node.argument.type === 'BooleanLiteral' && isNew(node.argument)
    ? node.argument
    : undefined;

/** With `keepsFalsy`, a falsy value may be passed on as it is, as `a && b` does. */
function isOnlyTruthRead({ facts, gates }: Tidying, place: Place, keepsFalsy: boolean): boolean {
  // A variable with a declared type could not take a value of another type.
  const uses = findDestinations(facts.references.scan, place, (step) =>
    step.kind === 'variable'
      ? !step.binding.id.node.typeAnnotation
      : step.kind === 'chosen' && (step.place.parent.node as T.LogicalExpression).operator !== '??',
  );
  return uses.every(
    (use) =>
      use.kind === 'tested' ||
      (keepsFalsy && use.only === 'falsy') ||
      (use.kind === 'prop' && use.name !== undefined && gates.get(use.element)?.test === use.name),
  );
}

/** The members of an array that only read it. A callback could change it on the way. */
const READS_ARRAY = /^(flat|slice|concat|includes|join|length)$/;

/** `items.filter(() => true)` gives a copy, which matters only where the code may change it. */
export const dropFilter: TidyRule = ({ t, editor, facts }, place) => {
  const { node } = place;
  if (node.type !== 'CallExpression' || !isMember(node.callee) || staticKey(node.callee) !== 'filter')
    return undefined;
  const [test, ...others] = node.arguments;
  if (!test || others.length > 0 || !isFunctionValue(test) || !editor.changed.has(test)) return undefined;
  const result = test.async || test.generator ? undefined : returnedBy(test);
  const list = node.callee.object;
  if (
    !result ||
    !facts.of(result)?.truthy ||
    facts.effects(result).length > 0 ||
    kindOf(facts.references, list) !== 'array'
  )
    return undefined;
  const next = memberOn(place);
  const needsNoCopy =
    list.type === 'ArrayExpression' || isCall(list) || READS_ARRAY.test((next && staticKey(next.node)) ?? '');
  return needsNoCopy ? list : t.arrayExpression([t.spreadElement(list)]);
};

export const dropConstantOperand: TidyRule = (tidying, place) => {
  if (place.node.type !== 'LogicalExpression') return undefined;
  const { operator, left, right } = place.node;
  if (operator === '??' || right.type !== 'BooleanLiteral' || !tidying.isNew(right)) return undefined;
  const isBoolean = kindOf(tidying.facts.references, left, operator === '&&' && right.value) === 'boolean';
  if (right.value === (operator === '||')) {
    const isSettled =
      (isBoolean || isOnlyTruthRead(tidying, place, false)) && tidying.facts.effects(left).length === 0;
    return isSettled ? decided(tidying, right.value, right) : undefined;
  }
  const { parent, key } = withWrappers(place);
  const goesOn =
    key === 'left' && parent?.node.type === 'LogicalExpression' && parent.node.operator === operator;
  return goesOn || isBoolean || isOnlyTruthRead(tidying, place, operator === '&&') ? left : undefined;
};

/** Text that means the same inside a template, next to anything. */
const PLAIN_TEXT = /^[^`\\${}\p{Cc}\u2028\u2029]*$/u;

export const joinTemplate: TidyRule = (tidying, { node, key }) => {
  const { t, isNew, code } = tidying;
  if (node.type !== 'TemplateLiteral' || key === 'quasi') return undefined;
  // The parser has changed the line ends in a template of several lines.
  if (!node.expressions.some(isNew) || code.slice(node.start!, node.end!).includes('\n')) return undefined;
  const texts = [node.quasis[0]!.value.raw];
  const expressions = node.expressions.filter((expression, index) => {
    const text = isNew(expression) ? staticString(expression) : undefined;
    const next = node.quasis[index + 1]!.value.raw;
    const joins =
      text !== undefined &&
      PLAIN_TEXT.test(text) &&
      needsNoEscape(tidying, text) &&
      !/(\$|\\0)$/.test(texts.at(-1)!);
    texts.push(joins ? `${texts.pop()}${text}${next}` : next);
    return !joins;
  });
  if (expressions.length === node.expressions.length) return undefined;
  return t.templateLiteral(
    texts.map((raw) => t.templateElement({ raw })),
    expressions,
  );
};

// !, typeof, comparisons, &&, ||, ?? and ?: on decided values.
import type * as T from '@babel/types';
import { isOptionalLink } from '../ast/node-types';
import type { Place } from '../ast/place';
import { asFact, asLiteral, isObject, type Fact, type Primitive } from '../ast/shapes';
import { isMember, isTested, isWriteTarget, returnedBy, type Call, type Member } from '../ast/syntax';
import { literal, sequence } from '../ast/values';
import { isGlobal } from '../engine/analysis/bindings';
import { isUnref } from '../engine/analysis/vue';
import { decidedBy, featuresOf } from '../engine/plan/facts';
import type { Facts } from './facts';
import { untrackedFunctionOf } from './svelte';

const COMPARE: Partial<Record<string, (a: never, b: never) => boolean>> = {
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** `result`, after whatever effects the `dropped` expressions have. */
function after(facts: Facts, dropped: T.Node[], result: T.Expression): T.Expression {
  facts.decide(result, featuresOf(dropped.map((node) => facts.noted(node))));
  return sequence(facts.t, [...dropped.flatMap((node) => facts.effects(node as T.Expression)), result]);
}

const valueAfter = (facts: Facts, dropped: T.Node[], value: Primitive): T.Expression =>
  after(facts, dropped, literal(facts.t, value));

export function foldUnary(facts: Facts, { operator, argument }: T.UnaryExpression): T.Expression | undefined {
  const fact = facts.of(argument);
  if (fact && operator === '!') return valueAfter(facts, [argument], !fact.truthy);
  if (operator !== 'typeof' || !(fact?.kind === 'literal' || isObject(fact))) return undefined;
  return valueAfter(facts, [argument], fact?.kind === 'literal' ? typeof fact.value : 'object');
}

/** For each link of an optional chain that is skipped, the nullish value at its start. */
const skipped = new WeakMap<T.Node, T.Node>();

/** A call or a member whose value is known, such as `Boolean(flag)` or `show.cart`. */
export function foldRead(facts: Facts, place: Place<Member | Call>): T.Expression | undefined {
  const { references } = facts;
  const { node } = place;
  if (isWriteTarget(place)) return undefined;
  const start = isMember(node) ? node.object : node.callee;
  const known = facts.literalAt(start);
  const isNullish = isOptionalLink(node) && known && known.value == null;
  if (isNullish && (node.optional || skipped.has(start))) {
    // The chain is replaced at its end, since the rest of it is skipped too.
    const head = skipped.get(start) ?? start;
    const goesOn = isOptionalLink(place.parent!.node) && (place.key === 'object' || place.key === 'callee');
    if (!goesOn)
      return place.parent!.node.type === 'TSNonNullExpression'
        ? undefined
        : valueAfter(facts, [head], undefined);
    skipped.set(node, head);
    facts.set(node, decidedBy({ ...known, value: undefined }, []));
    return undefined;
  }
  facts.derive(node);
  const own = facts.of(node);
  if (own)
    return own.kind === 'literal' && facts.effects(node).length === 0
      ? valueAfter(facts, [node], own.value)
      : undefined;
  if (node.type !== 'CallExpression' || node.arguments.length !== 1) return undefined;
  const argument = node.arguments[0]!;
  const fact = facts.of(argument);
  if (fact && isGlobal(references.scan, node.callee, 'Boolean'))
    return valueAfter(facts, [argument], fact.truthy);
  if (fact?.kind === 'literal' && isUnref(references.scan, node))
    return valueAfter(facts, [argument], fact.value);
  const untracked =
    argument.type === 'ArrowFunctionExpression' ? untrackedFunctionOf(references, node) : undefined;
  const result = untracked && returnedBy(untracked as T.Function);
  const returned = result && facts.effects(result).length === 0 ? facts.literalAt(result) : undefined;
  return returned && valueAfter(facts, [], returned.value);
}

export function foldComparison(
  facts: Facts,
  { operator, left, right }: T.BinaryExpression,
): T.Expression | undefined {
  const compare = COMPARE[operator];
  const factOf = (node: T.Node): Fact | undefined =>
    /^[!=]=/.test(operator) ? asFact(facts.noted(node)) : facts.of(node);
  if (!compare || !(factOf(left) ?? factOf(right))) return undefined;
  const [a, b] = [facts.operand(left), facts.operand(right)];
  return a && b && valueAfter(facts, [left, right], compare(a.value as never, b.value as never));
}

export function foldConditional(facts: Facts, node: T.ConditionalExpression): T.Expression | undefined {
  const fact = facts.of(node.test);
  if (!fact) return undefined;
  facts.drop(fact.truthy ? node.alternate : node.consequent, fact.features);
  return after(facts, [node.test], fact.truthy ? node.consequent : node.alternate);
}

export function foldLogical(facts: Facts, place: Place<T.LogicalExpression>): T.Expression | undefined {
  const { operator, left, right } = place.node;
  const fact = facts.of(left);
  if (fact) {
    const known = asLiteral(fact);
    // A falsy value that is not known may or may not be nullish.
    if (operator === '??' && !fact.truthy && !known) return undefined;
    const takesRight =
      operator === '??' ? !fact.truthy && known?.value == null : fact.truthy === (operator === '&&');
    if (takesRight) return after(facts, [left], right);
    facts.drop(right, fact.features);
    return typeof known?.value === 'boolean' ? valueAfter(facts, [left], known.value) : left;
  }

  const rightFact = facts.of(right);
  if (!rightFact || operator === '??') return undefined;
  // `x && false` is falsy but is not `false`: x may be 0. And `x && true` is `x` only where truth alone counts.
  if (rightFact.truthy === (operator === '||'))
    facts.set(place.node, { kind: 'unknown', truthy: rightFact.truthy, features: rightFact.features });
  else if (isTested(place) && facts.effects(right).length === 0) return left;
  return undefined;
}

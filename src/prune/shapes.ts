// The shapes of tables, functions and variables: what our values decide about their members, results and reads.
import type * as T from '@babel/types';
import { findProgram, type Place } from '../ast/place';
import { asLiteral, type Shape } from '../ast/shapes';
import { isFunction, isMember, resultExpression, staticKey, type Member } from '../ast/syntax';
import { evaluateLiteral } from '../ast/values';
import { findRead, isGlobal, scopeOf, type Reference } from '../engine/analysis/bindings';
import { exportedValue, frozenObject } from '../engine/analysis/constants';
import { withoutExport } from '../engine/analysis/lowered';
import { affects, findMutations, findThisUses } from '../engine/analysis/mutations';
import { isInitialisedAt, runsAfter } from '../engine/analysis/timing';
import { findOwnMutations, readExports } from '../engine/modules/exports';
import {
  ANY_OBJECT,
  decidedBy,
  either,
  mapShape,
  memberAt,
  withoutConstants,
  withoutMutated,
  withoutMutatedExports,
  withoutSafeCalls,
  type ExportShapes,
} from '../engine/plan/facts';
import { References } from '../engine/references';
import { walkStatements } from './dead-declarations';
import { Exits } from './exits';
import { Facts } from './facts';
import { memoisedBy } from './react';
import { derivedFunctionOf, readsDerived } from './svelte';

function shapeOfTable(facts: Facts, table: T.ObjectExpression, isFrozen: boolean): Shape {
  const members = new Map<string, Shape>();
  const safeMethods = new Set<string>();
  for (const item of table.properties) {
    const key = item.type === 'SpreadElement' ? undefined : staticKey(item);
    const value = item.type === 'ObjectProperty' ? item.value : item;
    const thisUses = findThisUses(facts.references.scan, value);
    // An accessor, or a method that uses `this`, may change any member, and from any file.
    if ((item.type === 'ObjectMethod' && item.kind !== 'method') || key === '__proto__' || thisUses?.length)
      return ANY_OBJECT;
    if (key === undefined) {
      // A spread or a computed key may override what comes before it.
      members.clear();
      safeMethods.clear();
      continue;
    }
    const shape = withConstants(facts, value);
    if (shape) members.set(key, shape);
    else members.delete(key);
    if (thisUses) safeMethods.add(key);
    else safeMethods.delete(key);
  }
  return { kind: 'object', fields: members, isFrozen, safeMethods: [...safeMethods] };
}

function isInertStatement(facts: Facts, node: T.Node | null | undefined): boolean {
  const hasNoSideEffects = (value: T.Expression | null | undefined): boolean =>
    !value || facts.effects(value).length === 0;
  switch (node?.type) {
    case undefined:
      return true;
    case 'BlockStatement':
      return node.body.every((statement) => isInertStatement(facts, statement));
    case 'IfStatement':
      return (
        hasNoSideEffects(node.test) &&
        isInertStatement(facts, node.consequent) &&
        isInertStatement(facts, node.alternate)
      );
    case 'ReturnStatement':
      return hasNoSideEffects(node.argument);
    case 'ExpressionStatement':
      return hasNoSideEffects(node.expression);
    case 'VariableDeclaration':
      // A pattern throws on `undefined`, unless it takes something that is known to be there.
      return node.declarations.every(
        ({ id, init }) =>
          hasNoSideEffects(init) && (id.type === 'Identifier' || facts.references.isAssumedPure(init!)),
      );
    default:
      return facts.t.isExpression(node) && hasNoSideEffects(node);
  }
}

function shapeOfFunction(facts: Facts, fn: T.Function): Shape | undefined {
  const { body } = fn;
  if (fn.async || fn.generator || !facts.isTouched(fn)) return undefined;
  const results: (T.Node | null | undefined)[] = body.type === 'BlockStatement' ? [] : [body];
  if (body.type === 'BlockStatement') {
    walkStatements(facts.t, body, (node) => {
      if (node.type === 'ReturnStatement') results.push(node.argument);
    });
    if (results.length === 0 || !new Exits().of(body)) return undefined;
  }
  const features = facts.steered.get(fn);
  const returned = results
    .map((result) => (result ? withConstants(facts, result) : undefined))
    .reduce(either);
  const returns = features
    ? mapShape(returned, (part) => (part.truthy === undefined ? part : decidedBy(part, features)))
    : returned;
  return (
    returns && {
      kind: 'function',
      returns,
      isInert: fn.params.every(({ type }) => type === 'Identifier') && isInertStatement(facts, body),
    }
  );
}

function withConstants(facts: Facts, expression: T.Node): Shape | undefined {
  const { references } = facts;
  const noted = facts.noted(expression);
  const result = resultExpression(expression);
  const node = frozenObject(references.scan, result) ?? derivedFunctionOf(references, result) ?? result;
  if (isFunction(node)) return shapeOfFunction(facts, node);
  if (node.type === 'ObjectExpression') return { ...noted, ...shapeOfTable(facts, node, node !== result) };
  if (noted) return noted;
  const memoised = memoisedBy(references, node);
  const fn = memoised && shapeOfFunction(facts, memoised.fn);
  if (memoised) return memoised.isCalled && fn?.kind === 'function' ? fn.returns : fn;
  if (node.type === 'ConditionalExpression')
    return either(withConstants(facts, node.consequent), withConstants(facts, node.alternate));
  const known = evaluateLiteral(node);
  return known && { ...known, truthy: Boolean(known.value) };
}

export const shapeOf = (facts: Facts, expression: T.Node): Shape | undefined =>
  withoutConstants(withConstants(facts, expression));

/** What the flags decide about the file's exports, once its branches are pruned. */
export function exportShapesOf(facts: Facts): ExportShapes {
  const { scan, origins } = new References(facts.t, facts.editor.program, facts.references.surroundings);
  const shapes = new Map<string, Shape>();
  const exports = readExports(scan, origins);
  for (const [name, value] of exports.named) {
    const node = 'node' in value ? withoutExport(value.node) : undefined;
    const binding = 'binding' in value ? value.binding : node && findRead(scan, node)?.binding;
    const before = binding && facts.references.bindingDeclaredBy(binding.id.node);
    const shape = withoutConstants((before && facts.variables.get(before)) ?? (node && shapeOf(facts, node)));
    if (shape) shapes.set(name, shape);
  }
  return withoutMutatedExports(
    shapes,
    withoutSafeCalls({ kind: 'object', fields: shapes }, findOwnMutations(scan, exports)),
  );
}

// Carries what a declaration is known to hold, as in `const fresh = false`, to each read that runs after it.

export function followDeclaration(
  facts: Facts,
  declaration: T.VariableDeclarator | T.FunctionDeclaration,
): void {
  const value = declaration.type === 'FunctionDeclaration' ? declaration : declaration.init;
  if (!value || !declaration.id) return;
  // Babel's CommonJS has `var fresh = exports.fresh = false`.
  const own = withoutExport(value);
  const isExported = own !== resultExpression(value);
  const shape = shapeOf(facts, isExported ? own : value);
  carry(facts, declaration.id, shape && isExported ? asExported(shape) : shape, value);
}

/** An importer may change any member of an object that is not frozen. */
const asExported = (shape: Shape): Shape => withoutMutated(shape, [{ keys: [undefined] }]);

/** The same for `exports.fresh = false`, since tsc's CommonJS reads an exported constant as `exports.fresh`. */
export function followExport(facts: Facts, { node }: Place<T.AssignmentExpression>): void {
  const { scan, origins, surroundings } = facts.references;
  const isExport = (member: T.Node): member is Member =>
    isMember(member) && isGlobal(scan, member.object, 'exports');
  const key = isExport(node.left) && node.operator === '=' ? staticKey(node.left) : undefined;
  const shape = key === undefined ? undefined : shapeOf(facts, node.right);
  if (!shape || exportedValue(scan, key!) !== node) return;
  if (findOwnMutations(scan, readExports(scan, origins)).some((mutation) => affects(mutation, [key]))) return;

  const write = scan.memberWrites.find((place) => place.node === node.left)!;
  for (const read of scan.members) {
    if (!isExport(read.node) || staticKey(read.node) !== key || facts.noted(read.node)) continue;
    if (!runsAfter(write, findProgram(write), scopeOf(write), read)) continue;
    facts.learn(read, asExported(shape));
    if (facts.noted(read.node)) facts.unvisited.add(read.node);
    surroundings.inert.add(read.node).add(read.node.object);
  }
}

/** `value` is the expression that the whole of `target` takes, where there is one. */
function carry(facts: Facts, target: T.Node, shape: Shape | undefined, value?: T.Node): void {
  if (!shape) return;
  if (target.type === 'ObjectPattern') {
    // Each name gets its member's shape. The table's own uses have already been checked for mutations.
    for (const item of target.properties)
      if (item.type === 'ObjectProperty') carry(facts, item.value, memberAt(shape, [staticKey(item)]));
    return;
  }
  if (target.type === 'AssignmentPattern') {
    const isGiven = shape.truthy || asLiteral(shape)?.value !== undefined;
    return isGiven ? carry(facts, target.left, shape) : undefined;
  }
  const { references } = facts;
  const binding = target.type === 'Identifier' && references.bindingDeclaredBy(target);
  if (!binding || binding.reassigned) return;
  // Svelte lets code set a derived value, with `$.set(d, …)`.
  const isSettable = ({ place }: Reference): boolean => !readsDerived(references, place.parent.node);
  if (
    value &&
    derivedFunctionOf(references, value) &&
    (binding.escapes || binding.references.some(isSettable))
  )
    return;
  const mutations =
    shape.kind === 'object' ? withoutSafeCalls(shape, findMutations(references.scan, [binding.id])) : [];
  // Each importer answers for its own uses.
  facts.variables.set(
    binding,
    withoutMutated(
      shape,
      mutations.filter(({ kind }) => kind !== 'export'),
    ),
  );
  const held = withoutMutated(shape, mutations);
  for (const { role, place } of binding.references)
    if (role === 'read' && isInitialisedAt(binding, place)) facts.learn(place, held);
}

// "Has this variable been given its value by the time that reference runs?"
import type { Function as FunctionNode, Node } from '@babel/types';
import { isDeclaration, isExportDeclaration, isObjectPart } from '../../ast/node-types';
import { closest, type Place } from '../../ast/place';
import {
  calleeName,
  isFunction,
  isFunctionValue,
  isMember,
  isNamed,
  returnedBy,
  unwrap,
} from '../../ast/syntax';
import { append, cached } from '../../util/collections';
import { scopeOf, type Binding, type Reference, type Scope } from './bindings';

/** A statement of a block, or one declarator of it. */
interface Step {
  readonly node: Node;
  readonly position: number;
}

/** The step of `block` that contains `place`. */
function stepOf(place: Place, block: Node): Step | undefined {
  let inner: Place | undefined;
  let declaration: Place | undefined;
  for (let at: Place = place; at.parent; at = at.parent) {
    if (!isExportDeclaration(at.node) && at.node.type !== 'ExportSpecifier')
      [inner, declaration] = [declaration, at];
    if (at.parent.node !== block) continue;
    if (at.index === undefined) return undefined;
    const { node } = declaration ?? at;
    if (node.type !== 'VariableDeclaration' || !inner) return { node, position: at.index };
    return { node: inner.node, position: at.index + (inner.index ?? 0) / node.declarations.length };
  }
  return undefined;
}

/** A function that can run only through its name. */
const isNamedFunction = (node: Node): boolean =>
  node.type === 'FunctionDeclaration' ||
  (node.type === 'VariableDeclarator' &&
    node.id.type === 'Identifier' &&
    !!node.init &&
    isFunctionValue(unwrap(node.init)));

/** `export { f }`, or a compiler's form of it. Other modules are taken to call `f` only once this one has loaded. */
export function isExport({ place }: Reference): boolean {
  const { node } = place.parent;
  if (node.type === 'ExportSpecifier' || node.type === 'ExportDefaultDeclaration') return true;
  if (node.type === 'AssignmentExpression')
    return isMember(node.left) && isNamed(node.left.object, 'exports');
  const getter = closest(place.parent, (outer) => isFunction(outer.node));
  if (!getter || returnedBy(getter.node as FunctionNode) !== place.node) return false;
  const call = closest(getter.parent, (outer) => !isObjectPart(outer.node))!.node;
  if (call.type !== 'CallExpression') return false;
  return (
    calleeName(call) === '__export' ||
    (isNamed(call.arguments[0], 'exports') && /^(_export|defineProperty)$/.test(calleeName(call)))
  );
}

/** For each named function of `block`, the first position from which something may call it. */
function findFirstCalls(block: Node, scope: Scope): Map<Node, number> {
  const callees = new Map<Node, Node[]>();
  const entries: Step[] = [];
  for (const { id, references } of scope.bindings?.values() ?? []) {
    const node = stepOf(id, block)?.node;
    if (!node || !isNamedFunction(node)) continue;
    for (const reference of references) {
      if (isExport(reference)) continue;
      const from = stepOf(reference.place, block);
      if (!from || !isNamedFunction(from.node)) entries.push({ node, position: from?.position ?? -1 });
      else append(callees, from.node, node);
    }
  }
  const firstCalls = new Map<Node, number>();
  for (const { node, position } of entries.sort((a, b) => a.position - b.position)) {
    const reached = [node];
    for (const fn of reached) {
      if (firstCalls.has(fn)) continue;
      firstCalls.set(fn, position);
      for (const callee of callees.get(fn) ?? []) reached.push(callee);
    }
  }
  return firstCalls;
}

/** Whether `place` is in the body of the function or loop that has `head` for a parameter or variable. */
const isInBodyOf = (head: Place, place: Place): boolean =>
  closest(place, ({ parent }) => parent?.node === head.parent!.node)?.key === 'body';

const firstCallsByBlock = new WeakMap<Place, Map<Node, number>>();

export function isInitialisedAt(binding: Binding, place: Place): boolean {
  if (binding.kind === 'import' || binding.kind === 'function') return true;
  if (binding.scope.kind === 'params')
    return isInBodyOf(
      closest(binding.id, ({ key }) => key === 'params')!,
      place,
    );
  if (binding.kind === 'other' || binding.kind === 'type') return false;

  const declaration = closest(binding.id.parent, ({ node }) => isDeclaration(node))!;
  if (declaration.key === 'init' || declaration.key === 'left') return isInBodyOf(declaration, place);
  if (declaration.index === undefined && declaration.key !== 'declaration') return false;

  const block = declaration.key === 'declaration' ? declaration.parent!.parent! : declaration.parent!;
  return runsAfter(binding.id, block, scopeOf(declaration), place);
}

/** Whether `place` can run only once `block` has got past the statement or declarator that contains `first`. */
export function runsAfter(first: Place, block: Place, scope: Scope, place: Place): boolean {
  const declared = stepOf(first, block.node)!.position;
  const use = stepOf(place, block.node);
  if (!use) return false;
  if (use.position > declared && use.node.type !== 'FunctionDeclaration') return true;
  if (!isNamedFunction(use.node)) return false;
  const firstCalls = cached(firstCallsByBlock, block, () => findFirstCalls(block.node, scope));
  return (firstCalls.get(use.node) ?? Infinity) > declared;
}

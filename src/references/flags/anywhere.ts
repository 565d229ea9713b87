// An `anywhere` target matches each chain that ends in its names: `this.resolver.isEnabled` fits `resolver.isEnabled`.
import type { Node } from '@babel/types';
import { initialiserOf, readOf } from '../../analysis/bindings';
import { CALL } from '../../options/patterns';
import { isCall, isMember, keyOf, resultOf } from '../../tree/syntax';
import type { References } from '../index';
import { isSamePath, matchOf, type Match } from '../matchers';

/** The ways to write a chain's last `length` steps. A variable counts as its own name, and as its initialiser. */
export function endingsOf(references: References, expression: Node, length: number, depth = 0): string[][] {
  const node = resultOf(expression);
  if (length <= 0) return [[]];
  const extended = (inner: Node, steps: string[]): string[][] =>
    endingsOf(references, inner, length - steps.length, depth + 1).map((start) =>
      [...start, ...steps].slice(-length),
    );
  if (node.type === 'AwaitExpression') return extended(node.argument, []);
  if (isCall(node)) return extended(node.callee, [CALL]);
  if (isMember(node)) {
    const key = node.property.type === 'PrivateName' ? node.property.id.name : keyOf(node);
    return key === undefined ? [] : extended(node.object, [key]);
  }
  if (node.type === 'JSXMemberExpression') return extended(node.object, [node.property.name]);
  if (node.type === 'JSXIdentifier') return [[node.name]];
  if (node.type === 'ThisExpression') return [['this']];
  if (node.type !== 'Identifier') return [];
  const binding = readOf(references.scan, node)?.binding;
  const initialiser = binding && depth < 20 ? initialiserOf(binding, true) : undefined;
  return [[node.name], ...(initialiser ? extended(initialiser.init, initialiser.keys) : [])];
}

export function matchEnding(
  references: References,
  node: Node,
  pattern: readonly string[],
): Match | undefined {
  const ending = endingsOf(references, node, pattern.length).find((steps) => isSamePath(steps, pattern));
  return ending && matchOf(ending, pattern);
}

import type { Expression, Node } from '@babel/types';
import { hasType } from '../../ast/node-types';
import { containsNode, type Types } from '../../ast/place';
import { isCall, isMember, unwrap } from '../../ast/syntax';
import { extractSideEffects, isPure } from '../analysis/effects';
import { References } from '../references';

/**
 * The side effects in the chain that leads to a flag, such as the calls in `useFlags().cart` and `shops[next()].flags`.
 * Reading its members is assumed to have none.
 */
export function sideEffectsInChain(references: References, chain: Node): Expression[] {
  const node = unwrap(chain);
  if (isMember(node)) {
    const keyHasEffects = node.computed && !isPure(references, node.property);
    return keyHasEffects ? [node] : sideEffectsInChain(references, node.object);
  }
  if (node.type === 'SequenceExpression') {
    const before = node.expressions.slice(0, -1).flatMap((item) => extractSideEffects(references, item));
    return [...before, ...sideEffectsInChain(references, node.expressions.at(-1)!)];
  }
  const isName = hasType(node, 'Identifier', 'ThisExpression', 'Super');
  return isName || (isCall(node) && references.origins.ofLoad(node))
    ? []
    : extractSideEffects(references, node as Expression);
}

/** The side effects of a feature's name. It is a constant, so only a comma or an assignment in it can be one. */
export function sideEffectsInName(t: Types, references: References, name: Node): Expression[] {
  const hasEffect = containsNode(t, name, (node) =>
    hasType(node, 'SequenceExpression', 'AssignmentExpression'),
  );
  return hasEffect ? extractSideEffects(references, name as Expression) : [];
}

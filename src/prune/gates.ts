// <When is={false} show={<A />} otherwise={<B />} />  ->  <B />
import type * as T from '@babel/types';
import { GateRewriter, reportUnfolded } from '../plan/gate-rewriter';
import { readGateUse } from '../references/flags/gates';
import type { Replacement } from '../tree/editor';
import type { Place } from '../tree/place';
import { isFunction } from '../tree/syntax';
import type { Pruning } from './statements';

/** Where a build cannot unwrap the gate, the gate is its own neutral element, since its value is now a constant. */
export function foldGate({ plan, facts, gates, deadSides }: Pruning, place: Place): Replacement | undefined {
  const gate = gates.get(place.node);
  const use = gate && readGateUse(place.node, gate);
  const test = use?.slots.get(gate!.test!);
  const fact = test && facts.of(test);
  if (!use || !fact || use.mayOverride) return undefined;
  const rewriter = new GateRewriter(plan, place, use, fact.truthy);
  if (rewriter.needsDeadSide) {
    gates.delete(place.node);
    plan.source.review?.(place.node, 'This gate stays, since its dead side may serve the live one too.');
    return void reportUnfolded(plan, place.node, rewriter.obstacle!);
  }
  if (rewriter.unwraps && !rewriter.obstacle && facts.effects(test as T.Expression).length === 0)
    return rewriter.liveSide();
  for (const [index, node] of rewriter.deadNodes.entries()) deadSides.set(node, index === 0);
  return undefined;
}

/** A gate that stays gets `null` for its dead side, since its types may require one. */
export function dropDeadSides({ t, editor, facts, deadSides }: Pruning): void {
  if (deadSides.size === 0) return;
  editor.rewrite(
    (node) => !isFunction(node) || facts.isTouched(node) || deadSides.has(node),
    ({ node, parent }) => {
      if (!deadSides.has(node)) return undefined;
      if (!deadSides.get(node)) return [];
      return /^JSX(Element|Attribute)$/.test(parent!.node.type)
        ? t.jsxExpressionContainer(t.nullLiteral())
        : t.nullLiteral();
    },
  );
}

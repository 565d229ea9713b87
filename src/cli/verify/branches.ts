// The branches that a fold has dropped from one file, each with the features that decided its test.
import type { Node } from '@babel/types';
import { closest, type Place } from '../../ast/place';
import { asFact, asLiteral } from '../../ast/shapes';
import { isBlankText, isFunction } from '../../ast/syntax';
import type { Plan } from '../../engine/plan';
import { featuresOf } from '../../engine/plan/facts';
import { readGateUse } from '../../engine/references/flags/gates';
import { Exits } from '../../prune/exits';
import type { Facts } from '../../prune/facts';
import { createFlagFinder } from '../../transforms/flags';
import { cached } from '../../util/collections';

/** The features that switch each node off. */
export type Blame = Map<Place, Set<string>>;

type FeatureNames = readonly string[];

/** The features for which `prune` dropped this side of a test. */
function droppedBy(facts: Facts, { node, key, parent }: Place): FeatureNames {
  const outer = parent?.node;
  if (node.type === 'SwitchCase' && outer?.type === 'SwitchStatement')
    return featuresOf([outer.discriminant, node.test ?? node].map((test) => asFact(facts.noted(test))));
  if (!outer || outer.type === 'SwitchCase' || !/^(consequent|alternate|body|update|right)$/.test(key))
    return [];
  const [test, operator] =
    outer.type === 'LogicalExpression' ? [outer.left, outer.operator] : ['test' in outer && outer.test, '&&'];
  const fact = test ? asFact(facts.noted(test)) : undefined;
  const isTaken =
    operator === '??'
      ? !fact?.truthy && asLiteral(fact)?.value == null
      : fact?.truthy === (operator === '&&' && key !== 'alternate');
  return isTaken ? [] : (fact?.features ?? []);
}

/** The features for which a statement now always leaves its block, as `if (!flag) return` does. */
function endedBy(facts: Facts, node: Node): FeatureNames {
  if (node.type !== 'IfStatement' && node.type !== 'SwitchStatement') return [];
  const fact = asFact(facts.noted('test' in node ? node.test : node.discriminant));
  const taken =
    'test' in node
      ? [fact?.truthy ? node.consequent : node.alternate]
      : node.cases.flatMap(({ consequent }) => consequent).filter(({ type }) => type !== 'BreakStatement');
  return (taken.some((statement) => new Exits().of(statement)) && fact?.features) || [];
}

/** Call it before the fold, and what it returns after. `places` are from before. */
export function branchFinder(
  plan: Plan,
  places: readonly Place[],
): (facts: Facts, isDead: (node: Node) => boolean) => Blame {
  const gates = createFlagFinder(plan).findGates([...new Set(plan.gates.values())]);
  return (facts, isDead) => {
    const gateSides = new Map<Node | undefined, FeatureNames>();
    for (const { use, name } of gates) {
      const { gate, node, slots, children } = use;
      const test = gate.test === undefined ? undefined : readGateUse(node, gate).slots.get(gate.test);
      const fact = test && asFact(facts.noted(test));
      const slot = fact?.truthy ? gate.off : gate.on;
      for (const side of slot === 'children' && children.length > 0 ? children : [slots.get(slot ?? '')])
        gateSides.set(side, name === undefined ? (fact?.features ?? []) : [name]);
    }
    const branches: Blame = new Map();
    const exits = new Map<Place | undefined, { readonly end: number; readonly features: FeatureNames }>();
    for (const place of places) {
      const { node, parent } = place;
      const ending = { end: node.end ?? 0, features: endedBy(facts, node) };
      if (ending.features.length > 0)
        closest(parent, (block) => isFunction(block.node) || !cached(exits, block, () => ending));
      if (!isDead(node) || isBlankText(node)) continue;
      const exit = exits.get(parent);
      const isUnreachable = exit && (node.start ?? 0) >= exit.end && node.type !== 'FunctionDeclaration';
      const features = [
        ...droppedBy(facts, place),
        ...(gateSides.get(node) ?? []),
        ...(isUnreachable ? exit.features : []),
      ];
      const isNew = (name: string): boolean =>
        !closest(parent, (outer) => branches.get(outer)?.has(name) ?? false);
      if (features.some(isNew)) branches.set(place, new Set(features.filter(isNew)));
    }
    return branches;
  };
}

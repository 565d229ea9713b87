// The branches that a fold has dropped from one file, each with the features that decided its test.
import type { Node } from '@babel/types';
import { closest, type Place } from '../../ast/place';
import { isBlankText } from '../../ast/syntax';
import type { Plan } from '../../engine/plan';
import type { Facts } from '../../prune/facts';
import { createFlagFinder } from '../../transforms/flags';

/** The features that switch each node off. */
export type Blame = Map<Place, Set<string>>;

/** Both sides of each gate that names its feature. Call it before the fold, which drops one of them without `prune`. */
export function findGateSides(plan: Plan): Facts['dropped'] {
  const sides: Facts['dropped'] = new Map();
  for (const { use, name } of createFlagFinder(plan).findGates([]))
    for (const slot of [use.gate.on, use.gate.off]) {
      const nodes =
        slot === 'children' && use.children.length > 0 ? use.children : [use.slots.get(slot ?? '')];
      for (const node of nodes) if (node && name !== undefined) sides.set(node, [name]);
    }
  return sides;
}

/** A feature is blamed only for its outermost branch. `places` are from before the fold. */
export function findBranches(
  places: readonly Place[],
  dropped: readonly Facts['dropped'][],
  live: ReadonlySet<Node>,
): Blame {
  const branches: Blame = new Map();
  for (const place of places) {
    const { node, parent } = place;
    if (live.has(node) || isBlankText(node)) continue;
    const features = dropped
      .flatMap((each) => each.get(node) ?? [])
      .filter((name) => !closest(parent, (outer) => branches.get(outer)?.has(name) ?? false));
    if (features.length > 0) branches.set(place, new Set(features));
  }
  return branches;
}

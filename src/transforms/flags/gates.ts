// <p><Feature name="off" fallback="Soon"><New /></Feature></p>  ->  <p>{'Soon'}</p>
import type { Plan } from '../../plan';
import { GateRewriter, isChoice, reportUnfolded } from '../../plan/gate-rewriter';
import { importsSolid } from '../../plan/jsx';
import type { FlagFinder } from '../../references/flags';
import { readGateUse, SOLID_SHOW } from '../../references/flags/gates';
import { closest, type Place } from '../../tree/place';
import { noteUse, stateAt } from './names';

/** Whether one element may be rendered in place of the other: they are in two branches, or in two statements of a function. */
function areAlternatives({ t }: Plan, a: Place, b: Place): boolean {
  const common = closest(a, ({ node }) => !!closest(b, (other) => other.node === node));
  return !!common && (isChoice(common) || t.isStatement(common.node));
}

export function foldGates(plan: Plan, finder: FlagFinder): void {
  const { settings } = plan;
  const found = finder.findGates(settings.prune && importsSolid(plan) ? [SOLID_SHOW] : []);
  const gates = found.flatMap((named) => {
    const { place, use, name } = named;
    const { gate } = use;
    if (gate.name === undefined) {
      if (!plan.isIgnored(place.node)) plan.gates.set(place.node, gate);
      return [];
    }
    // A spread may bring the name.
    const state =
      name === undefined && use.hasSpread && !use.slots.has(gate.name) ? undefined : stateAt(plan, named);
    const rewriter = new GateRewriter(plan, place, use, state === 'enabled');
    const obstacle =
      typeof state === 'object' ? 'names a feature that is no boolean' : state && rewriter.obstacle;
    return { place, gate, named, state, rewriter, obstacle };
  });
  const staying = gates.filter(({ state, obstacle }) => !state || obstacle);
  for (const { place, gate, named, state, rewriter, obstacle: own } of gates) {
    // In `isNew ? <Feature name="on">…</Feature> : <Feature name="dynamic">…</Feature>`, one takes over the other's state.
    const sharesState =
      state &&
      rewriter.mayHoldState &&
      !rewriter.unwraps &&
      staying.some((other) => other.gate === gate && areAlternatives(plan, place, other.place));
    const obstacle = own ?? (sharesState ? 'may share its state with a gate that stays' : undefined);
    noteUse(plan, named, state === undefined || obstacle !== undefined);
    if (obstacle) reportUnfolded(plan, named.node, obstacle);
    else if (state) {
      const neutral = rewriter.unwraps ? undefined : rewriter.declareNeutral();
      // The sides are read again, since edits inside them have run by then.
      plan.replace(place, () =>
        new GateRewriter(plan, place, readGateUse(place.node, gate), state === 'enabled').liveSide(neutral),
      );
    }
  }
}

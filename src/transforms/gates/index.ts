// <p><Feature name="off" fallback="Soon"><New /></Feature></p>  ->  <p>{'Soon'}</p>
import { hasType } from '../../ast/node-types';
import { closest, type Place } from '../../ast/place';
import type { Plan } from '../../engine/plan';
import { GateRewriter, reportUnfolded } from '../../engine/plan/gate-rewriter';
import { importsSolid } from '../../engine/plan/jsx';
import type { FlagFinder } from '../../engine/references/flags';
import { isFactoryCall, readGateUse, SOLID_SHOW, type GateUse } from '../../engine/references/flags/gates';
import { noteUse, stateAt } from '../shared/flag-states';

/** Whether one element may be rendered in place of the other: they share a function or a table, but no parent element. */
function areAlternatives({ t, references }: Plan, a: Place, b: Place): boolean {
  const common = closest(a, ({ node }) => !!closest(b, (other) => other.node === node));
  // Compiled to calls, children are in an array or an object of props.
  const owner = closest(
    common,
    ({ node }) =>
      !hasType(
        node,
        'ArrayExpression',
        'ArrayPattern',
        'ObjectExpression',
        'ObjectPattern',
        'ObjectProperty',
      ),
  )?.node;
  return !!owner && !t.isJSX(owner) && !t.isProgram(owner) && !isFactoryCall(references, owner);
}

/** Other code than the gate's own may read what the gate is given. */
function findForeignReader({ references, macroInputs }: Plan, { node, gate }: GateUse): string | undefined {
  if (macroInputs.has(node)) return "is a macro's input";
  const isElement = node.type === 'JSXElement' || isFactoryCall(references, node);
  return gate.isElement && !isElement ? 'is passed to a function that may not be a JSX factory' : undefined;
}

export function foldGates(plan: Plan, finder: FlagFinder): void {
  const { settings } = plan;
  const found = finder.findGates(settings.prune && importsSolid(plan) ? [SOLID_SHOW] : []);
  const gates = found.flatMap((named) => {
    const { place, use, name } = named;
    const { gate } = use;
    const foreign = findForeignReader(plan, use);
    if (gate.name === undefined) {
      if (!plan.isIgnored(place.node) && !foreign) plan.gates.set(place.node, gate);
      return [];
    }
    // A spread may bring the name.
    const state =
      name === undefined && use.hasSpread && !use.slots.has(gate.name) ? undefined : stateAt(plan, named);
    const rewriter = new GateRewriter(plan, place, use, state === 'enabled');
    const obstacle =
      typeof state === 'object'
        ? 'names a feature that is no boolean'
        : state && (foreign ?? rewriter.obstacle);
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

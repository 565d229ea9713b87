// <Feature name="off" fallback={<Old />}><New /></Feature>  ->  <Old />
import { quote } from '../../options/quoting';
import { Plan } from '../../plan';
import { GateRewriter } from '../../plan/gate-rewriter';
import { FlagFinder } from '../../references/flags';
import { readGateUse, SOLID_SHOW } from '../../references/flags/gates';
import { noteUse, stateAt } from './names';

export function foldGates(plan: Plan, finder: FlagFinder): void {
  const { t, references, settings } = plan;
  const usesSolid =
    settings.prune &&
    references.scan.program.body.some(
      (node) => node.type === 'ImportDeclaration' && node.source.value === 'solid-js',
    );
  for (const { place, use, name, isFollowed } of finder.findGates([
    ...settings.gates,
    ...(usesSolid ? [SOLID_SHOW] : []),
  ])) {
    const { gate } = use;
    if (gate.name === undefined) {
      if (!plan.isIgnored(place.node)) plan.gates.set(place.node, gate);
      continue;
    }
    const named = { node: use.slots.get(gate.name) ?? place.node, place, name, isFollowed };
    // A spread may bring the name.
    if (name === undefined && use.hasSpread && !use.slots.has(gate.name)) continue;
    const state = stateAt(plan, named);
    const isOn = state === 'enabled';
    const obstacle =
      typeof state === 'object'
        ? 'names a feature that is no boolean'
        : state && new GateRewriter(t, references, use, isOn).obstacle;
    noteUse(plan, named, state === undefined || obstacle !== undefined);
    if (obstacle) {
      const message = `This gate ${obstacle}, so it is not folded, and decides ${quote(name!)} at run time. Test the flag with "?" or "&&" here.`;
      plan.report({ node: named.node, rule: 'unfolded-gate', severity: 'warn', message });
    } else if (state) {
      // The sides are read again, since edits inside them have run by then.
      plan.replace(place, () =>
        new GateRewriter(t, references, readGateUse(place.node, gate), isOn).liveSide(place),
      );
    }
  }
}

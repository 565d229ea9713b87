// isEnabled('new-checkout')  ->  true
import type { Expression, Node } from '@babel/types';
import { didYouMean, quote } from '../options/check';
import { stateIn } from '../options/features';
import type { Place } from '../analysis/bindings';
import { constantOf } from '../analysis/constants';
import { effectsOf } from '../analysis/effects';
import { matchSelectors } from '../references/matchers';
import type { Call } from '../tree/syntax';
import { sequence } from '../tree/values';
import type { Plan, Rule } from '../compile/plan';

export function foldFlags(plan: Plan): void {
  const { settings, references, source } = plan;
  for (const { place } of references.calls(matchSelectors(settings.flagFunctions, source.filename))) {
    plan.claim(place.node);
    const isOn = recognise(plan, place.node);
    if (isOn !== undefined) plan.replace(place, () => rewrite(plan, place, isOn));
  }
}

/** The call's value, where the build decides it. */
function recognise(plan: Plan, call: Call): boolean | undefined {
  const { features, mode } = plan.settings;
  const node = call.arguments[0] ?? call;
  const name = call.arguments[0] && constantOf(plan.references.scan, node)?.value;
  if (typeof name !== 'string') {
    const problem =
      "The feature's name is not known at build time. Use a string literal or a constant of this file";
    return report(plan, node, 'computed-name', 'onComputedName', problem);
  }
  const feature = features?.get(name);
  if (!feature) {
    const problem = `Unknown feature ${quote(name)}.${didYouMean(name, [...(features?.keys() ?? [])])} Add it to features`;
    return report(plan, node, 'unknown-feature', 'onUnknownFeature', problem);
  }
  plan.findings.push({ kind: 'feature', node, name });
  const state = stateIn(feature, mode);
  return state === 'dynamic' ? undefined : state === 'enabled';
}

function report(
  plan: Plan,
  node: Node,
  rule: Rule,
  option: 'onComputedName' | 'onUnknownFeature',
  problem: string,
): undefined {
  const severity = plan.settings[option];
  const message = `${problem}, or set ${option} to ${severity === 'error' ? '"warn" or ' : ''}"ignore" to leave the call.`;
  plan.findings.push({ kind: 'problem', node, rule, severity, message });
  return undefined;
}

/** `isEnabled('on', loadUser())` gives `(loadUser(), true)`. */
function rewrite({ t, references, decided }: Plan, { node: call }: Place<Call>, isOn: boolean): Expression {
  const effects = call.arguments.flatMap((argument, index) => {
    if (argument.type === 'SpreadElement') return [t.arrayExpression([argument])];
    // The name is a constant, so only a comma or an assignment in it can be an effect.
    const isInert = index === 0 && !hidesEffect(t, argument);
    return isInert ? [] : effectsOf(references, argument as Expression);
  });
  const value = t.booleanLiteral(isOn);
  value.loc = call.loc;
  decided.add(value);
  return sequence(t, [...effects, value]);
}

function hidesEffect(t: Plan['t'], node: Node): boolean {
  let found = false;
  t.traverseFast(
    node,
    ({ type }) => void (found ||= type === 'SequenceExpression' || type === 'AssignmentExpression'),
  );
  return found;
}

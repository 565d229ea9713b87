// The state of the feature that a use names, and the errors for a name that is unknown or computed.
import { Plan } from '../../engine/plan';
import type { NamedUse } from '../../engine/references/flags';
import { didYouMean } from '../../options/check';
import { stateIn, type Decided } from '../../options/features';
import { quote } from '../../util/quoting';

/** Claims the use, and gives its state where the build decides it. */
export function stateAt(plan: Plan, use: NamedUse): Decided | undefined {
  const { features, fold, mode } = plan.settings;
  const feature = use.name === undefined ? undefined : features?.get(use.name);
  if (!plan.claim(use.place.node) || plan.isIgnored(use.node)) return undefined;
  if (!feature) {
    reportName(plan, use, [...(features?.keys() ?? [])]);
    return undefined;
  }
  const state = stateIn(feature, mode);
  return fold && state !== 'dynamic' ? state : undefined;
}

export function noteUse(plan: Plan, { node, name }: NamedUse, isLeft: boolean): void {
  if (name !== undefined && plan.settings.features?.has(name))
    plan.findings.push({ kind: 'feature', node, name, isLeft });
}

function reportName(plan: Plan, { node, name, onlyWarns }: NamedUse, features: string[]): void {
  const [rule, option, problem] =
    name === undefined
      ? ([
          'computed-name',
          'onComputedName',
          "The feature's name is not known at build time. Use a string literal or a constant",
        ] as const)
      : ([
          'unknown-feature',
          'onUnknownFeature',
          `Unknown feature ${quote(name)}.${didYouMean(name, features)} Add it to features`,
        ] as const);
  const chosen = plan.settings[option];
  const severity = chosen ?? (onlyWarns ? 'warn' : 'error');
  const message = `${problem}, or set ${option} to ${severity === 'error' ? '"warn" or ' : ''}"ignore" to leave the call.`;
  plan.report({ node, rule, severity, message, failsCheck: chosen === undefined && name !== undefined });
}

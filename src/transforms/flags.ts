// isEnabled('new-checkout')  ->  true
import type { Expression, Node } from '@babel/types';
import { effectsOf } from '../analysis/effects';
import type { Plan } from '../compile/plan';
import { didYouMean, quote } from '../options/check';
import { stateIn } from '../options/features';
import { CALL, formatPattern } from '../options/patterns';
import type { Settings } from '../options/settings';
import { FlagFinder, type FlagSearch, type FlagUse } from '../references/flags';
import { nonBooleanUseOf, type FlagRead } from '../references/flags/results';
import { isCall, isMember, unwrap } from '../tree/syntax';
import { property, sequence } from '../tree/values';

/** The settings that say which flags there are and how they are read. */
export type Flags = Pick<Settings, 'flagTargets' | 'features'> & Pick<FlagSearch, 'aliases'>;

export const finderFor = ({ references }: Plan, { flagTargets, features, aliases }: Flags): FlagFinder =>
  new FlagFinder(references, {
    targets: flagTargets,
    isFeature: (name) => features?.has(name) ?? false,
    aliases,
  });

/** Returns the uses that it found. */
export function foldFlags(plan: Plan, flags: Flags = plan.settings): FlagUse[] {
  if (flags.flagTargets.length === 0) return [];
  const finder = finderFor(plan, flags);
  const uses = finder.find();
  for (const use of uses) {
    const isOn = recognise(plan, flags, use);
    for (const read of isOn === undefined ? [] : use.reads)
      plan.replace(read.place, () => rewrite(plan, read, use, isOn!));
  }
  for (const { node, specifier, fault } of finder.deadEnds.values()) {
    const remedy = fault ?? `Add the alias to tsconfig.json's "paths", or list that module under "import".`;
    const message = `This may be the flag function, but ${quote(specifier)} cannot be resolved, so its calls are not folded. ${remedy}`;
    if (!plan.isIgnored(node)) plan.report({ node, rule: 'unresolved-import', severity: 'warn', message });
  }
  return uses;
}

/** The use's value, where the build decides it. */
function recognise(plan: Plan, { features }: Flags, use: FlagUse): boolean | undefined {
  const { node, name } = use;
  const feature = name === undefined ? undefined : features?.get(name);
  const isOurs = plan.claim(use.place.node) && !plan.isIgnored(node);
  if (!feature) return void (isOurs && reportName(plan, use, [...(features?.keys() ?? [])]));

  const state = plan.settings.fold ? stateIn(feature, plan.settings.mode) : 'dynamic';
  const isFolded = isOurs && state !== 'dynamic' && checkIsBoolean(plan, use);
  if (isFolded) reportObstacle(plan, use);
  plan.findings.push({ kind: 'feature', node, name: name!, isLeft: !isFolded || use.obstacle !== undefined });
  return isFolded ? state === 'enabled' : undefined;
}

function reportName(plan: Plan, { node, name, isFollowed }: FlagUse, features: string[]): void {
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
  // A build that passed while imports were not followed must still pass.
  const severity = chosen ?? (isFollowed ? 'warn' : 'error');
  const message = `${problem}, or set ${option} to ${severity === 'error' ? '"warn" or ' : ''}"ignore" to leave the call.`;
  plan.report({ node, rule, severity, message, failsCheck: chosen === undefined && name !== undefined });
}

/** Returns false, with a warning, where the code plainly takes the result for something other than a boolean. */
function checkIsBoolean(plan: Plan, { node, name, target, reads }: FlagUse): boolean {
  const member = reads
    .map(({ place, steps }) =>
      steps.length === 0 ? nonBooleanUseOf(plan.references.scan, place) : undefined,
    )
    .find((found) => found !== undefined);
  if (member === undefined) return true;
  const { path, argument, result } = target;
  const pattern =
    argument === undefined ? undefined : [formatPattern(path, argument, true), ...result, member].join('.');
  const remedy = /^(then|catch|finally)$/.test(member)
    ? 'Await the call, and test its result.'
    : member && pattern
      ? `If that member is the flag, write the target's name as ${quote(pattern)}.`
      : 'If the feature has variants, make it dynamic.';
  const message = `The result for ${quote(name!)} is not used as a boolean here, so it is not folded. ${remedy}`;
  plan.report({ node, rule: 'not-boolean', severity: 'warn', message });
  return false;
}

function reportObstacle(plan: Plan, { node, name, obstacle }: FlagUse): void {
  if (obstacle === 'write') {
    const message = `The build has decided ${quote(name!)}, so no read of the flag sees this write. Remove it, or make the feature dynamic.`;
    plan.report({ node, rule: 'flag-write', severity: 'warn', message });
  } else if (obstacle === 'passed-on') {
    const message = `The result for ${quote(name!)} is passed on, so the flag is not folded where it arrives. Read the flag from the result here.`;
    plan.report({ node, rule: 'not-boolean', severity: 'warn', message });
  }
}

/** `isEnabled('on', loadUser())` gives `(loadUser(), true)`, and `useFlags().on` gives `(useFlags(), true)`. */
function rewrite(plan: Plan, { place: { node }, steps }: FlagRead, use: FlagUse, isOn: boolean): Expression {
  const { t, references } = plan;
  const effects = !isCall(node)
    ? effectsOnTheWay(plan, node)
    : [
        ...effectsOnTheWay(plan, node.callee),
        ...node.arguments.flatMap((argument) => {
          if (argument.type === 'SpreadElement') return [t.arrayExpression([argument])];
          // The name is a constant, so only a comma or an assignment in it can be an effect.
          const isInert = argument === use.node && !hidesEffect(t, argument);
          return isInert ? [] : effectsOf(references, argument as Expression);
        }),
      ];
  const value = plan.decide(Object.assign(t.booleanLiteral(isOn), { loc: node.loc }));
  const result = steps.reduceRight<Expression>(
    (inner, step) =>
      step === CALL ? t.arrowFunctionExpression([], inner) : t.objectExpression([property(t, step, inner)]),
    value,
  );
  return sequence(t, [...effects, result]);
}

/** What must still run of the chain that leads to a flag. Reading its members is taken to do nothing. */
function effectsOnTheWay(plan: Plan, chain: Node): Expression[] {
  const { references } = plan;
  const node = unwrap(chain);
  if (isMember(node)) return effectsOnTheWay(plan, node.object);
  if (node.type === 'SequenceExpression') {
    const before = node.expressions.slice(0, -1).flatMap((item) => effectsOf(references, item));
    return [...before, ...effectsOnTheWay(plan, node.expressions.at(-1)!)];
  }
  const isName = node.type === 'Identifier' || node.type === 'ThisExpression' || node.type === 'Super';
  return isName || (isCall(node) && references.origins.ofLoad(node))
    ? []
    : effectsOf(references, node as Expression);
}

function hidesEffect(t: Plan['t'], node: Node): boolean {
  let found = false;
  t.traverseFast(
    node,
    ({ type }) => void (found ||= type === 'SequenceExpression' || type === 'AssignmentExpression'),
  );
  return found;
}

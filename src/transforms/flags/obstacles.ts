// Why a use of a decided flag must stay, or is folded only in part. Each reason is a warning with its fix.
import type { Node } from '@babel/types';
import { containsNode, type Place } from '../../ast/place';
import { isCall, isFunction } from '../../ast/syntax';
import { findDestinations, isOnlyTested } from '../../engine/analysis/destinations';
import { findMutations } from '../../engine/analysis/mutations';
import { Plan } from '../../engine/plan';
import type { Problem } from '../../engine/plan/findings';
import { MACRO_ORDER } from '../../engine/plan/macros';
import { definitionBehind } from '../../engine/references/definitions';
import type { FlagUse } from '../../engine/references/flags';
import { findNonBooleanUse, isResultIgnored } from '../../engine/references/flags/results';
import { valueOfState, type Decided } from '../../options/features';
import { formatPattern } from '../../options/patterns';
import { quote } from '../../util/quoting';

export interface Obstacle {
  readonly rule: Problem['rule'];
  readonly message: string;
}

/** For a call that is there for its effect. It never advises removing the call, which may guard a page. */
export const adviceForGuard = (feature: string): string =>
  `If it guards code, test the flag itself, as in: if (!isEnabled(${quote(feature)})) throw …. To keep it as it is, put "// flagfold-ignore-next-line" above.`;

/**
 * Whether the callee is the project's own function, and its result cannot tell the flag's state: it returns nothing, or
 * `true` after a check. A stub that only throws or returns is no guard.
 */
function isGuard({ t, references, source: { modules, filename } }: Plan, callee: Node): boolean {
  const origin = references.origins.of(callee);
  if (origin?.module && filename && modules?.isPlainDependency(origin.module, filename)) return false;
  const fn = origin && definitionBehind(references, origin)?.node;
  const body = fn && isFunction(fn) && fn.body.type === 'BlockStatement' ? fn.body : undefined;
  if (!body?.body[0] || body.body[0].type === 'ThrowStatement') return false;
  const isTrue = (node: Node | undefined): boolean =>
    t.isReturnStatement(node) && t.isBooleanLiteral(node.argument, { value: true });
  const endsInTrue = isTrue(body.body.at(-1)) && body.body.some((each) => t.isIfStatement(each));
  return !containsNode(
    t,
    body,
    (node) => t.isReturnStatement(node) && (endsInTrue ? !isTrue(node) : !!node.argument),
  );
}

function asCallForEffect(plan: Plan, { place, name, target }: FlagUse): Obstacle | undefined {
  const { scan } = plan.references;
  const call = place.node;
  if (!isCall(call)) return undefined;
  const maySet = typeof target.name === 'number' && call.arguments.length > target.name + 1;
  const isForEffect =
    isResultIgnored(scan, place, maySet && target.result.length === 0) ||
    (!findDestinations(scan, place).some(({ kind }) => kind === 'tested') && isGuard(plan, call.callee));
  if (!isForEffect) return undefined;
  const purpose = maySet
    ? `It may set ${quote(name!)}, which no folded read would see: a feature that code sets must be dynamic.`
    : `It asks for ${quote(name!)} at run time.`;
  return {
    rule: maySet ? 'flag-write' : 'unused-result',
    message: `This call's result is not used, so it stays for its effect. ${purpose} ${adviceForGuard(name!)}`,
  };
}

/** Where the code plainly takes the result for another kind of value. */
function asOtherType({ references: { scan } }: Plan, use: FlagUse, state: Decided): Obstacle | undefined {
  const { path: steps, name: argument, result } = use.target;
  const name = quote(use.name!);
  const places = valuePlaces(use);
  const misuse = places.map((place) => findNonBooleanUse(scan, place)).find(Boolean);
  const member = misuse?.member;
  const isPromise = /^(then|catch|finally)$/.test(member ?? '');
  if (typeof state === 'object' && !isPromise) {
    // Text such as "off" or "control" is truthy.
    const isText = state.value.kind === 'literal' && typeof state.value.value === 'string';
    const isMisread =
      isText && places.length > 0 && places.every((place) => isOnlyTested(findDestinations(scan, place)));
    const message = `The value of ${name} is text, but it is only used as a condition here, so it is not folded. Compare it, or make the feature a boolean.`;
    return isMisread ? { rule: 'not-boolean', message } : undefined;
  }
  if (!misuse) return undefined;
  let remedy = 'If the feature has variants, give it a "value", or make it dynamic.';
  if (isPromise) remedy = 'Await the call, and test its result.';
  else if (member && argument !== undefined)
    remedy = `If that member is the flag, write the target's name as ${quote([formatPattern(steps, argument, true), ...result, member].join('.'))}.`;
  return {
    rule: 'not-boolean',
    message: `The result for ${name} is not used as a boolean here, so it is not folded. ${remedy}`,
  };
}

/** The expressions whose value is the flag's own. */
export const valuePlaces = ({ reads }: FlagUse): Place[] =>
  reads.filter(({ steps }) => steps.length === 0).map(({ place }) => place);

export const IN_MACRO: Obstacle = {
  rule: 'macro-input',
  message: `A macro reads this use of the flag, so it is not folded: an edit could change a message's id. Test the flag outside the macro. ${MACRO_ORDER}`,
};

/** Why the whole use must stay. */
export const findObstacle = (plan: Plan, use: FlagUse, state: Decided): Obstacle | undefined =>
  plan.macroInputs.has(use.place.node)
    ? IN_MACRO
    : (asCallForEffect(plan, use) ?? asOtherType(plan, use, state));

/** Why the flag's value gets to a place where it is not folded. */
export function findPartialObstacle(plan: Plan, use: FlagUse, state: Decided): Obstacle | undefined {
  const {
    macroInputs,
    references: { scan },
  } = plan;
  const name = quote(use.name!);
  const objects = valueOfState(state).kind === 'literal' ? [] : valuePlaces(use);
  if (use.obstacle === 'write' || findMutations(scan, objects).some(({ kind }) => kind === 'write'))
    return {
      rule: 'flag-write',
      message: `The build has decided ${name}, so no read of the flag sees this write. Remove it, or make the feature dynamic.`,
    };
  if (use.obstacle === 'passed-on')
    return {
      rule: 'not-boolean',
      message: `The result for ${name} is passed on, so the flag is not folded where it arrives. Read the flag from the result here.`,
    };
  const reachesMacro = (place: Place): boolean =>
    findDestinations(scan, place).some((each) => macroInputs.has(each.place.node));
  return macroInputs.size > 0 && valuePlaces(use).some(reachesMacro) ? IN_MACRO : undefined;
}

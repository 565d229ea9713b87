// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import type { Use } from '../references';
import type { Place } from '../analysis/bindings';
import { isResultUsed, type Result } from '../analysis/results';
import { calleeName, statementOf, type Call } from '../tree/syntax';
import { literal } from '../tree/values';
import { isAssertion, isDeprecate, returnsPromise } from './assertions';
import { callsOf, takesCondition } from './conventions';
import type { Plan } from '../plan';
import { reportSideEffects } from './side-effects';

const isHook = ({ place, origin }: Use<Call>): boolean =>
  [origin.path.at(-1) ?? '', calleeName(place.node)].some((name) => /^use[A-Z\d]/.test(name));

function guardListed(plan: Plan, wantsHooks: boolean): void {
  const { references, settings } = plan;
  for (const use of settings.devOnly.length > 0
    ? references.calls(references.matcherFor(settings.devOnly))
    : []) {
    const { via, path } = use.origin;
    if (isHook(use) === wantsHooks)
      guard(plan, use, via === 'global' && path[0] === 'console' ? 'nothing' : 'value');
  }
}

export const guardDevOnlyCalls = (plan: Plan): void => guardListed(plan, false);

/** Hooks have a transform of their own, so that it can run after React Compiler, which refuses a hook under a guard. */
export const guardDevOnlyHooks = (plan: Plan): void => guardListed(plan, true);

export function guardWarnings(plan: Plan): void {
  for (const use of callsOf(plan, 'warning', (call) => takesCondition(plan, call)))
    guard(plan, use, 'nothing');
}

export function guardAssertions(plan: Plan): void {
  if (!plan.settings.assert) return;
  for (const use of plan.references.calls(isAssertion))
    guard(plan, use, returnsPromise(use.origin) ? 'promise' : 'nothing');
  for (const use of plan.references.calls(isDeprecate)) unwrapDeprecate(plan, use);
}

/** Claims the call, and returns whether it is to be rewritten. `lost` are the arguments that production will skip. */
function take(plan: Plan, { place, origin }: Use<Call>, lost: T.Node[]): boolean {
  if (!plan.claim(place.node)) return false;
  reportSideEffects(plan, lost);
  if (plan.knownDev === false && origin.module !== undefined)
    for (const { binding } of origin.aliases) plan.released.add(binding);
  return plan.knownDev !== true;
}

function guard(plan: Plan, use: Use<Call>, result: Result): void {
  const { t } = plan;
  const { place } = use;
  const call = place.node;
  if (isResultUsed(plan.references.scan, place, result) || !take(plan, use, call.arguments)) return;
  const statement = statementOf<Place>(place);
  const nothing = (): T.Expression => literal(t, undefined);
  if (plan.knownDev === false)
    return statement ? plan.replace(statement, () => []) : plan.replace(place, nothing);

  const dev = plan.devAt(place);
  if (statement) plan.replace(statement, () => t.ifStatement(dev(), t.expressionStatement(call)));
  else plan.replace(place, () => t.conditionalExpression(dev(), withoutComments(call), nothing()));
}

/** `deprecate(fn, message)` gives `fn`. */
function unwrapDeprecate(plan: Plan, use: Use<Call>): void {
  const { t } = plan;
  const call = use.place.node;
  const [first, ...others] = call.arguments;
  if (!t.isExpression(first) || !take(plan, use, others)) return;
  const dev = plan.knownDev === false ? undefined : plan.devAt(use.place);
  plan.replace(use.place, () => {
    const fn = call.arguments[0] as T.Expression;
    return dev ? t.conditionalExpression(dev(), withoutComments(t.cloneNode(call)), fn) : fn;
  });
}

/** A copy without comments or a position, since the conditional around it takes over both. */
const withoutComments = (call: Call): Call => ({
  ...call,
  start: null,
  end: null,
  leadingComments: null,
  trailingComments: null,
});

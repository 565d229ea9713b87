// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import type { Use } from '../references';
import type { Place } from '../analysis/bindings';
import { matchConvention, matchSelectors } from '../references/matchers';
import { isResultUsed, type Result } from '../analysis/results';
import { statementOf, unwrap, type Call } from '../tree/syntax';
import { literal } from '../tree/values';
import { isAssertion, isDeprecate, returnsPromise } from './assertions';
import type { Plan } from '../compile/plan';
import { reportSideEffects } from './side-effects';

export function guardDevOnlyCalls(plan: Plan): void {
  for (const use of plan.references.calls(matchSelectors(plan.settings.devOnly, plan.source.filename))) {
    const { via, path } = use.origin;
    guard(plan, use, via === 'global' && path[0] === 'console' ? 'nothing' : 'value');
  }
}

export function guardWarnings(plan: Plan): void {
  const { warning } = plan.settings;
  const uses =
    warning === true
      ? plan.references.calls(matchConvention('warning')).filter(({ place }) => !isToast(place.node))
      : plan.references.calls(matchSelectors(warning, plan.source.filename));
  for (const use of uses) guard(plan, use, 'nothing');
}

/** `warning('Disk full')` and `warning('Disk full', options)` show text: neither has a condition. */
function isToast({ arguments: args }: Call): boolean {
  return args.length < 2 || ['StringLiteral', 'TemplateLiteral'].includes(unwrap(args[0]!).type);
}

export function guardAssertions(plan: Plan): void {
  if (!plan.settings.assert) return;
  for (const use of plan.references.calls(isAssertion))
    guard(plan, use, returnsPromise(use.origin) ? 'promise' : 'nothing');
  for (const use of plan.references.calls(isDeprecate)) unwrapDeprecate(plan, use);
}

/** Takes the call, unless it is taken or there is nothing to do. `lost` are the arguments that production skips. */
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
  if (isResultUsed(place, result) || !take(plan, use, call.arguments)) return;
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
  const dev = plan.devAt(use.place);
  plan.replace(use.place, () => {
    const fn = call.arguments[0] as T.Expression;
    return plan.knownDev === false
      ? fn
      : t.conditionalExpression(dev(), withoutComments(t.cloneNode(call)), fn);
  });
}

/** The replacement inherits the comments around the call. */
const withoutComments = (call: Call): Call => ({ ...call, leadingComments: null, trailingComments: null });

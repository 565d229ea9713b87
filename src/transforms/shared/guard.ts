// Puts a development-only call under `dev`, or removes it where `dev` is false.
import type * as T from '@babel/types';
import { statementOf, type Call } from '../../ast/syntax';
import { literal } from '../../ast/values';
import { isResultUsed, type Result } from '../../engine/analysis/destinations';
import { Plan } from '../../engine/plan';
import type { Use } from '../../engine/references';
import { reportSideEffects } from './side-effects';

/** Claims the call, and returns whether it is to be rewritten. `lost` are the arguments that production will skip. */
export function take(plan: Plan, { place, origin }: Use<Call>, lost: T.Node[]): boolean {
  if (!plan.claim(place.node)) return false;
  reportSideEffects(plan, lost);
  if (plan.knownDev === false && origin.module !== undefined)
    for (const { binding } of origin.aliases) plan.released.add(binding);
  return plan.knownDev !== true;
}

export function guard(plan: Plan, use: Use<Call>, result: Result): void {
  const { t } = plan;
  const { place } = use;
  const call = place.node;
  if (isResultUsed(plan.references.scan, place, result) || !take(plan, use, call.arguments)) return;
  const statement = statementOf(place);
  const nothing = (): T.Expression => literal(t, undefined);
  if (plan.knownDev === false)
    return statement ? plan.replace(statement, () => []) : plan.replace(place, nothing);

  const dev = plan.devAt(place);
  if (statement) plan.replace(statement, () => t.ifStatement(dev(), t.expressionStatement(call)));
  else plan.replace(place, () => t.conditionalExpression(dev(), withoutComments(call), nothing()));
}

/** A copy without comments or a position, since the conditional around it takes over both. */
export const withoutComments = (call: Call): Call => ({
  ...call,
  start: null,
  end: null,
  leadingComments: null,
  trailingComments: null,
});

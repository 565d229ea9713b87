// Puts a development-only call under `dev`, or removes it where `dev` is false.
import type * as T from '@babel/types';
import { expressionStatementAround, type Call } from '../../ast/syntax';
import { literal } from '../../ast/values';
import { isResultUsed, type CallResult } from '../../engine/analysis/destinations';
import { Plan } from '../../engine/plan';
import type { Use } from '../../engine/references';
import { reportSideEffects } from './side-effects';

/** Claims the call, and returns whether it is to be rewritten. `lost` are the arguments that production will skip. */
export function claimDevCall(plan: Plan, { place, origin }: Use<Call>, lost: T.Node[]): boolean {
  if (!plan.claim(place.node)) return false;
  reportSideEffects(plan, lost);
  if (plan.knownDev === false && origin.module !== undefined)
    for (const { binding } of origin.aliases) plan.released.add(binding);
  return plan.knownDev !== true;
}

export function guardCall(plan: Plan, use: Use<Call>, result: CallResult): void {
  const { t } = plan;
  const { place } = use;
  const call = place.node;
  if (isResultUsed(plan.references.scan, place, result) || !claimDevCall(plan, use, call.arguments)) return;
  const statement = expressionStatementAround(place);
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

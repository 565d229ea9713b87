// Puts a development-only call under `dev`, or removes it where `dev` is false.
import type * as T from '@babel/types';
import { closest, containsNode, type Place } from '../../ast/place';
import { expressionStatementAround, isFunction, isNamed, type Call } from '../../ast/syntax';
import { literal } from '../../ast/values';
import { isResultUsed, type CallResult } from '../../engine/analysis/destinations';
import { Plan } from '../../engine/plan';
import type { Use } from '../../engine/references';
import { reportSideEffects } from './side-effects';

/** Whether the code stands right under a test of `dev`, as it does after an earlier compile. */
export function isGuarded({ t, settings, references: { scan }, knownDev }: Plan, place: Place): boolean {
  const isLocal = (node: T.Node): boolean => !!scan.references.get(node)?.binding;
  const isDevTest = (test: T.Node): boolean =>
    (isNamed(test, '__DEV__') || t.isNodesEquivalent(test, settings.dev)) && !containsNode(t, test, isLocal);
  const isDevSide = ({ key, parent }: Place): boolean =>
    t.isConditional(parent?.node)
      ? key === 'consequent' && isDevTest(parent.node.test)
      : key === 'right' &&
        t.isLogicalExpression(parent?.node, { operator: '&&' }) &&
        isDevTest(parent.node.left);
  const end = closest(place, (at) => isFunction(at.node) || t.isClass(at.node) || isDevSide(at));
  return knownDev === undefined && !!end && !isFunction(end.node) && !t.isClass(end.node);
}

/** Claims the call, and returns whether it is to be rewritten. `lost` are the arguments that production will skip. */
export function claimDevCall(
  plan: Plan,
  { place, origin }: Use<Call>,
  lost: T.Node[],
  runs: boolean | undefined,
): boolean {
  if (!plan.claim(place.node)) return false;
  reportSideEffects(plan, lost);
  if (runs === false && origin.module !== undefined)
    for (const { binding } of origin.aliases) plan.released.add(binding);
  return runs !== true;
}

/** `runs` says whether the call is to run, where the build knows that. */
export function guardCall(plan: Plan, use: Use<Call>, result: CallResult, runs = plan.knownDev): void {
  const { t } = plan;
  const { place } = use;
  const call = place.node;
  if (isResultUsed(plan.references.scan, place, result) || !claimDevCall(plan, use, call.arguments, runs))
    return;
  const statement = expressionStatementAround(place);
  const nothing = (): T.Expression => literal(t, undefined);
  if (runs === false) return statement ? plan.replace(statement, () => []) : plan.replace(place, nothing);

  if (isGuarded(plan, place)) return;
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

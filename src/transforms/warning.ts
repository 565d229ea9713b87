// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import { calleeName, isBoolean, isCall, unwrap, type Call } from '../ast/syntax';
import { Plan } from '../engine/plan';
import type { Use } from '../engine/references';
import { lastSegment } from '../util/specifiers';
import { findConventionCalls, isKnownText } from './shared/conventions';
import { guardCall } from './shared/guard';

export function guardWarnings(plan: Plan): void {
  for (const use of findConventionCalls(plan, 'warning', (call) => takesCondition(plan, call)))
    guardCall(plan, use, 'nothing');
}

function isPlainlyTest(expression: T.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression' && node.operator === '&&') return isPlainlyTest(node.right);
  return isBoolean(node) || (isCall(node) && /^(Boolean|isArray)$/.test(calleeName(node)));
}

/** Whether a `warning` takes a condition. A toast or a logger takes its text first, and then a title or options. */
function takesCondition({ references }: Plan, { place, origin }: Use<Call>): boolean {
  const [first, second] = place.node.arguments;
  if (!first || !second) return false;
  if (isPlainlyTest(first)) return true;
  if (isKnownText(references.scan, first)) return false;
  const thirdParty = references.packageOf(origin);
  if (thirdParty !== undefined) return /^(tiny-)?warning$/.test(lastSegment(thirdParty));
  return unwrap(second).type !== 'ObjectExpression';
}

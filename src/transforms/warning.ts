// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import { calleeName, isBoolean, isCall, isFunction, isNamed, unwrap, type Call } from '../ast/syntax';
import { findDestinations, type Destination } from '../engine/analysis/destinations';
import type { Origin } from '../engine/analysis/origins';
import { Plan } from '../engine/plan';
import { References, type Use } from '../engine/references';
import { definitionBehind } from '../engine/references/definitions';
import { lastSegment } from '../util/specifiers';
import { findConventionCalls } from './shared/conventions';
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

/** Whether the function reads its first parameter, and only as a condition. */
function testsFirstParameter(references: References, origin: Origin): boolean {
  const definition = definitionBehind(references, origin);
  if (!definition || definition.hasVariants || !isFunction(definition.node)) return false;
  const first = definition.node.params.find((param) => !isNamed(param, 'this'));
  const binding = first && definition.scan.declarations.get(first);
  const uses = binding ? findDestinations(definition.scan, binding.id) : [];
  // Past `ok || show(text)`, the value goes nowhere.
  const isTest = ({ kind, only }: Destination): boolean =>
    kind === 'tested' || (!!only && (kind === 'discarded' || kind === 'returned'));
  return uses.length > 0 && uses.every(isTest);
}

/** Toasts and loggers are called `warning` too, so the call or the function must show that it takes a condition. */
function takesCondition({ references }: Plan, { place, origin }: Use<Call>): boolean {
  const [first, second] = place.node.arguments;
  if (!first || !second) return false;
  if (isPlainlyTest(first)) return true;
  const thirdParty = references.packageOf(origin);
  return thirdParty === undefined
    ? testsFirstParameter(references, origin)
    : /^(tiny-)?warning$/.test(lastSegment(thirdParty));
}

// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import {
  calleeName,
  isBoolean,
  isCall,
  isFunction,
  isNamed,
  unwrap,
  withWrappers,
  type Call,
} from '../ast/syntax';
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

/** Where the project's own function takes its first parameter. */
function usesOfFirstParameter(references: References, origin: Origin): Destination[] {
  const definition = definitionBehind(references, origin);
  if (!definition || definition.hasVariants || !isFunction(definition.node)) return [];
  const first = definition.node.params.find((param) => !isNamed(param, 'this'));
  const binding = first && definition.scan.declarations.get(first);
  return binding ? findDestinations(definition.scan, binding.id) : [];
}

/** Past `ok || show(text)`, the value goes nowhere. */
const isCondition = ({ kind, only }: Destination): boolean =>
  kind === 'tested' || (!!only && (kind === 'discarded' || kind === 'returned'));

/** A real `warning` acts on a falsy value. `if (show) toast()` and `if (!text) return` act on a truthy one. */
function actsWhenTruthy({ t }: Plan, { kind, place }: Destination): boolean {
  if (kind !== 'tested') return false;
  const isNegated = t.isUnaryExpression(place.parent.node);
  const statement = (isNegated ? withWrappers(place.parent) : place).parent.node;
  if (!t.isIfStatement(statement) || statement.alternate) return false;
  const [first] = t.isBlockStatement(statement.consequent)
    ? statement.consequent.body
    : [statement.consequent];
  const isEarlyReturn = t.isReturnStatement(first) && !isCall(first.argument ?? first);
  return isNegated === isEarlyReturn;
}

/** Toasts and loggers are called `warning` too, so the call or the function must show that it takes a condition. */
function takesCondition(plan: Plan, { place, origin }: Use<Call>): boolean {
  const [first, second] = place.node.arguments;
  if (!first || !second) return false;
  const thirdParty = plan.references.packageOf(origin);
  if (thirdParty !== undefined)
    return isPlainlyTest(first) || /^(tiny-)?warning$/.test(lastSegment(thirdParty));
  const uses = usesOfFirstParameter(plan.references, origin);
  if (uses.some((use) => actsWhenTruthy(plan, use))) return false;
  return isPlainlyTest(first) || (uses.length > 0 && uses.every(isCondition));
}

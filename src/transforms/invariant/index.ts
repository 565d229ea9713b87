// invariant(ok, message)  ->  if (!ok) dev ? invariant(ok, message) : invariant(ok)
import type * as T from '@babel/types';
import { closest, findProgram, type Place } from '../../ast/place';
import {
  calleeName,
  expressionStatementAround,
  isBoolean,
  isCall,
  isDiscarded,
  isFunction,
  isFunctionValue,
  isMember,
  isText,
  resultExpression,
  returnedBy,
  staticKey,
  unwrap,
  type Call,
} from '../../ast/syntax';
import { evaluateLiteral, literal } from '../../ast/values';
import { findDefinition, findInitialiser, findRead } from '../../engine/analysis/bindings';
import type { Plan } from '../../engine/plan';
import type { Use } from '../../engine/references';
import { isCoded, planCodedFailure, reportOpaque } from '../error-codes';
import { readMessage } from '../error-codes/message';
import { findConventionCalls, isKnownText } from '../shared/conventions';
import { isGuarded } from '../shared/guard';
import { findBehaviour, type Behaviour } from './behaviour';

interface Condition {
  /** The expression that evaluates the condition. */
  readonly test: () => T.Expression;
  /** An expression for the condition's value that does not evaluate it again. */
  readonly value: (passed: boolean) => T.Expression;
}

export function guardInvariants(plan: Plan): void {
  const behaviours = new Map<string, Behaviour>();
  for (const use of findConventionCalls(plan, 'invariant')) {
    const {
      type,
      arguments: [condition, message],
    } = use.place.node;
    if (type !== 'CallExpression' || !plan.t.isExpression(condition) || (message && isCoded(plan, message)))
      continue;
    if (isGuarded(plan, use.place)) continue;
    const key = [use.origin.module, ...use.origin.path].join('\0');
    const behaviour = behaviours.get(key) ?? findBehaviour(plan.t, plan.references, use.origin);
    behaviours.set(key, behaviour);
    const isRewritten = message
      ? canDropMessage(plan, use.place.node, message, behaviour)
      : gainsWithoutMessage(use.place, condition, behaviour);
    if (isRewritten && plan.claim(use.place.node)) rewriteInvariant(plan, use, behaviour);
  }
}

/** Whether the function fails in the same way without this message, or with a short text in its place. */
function canDropMessage(plan: Plan, call: Call, message: T.Node, behaviour: Behaviour): boolean {
  const { throwsMessage, needsMessage, takesMore } = behaviour;
  if (throwsMessage || needsMessage ? !isSurelyText(plan, message) : looksLikeError(plan, message))
    return false;
  // In `invariant(ok, 'No %s', id, 404)`, `id` belongs to the message and 404 does not.
  const values = readMessage(plan.t, plan.references.scan, [message], 'sdijo')?.values ?? [];
  const hasMore = call.arguments.length > 2 + values.filter(({ node }) => !node).length;
  if (!(takesMore && hasMore) && !(needsMessage && isFunctionValue(unwrap(message)))) return true;
  reportOpaque(plan, message, 'The function may need these arguments as they are, so the message stays');
  return false;
}

/**
 * `invariant(ok)` becomes `if (!ok) invariant(false)`. Once every call passes `false`, Rollup drops that argument from
 * all of them. The `invariant` and `warning` packages refuse a call without a message, also one that passes.
 */
const gainsWithoutMessage = (place: Place, condition: T.Node, behaviour: Behaviour): boolean =>
  behaviour.testsTruthiness &&
  !behaviour.keepsMessage &&
  !behaviour.onlyWarns &&
  isDiscarded(place) &&
  !evaluateLiteral(condition);

/** Text, or a function that makes it. */
function isSurelyText(plan: Plan, message: T.Node): boolean {
  const node = unwrap(message);
  const result = isFunctionValue(node) ? returnedBy(node) : node;
  return !!result && (isKnownText(plan.references.scan, result) || returnsText(plan, result));
}

/** A call of a function in this file that does nothing but return text. */
function returnsText(plan: Plan, call: T.Node): boolean {
  const binding = isCall(call) ? findRead(plan.references.scan, call.callee)?.binding : undefined;
  const fn = binding && findDefinition(binding);
  const result = fn && isFunction(fn) && !fn.async && !fn.generator ? returnedBy(fn) : undefined;
  return !!result && isText(result);
}

/** Whether the message is an error, which is then the thing that is thrown. */
function looksLikeError(plan: Plan, message: T.Node | null | undefined, depth = 0): boolean {
  const node = message && resultExpression(message);
  if (!node || depth > 8 || returnsText(plan, node)) return false;
  const inner = (...parts: (T.Node | null | undefined)[]): boolean =>
    parts.some((part) => looksLikeError(plan, part, depth + 1));
  if (node.type === 'NewExpression') return true;
  if (node.type === 'ConditionalExpression') return inner(node.consequent, node.alternate);
  if (node.type === 'LogicalExpression') return inner(node.left, node.right);
  if (isFunctionValue(node)) return inner(returnedBy(node));
  const binding = findRead(plan.references.scan, node)?.binding;
  const init = binding && findInitialiser(binding)?.init;
  if (binding?.id.key === 'param' || inner(init)) return true;
  const name = isCall(node)
    ? calleeName(node)
    : isMember(node)
      ? staticKey(node)
      : node.type === 'Identifier'
        ? node.name
        : undefined;
  return /(^err|error|exception)$/i.test(name ?? '') && !(init && isText(init));
}

function rewriteInvariant(plan: Plan, use: Use<Call>, behaviour: Behaviour): void {
  const { t, knownDev } = plan;
  const { place } = use;
  const call = place.node;
  const condition = planCondition(plan, use, behaviour);
  const codedFailure = behaviour.onlyWarns
    ? () => literal(t, undefined)
    : planCodedFailure(plan, place, behaviour);
  const dev = call.arguments.length > 1 ? plan.devAt(place) : undefined;

  const callWith = (...args: Call['arguments']): T.Expression =>
    Object.assign(t.callExpression(t.cloneNode(call.callee), args), { loc: call.loc });
  const fail = (): T.Expression => {
    const inDevelopment = callWith(condition.value(false), ...call.arguments.slice(1));
    if (knownDev === true || !dev) return inDevelopment;
    const inProduction =
      codedFailure?.(condition.value(false)) ??
      callWith(
        condition.value(false),
        ...(behaviour.throwsMessage || behaviour.needsMessage ? [t.stringLiteral('Invariant failed')] : []),
      );
    return knownDev === false ? inProduction : t.conditionalExpression(dev(), inDevelopment, inProduction);
  };

  const known = call.arguments[0] && evaluateLiteral(call.arguments[0]);
  const statement = expressionStatementAround(place);
  if (known && !known.value) plan.replace(place, fail);
  else if (statement) {
    plan.replace(statement, () =>
      t.ifStatement(t.unaryExpression('!', condition.test()), t.expressionStatement(fail())),
    );
  } else if (isDiscarded(place))
    plan.replace(place, () => t.logicalExpression('||', condition.test(), fail()));
  else {
    // The code uses the call's value, so the function is called on success too. The `invariant` package demands a
    // message then.
    const pass = (): T.Expression => callWith(condition.value(true), t.stringLiteral(''));
    plan.replace(place, () => t.conditionalExpression(condition.test(), pass(), fail()));
  }
}

function planCondition(plan: Plan, { place }: Use<Call>, behaviour: Behaviour): Condition {
  const { t } = plan;
  const test = (): T.Expression => place.node.arguments[0] as T.Expression;
  const node = unwrap(test());
  if (isBoolean(node) || (behaviour.testsTruthiness && isDiscarded(place))) {
    return { test, value: (passed) => t.booleanLiteral(passed) };
  }
  if (evaluateLiteral(node) || findRead(plan.references.scan, node)?.binding) {
    return { test, value: () => t.cloneNode(unwrap(test()) as T.Expression) };
  }
  // `invariant(load())` becomes `(_condition = load()) || invariant(_condition)`. The variable is read at once, so
  // all calls in a function can share it.
  const name = declareCondition(plan, place);
  return {
    test: () => t.assignmentExpression('=', t.identifier(name), test()),
    value: () => t.identifier(name),
  };
}

/** Declares the variable in the call's own function. React Compiler refuses a `var`, and a write to an outer variable. */
function declareCondition(plan: Plan, place: Place): string {
  const { t } = plan;
  // Output that nothing compiles after us must stay ES5 where its input was.
  const isModern = plan.references.scan.bindings.some(
    ({ kind }) => kind === 'import' || kind === 'const' || kind === 'let',
  );
  const body =
    closest(place, ({ key, parent }) => key === 'body' && !!parent && isFunction(parent.node)) ??
    findProgram(place);
  const declare = (name: string): T.Statement =>
    t.variableDeclaration(isModern && body.parent ? 'let' : 'var', [
      t.variableDeclarator(t.identifier(name)),
    ]);
  if (!t.isExpression(body.node))
    return plan.declare(body as Place<T.Program | T.BlockStatement>, 'condition', declare);
  return plan.declareInArrow(body, 'condition', declare);
}

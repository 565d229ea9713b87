// invariant(ok, message)  ->  if (!ok) dev ? invariant(ok, message) : invariant(ok)
import type * as T from '@babel/types';
import type { Use } from '../references';
import { readOf, type Place } from '../analysis/bindings';
import { matchConvention, matchSelectors } from '../references/matchers';
import { closest, type Types } from '../tree/site';
import { isDiscarded, statementOf, unwrap, type Call } from '../tree/syntax';
import { literalOf } from '../tree/values';
import { planCodedFailure } from './error-codes';
import type { Plan } from '../compile/plan';

/** These throw for every falsy value. A project's own may not: React Router's lets 0 and '' pass. */
const TESTS_TRUTHINESS = new Set(['invariant', 'tiny-invariant', 'fbjs/lib/invariant']);

const COMPARISONS = new Set(['==', '===', '!=', '!==', '<', '<=', '>', '>=', 'in', 'instanceof']);

interface Condition {
  /** Evaluates it. */
  readonly test: () => T.Expression;
  /** Its value, without evaluating it again. */
  readonly value: (passed: boolean) => T.Expression;
}

export function guardInvariants(plan: Plan): void {
  const { invariant } = plan.settings;
  const matches =
    invariant === true ? matchConvention('invariant') : matchSelectors(invariant, plan.source.filename);
  for (const use of plan.references.calls(matches)) {
    const { type, arguments: args } = use.place.node;
    const hasMessage = args.length > 1 && args[0]!.type !== 'SpreadElement';
    if (type === 'CallExpression' && hasMessage && plan.claim(use.place.node)) rewrite(plan, use);
  }
}

function rewrite(plan: Plan, use: Use<Call>): void {
  const { t, knownDev } = plan;
  const { place } = use;
  const call = place.node;
  const condition = planCondition(plan, use);
  const codedFailure = planCodedFailure(plan, place);
  const dev = plan.devAt(place);

  const callWith = (...args: Call['arguments']): T.Expression =>
    Object.assign(t.callExpression(t.cloneNode(call.callee), args), { loc: call.loc });
  const fail = (): T.Expression => {
    const inDevelopment = callWith(condition.value(false), ...call.arguments.slice(1));
    if (knownDev === true) return inDevelopment;
    const inProduction = codedFailure?.(condition.value(false)) ?? callWith(condition.value(false));
    return knownDev === false ? inProduction : t.conditionalExpression(dev(), inDevelopment, inProduction);
  };

  const known = literalOf(call.arguments[0]!);
  const statement = statementOf<Place>(place);
  if (known && !known.value) plan.replace(place, fail);
  else if (statement) {
    plan.replace(statement, () =>
      t.ifStatement(t.unaryExpression('!', condition.test()), t.expressionStatement(fail())),
    );
  } else if (isDiscarded(place))
    plan.replace(place, () => t.logicalExpression('||', condition.test(), fail()));
  else {
    // Its value is the function's to give. The `invariant` package demands a message even on success.
    const pass = (): T.Expression => callWith(condition.value(true), t.stringLiteral(''));
    plan.replace(place, () => t.conditionalExpression(condition.test(), pass(), fail()));
  }
}

function planCondition(plan: Plan, { place, origin }: Use<Call>): Condition {
  const { t } = plan;
  const test = (): T.Expression => place.node.arguments[0] as T.Expression;
  const node = unwrap(test());
  if (isBoolean(node) || (TESTS_TRUTHINESS.has(origin.module ?? '') && isDiscarded(place))) {
    return { test, value: (passed) => t.booleanLiteral(passed) };
  }
  if (literalOf(node) || readOf(plan.references.scan, node)?.binding) {
    return { test, value: () => t.cloneNode(unwrap(test()) as T.Expression) };
  }
  // It is read straight after it is set, so all calls in a function can share it.
  const name = plan.declare(enclosingBody(t, place), 'condition', (id) =>
    t.variableDeclaration('var', [t.variableDeclarator(t.identifier(id))]),
  );
  return {
    test: () => t.assignmentExpression('=', t.identifier(name), test()),
    value: () => t.identifier(name),
  };
}

function isBoolean(wrapped: T.Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === 'LogicalExpression') return isBoolean(node.left) && isBoolean(node.right);
  if (node.type === 'BinaryExpression') return COMPARISONS.has(node.operator);
  return node.type === 'BooleanLiteral' || (node.type === 'UnaryExpression' && node.operator === '!');
}

const enclosingBody = (t: Types, place: Place): Place<T.Program | T.BlockStatement> =>
  closest(
    place,
    ({ node, parent }) => !parent || (node.type === 'BlockStatement' && t.isFunction(parent.node)),
  ) as Place<T.Program | T.BlockStatement>;

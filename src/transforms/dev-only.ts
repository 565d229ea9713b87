// warning(ok, message)  ->  if (dev) warning(ok, message)
import type * as T from '@babel/types';
import { isResultUsed, type Result } from '../engine/analysis/destinations';
import type { Origin } from '../engine/analysis/origins';
import type { Plan } from '../engine/plan';
import type { Use } from '../engine/references';
import { calleeName, statementOf, type Call } from '../ast/syntax';
import { literal } from '../ast/values';
import { callsOf, takesCondition } from './shared/conventions';
import { reportSideEffects } from './shared/side-effects';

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

const NODE_MODULES = /^((node:)?assert(\/strict)?|power-assert)$/;

// Not here: AssertionError, Assert, CallTracker and power-assert's customize, which assert nothing.
const NODE_ASSERTIONS = new Set([
  'deepEqual',
  'deepStrictEqual',
  'doesNotMatch',
  'doesNotReject',
  'doesNotThrow',
  'equal',
  'fail',
  'ifError',
  'match',
  'notDeepEqual',
  'notDeepStrictEqual',
  'notEqual',
  'notStrictEqual',
  'ok',
  'partialDeepStrictEqual',
  'rejects',
  'strictEqual',
  'throws',
]);

const DEVLOP_ASSERTIONS = new Set(['equal', 'ok', 'unreachable']);

/** Whether the members after `assert` name an assertion, as in `assert`, `assert.ok` and `assert.strict.equal`. */
function isNodeAssertion(path: readonly string[]): boolean {
  const [name, ...rest] = path.filter((key) => key !== 'default' && key !== 'strict');
  return name === undefined || (rest.length === 0 && NODE_ASSERTIONS.has(name));
}

const exportOf = ({ path }: Origin): string => path.filter((key) => key !== 'default').join('.');

function isAssertion(origin: Origin): boolean {
  const { module, via, path } = origin;
  if (via === 'global')
    return path[0] === 'assert' ? isNodeAssertion(path.slice(1)) : path.join() === 'console,assert';
  if (module === 'devlop') return DEVLOP_ASSERTIONS.has(exportOf(origin));
  if (module === 'assertie') return /^assert\w*$/.test(exportOf(origin));
  return NODE_MODULES.test(module ?? '') && isNodeAssertion(path);
}

export function guardAssertions(plan: Plan): void {
  if (!plan.settings.assert) return;
  for (const use of plan.references.calls(isAssertion))
    guard(plan, use, /^(rejects|doesNotReject)$/.test(use.origin.path.at(-1) ?? '') ? 'promise' : 'nothing');
  const isDeprecate = (origin: Origin): boolean =>
    origin.module === 'devlop' && exportOf(origin) === 'deprecate';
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
  const statement = statementOf(place);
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

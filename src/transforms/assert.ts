// assert(ok)  ->  if (dev) assert(ok)
import type * as T from '@babel/types';
import type { Call } from '../ast/syntax';
import type { Origin } from '../engine/analysis/origins';
import { Plan } from '../engine/plan';
import type { Use } from '../engine/references';
import { claimDevCall, guardCall, withoutComments } from './shared/guard';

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
  const runs = plan.settings.assert === 'remove' ? false : plan.knownDev;
  for (const use of plan.references.calls(isAssertion))
    guardCall(
      plan,
      use,
      /^(rejects|doesNotReject)$/.test(use.origin.path.at(-1) ?? '') ? 'promise' : 'nothing',
      runs,
    );
  const isDeprecate = (origin: Origin): boolean =>
    origin.module === 'devlop' && exportOf(origin) === 'deprecate';
  for (const use of plan.references.calls(isDeprecate)) unwrapDeprecate(plan, use, runs);
}

/** `deprecate(fn, message)` gives `fn`. */
function unwrapDeprecate(plan: Plan, use: Use<Call>, runs: boolean | undefined): void {
  const { t } = plan;
  const call = use.place.node;
  const [first, ...others] = call.arguments;
  if (!t.isExpression(first) || !claimDevCall(plan, use, others, runs)) return;
  const dev = runs === false ? undefined : plan.devAt(use.place);
  plan.replace(use.place, () => {
    const fn = call.arguments[0] as T.Expression;
    return dev ? t.conditionalExpression(dev(), withoutComments(t.cloneNode(call)), fn) : fn;
  });
}

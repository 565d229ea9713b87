// The functions that `assert: true` makes development-only.
import type { Origin } from '../analysis/origins';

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

export function isAssertion(origin: Origin): boolean {
  const { module, via, path } = origin;
  if (via === 'global')
    return path[0] === 'assert' ? isNodeAssertion(path.slice(1)) : path.join() === 'console,assert';
  if (module === 'devlop') return DEVLOP_ASSERTIONS.has(exportOf(origin));
  if (module === 'assertie') return /^assert\w*$/.test(exportOf(origin));
  return NODE_MODULES.test(module ?? '') && isNodeAssertion(path);
}

export const returnsPromise = ({ path }: Origin): boolean =>
  path.at(-1) === 'rejects' || path.at(-1) === 'doesNotReject';

export const isDeprecate = (origin: Origin): boolean =>
  origin.module === 'devlop' && exportOf(origin) === 'deprecate';

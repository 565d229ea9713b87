// The property: a program does the same as written, with real flag values, and compiled with `prune`.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import vm from 'node:vm';
import { compile, FLAGS } from '../support/compile.mjs';
import { writeProgram } from './programs.mjs';

const DEFINE = { MODE: 'web', LEVEL: 0, NOTHING: null, Flags: { cart: { on: true } } };
const OPTIONS = [false, true, "process.env.NODE_ENV !== 'production'"].map((dev) => ({
  ...FLAGS,
  dev,
  define: DEFINE,
  prune: true,
}));

// Each read of a defined object makes a new one.
const Flags = Object.defineProperty({}, 'cart', { get: () => ({ ...DEFINE.Flags.cart }) });

// A function's text may change.
const realm = vm.createContext();
vm.runInContext("Function.prototype.toString = () => 'function'", realm);

function show(value, depth = 0) {
  if (typeof value === 'function') return `function ${value.name.replace(/^_process\d*$/, 'process')}`;
  if (typeof value !== 'object' || value === null) return `${typeof value} ${value}`;
  if (value.stack) return value.name;
  if (value.isSpy || depth > 2) return 'object';
  return `{${Object.entries(value).map(([key, item]) => `${key}: ${show(item, depth + 1)}`)}}`;
}

/** The names that a program may use without declaring them. Each logs what is done to it. */
function surroundings(trace, isDev) {
  let fuel = 60;
  let calls = 0;
  const log = (...values) => (trace.push(values.map((value) => show(value)).join()), values.at(-1));
  const spend = () => {
    if (fuel-- <= 0) throw new RangeError('out of fuel');
  };
  const attempt = (fn) => {
    try {
      spend();
      return log('gave', fn());
    } catch (error) {
      log('threw', error);
    }
  };
  function method() {
    return log('method', this?.isSpy);
  }
  const spy = Object.defineProperty({ isSpy: true, method }, 'value', { get: () => log('get') });
  // `prune` takes it that an import which a class extends is a class.
  const tool = Object.assign(function tool() {}, { isSpy: true, method, value: method });
  const isEnabled = (name) => (name === 'dyn' ? log('asked', calls++ % 2 === 0) : name === 'on');
  return {
    ...{ log, spend, attempt, spy, a: 'global a', b: 0, c: null, d: 1 },
    process: Object.freeze({ env: Object.freeze({ NODE_ENV: isDev ? 'development' : 'production' }) }),
    require: (id) => (id === 'flags' ? { isEnabled } : tool),
    invariant: (ok) => ok || log('failed', ok) || (() => assert.fail())(),
    warning: (...args) => void log('warning', ...args),
  };
}

function traceOf(code, isDev, globals) {
  const trace = [];
  const script = code
    .replace(/^import (.+) from ('\w+');/gm, "'use strict'; const $1 = require($2);")
    .replace(/^export \{\};/m, '');
  const isModule = /^(import|export) /m.test(code);
  const names = { ...surroundings(trace, isDev), ...globals };
  const body = `return function () {${isModule ? "'use strict';" : ''}${script}\n}`;
  const program = vm.compileFunction(body, Object.keys(names), { parsingContext: realm });
  try {
    program(...Object.values(names))();
  } catch (error) {
    trace.push(`ended by ${show(error)}`);
  }
  return trace;
}

/** Counts what the runs came to, so that a generator which proves nothing shows. */
export const tally = { programs: 0, invalid: 0, pruned: 0, events: 0 };

export function checkProgram(code, variant) {
  const options = OPTIONS[variant];
  const isDev = options.dev === true;
  let expected;
  try {
    const guarded = code.replaceAll('warning(', '__DEV__ && warning(');
    expected = traceOf(guarded, isDev, { ...DEFINE, Flags, __DEV__: isDev });
  } catch (error) {
    if (error.name !== 'SyntaxError') throw error;
    tally.invalid++;
    fc.pre(false);
  }
  // Babel's own scopes are wrong about a function in a block outside strict mode.
  const checksScopes = /^(import|'use strict')/.test(code);
  const output = compile(code, options, { caller: { name: 'flagfold' }, checksScopes });
  tally.programs++;
  tally.events += expected.length;
  if (output.split('log(').length < code.split('log(').length) tally.pruned++;
  assert.deepEqual(traceOf(output, isDev, {}), expected, `The output behaves differently:\n${output}`);
}

const programs = fc
  .array(fc.nat(5039), { maxLength: 500, size: 'max' })
  .map((choices) => writeProgram(choices));

export const sameTrace = fc.property(programs, fc.nat(OPTIONS.length - 1), checkProgram);

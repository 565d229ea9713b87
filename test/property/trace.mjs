// Runs a generated program, and gives all that it did.
import { transformSync } from 'esbuild';
import assert from 'node:assert/strict';
import vm from 'node:vm';
import ts from 'typescript';
import { TYPED } from './programs.mjs';

// A function's text may change.
const realm = vm.createContext();
const textless = vm.runInContext("Function.prototype.toString = () => 'function'; Function.prototype", realm);

function show(value, depth = 0) {
  if (typeof value === 'function') return `function ${value.name}`;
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
  // A class that extends one of these inherits its `toString`.
  for (const parent of [method, tool]) Object.setPrototypeOf(parent, textless);
  const isEnabled = (name) => (name === 'dyn' ? log('asked', calls++ % 2 === 0) : name === 'on');
  return {
    ...{ log, spend, attempt, spy, a: 'global a', b: 0, c: null, d: 1 },
    process: Object.freeze({ env: Object.freeze({ NODE_ENV: isDev ? 'development' : 'production' }) }),
    require: (id) => (id === 'flags' ? { isEnabled } : tool),
    invariant: (ok) => ok || log('failed', ok) || assert.fail(),
    ENV: Object.freeze({ other: 'other' }),
    warning: (...args) => void log('warning', ...args),
  };
}

const STRIP_TYPES = { compilerOptions: { target: 'esnext', module: 'preserve', verbatimModuleSyntax: true } };

function withoutTypes(code) {
  // tsc reads `a as any ? -b : c`, as Babel prints it, as a nullable type.
  const plain = code.replace(/ (as any|satisfies unknown)/g, '');
  const { outputText, diagnostics } = ts.transpileModule(plain, { ...STRIP_TYPES, reportDiagnostics: true });
  // It also takes `case () => ({}): let …` for an arrow with a return type. esbuild reads that rightly.
  return diagnostics.length === 0
    ? outputText
    : transformSync(plain, { loader: 'ts', tsconfigRaw: STRIP_TYPES }).code;
}

export function traceOf(code, isDev, globals) {
  const trace = [];
  const script = (code.startsWith(TYPED.trim()) ? withoutTypes(code) : code)
    .replace(/^import (.+) from (['"]\w+['"]);?/gm, "'use strict'; const $1 = require($2);")
    .replace(/^export \{\};?/m, '');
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

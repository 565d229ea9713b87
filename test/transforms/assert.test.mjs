import nodeAssert from 'node:assert';
import { describe, expect, test } from 'vitest';
import * as devlop from '../../node_modules/devlop/lib/development.js';
import { require } from '../support/babel.mjs';
import { testAfterEachCompiler, testCases } from '../support/cases.mjs';
import { compile } from '../support/compile.mjs';

const STRIP = { assert: true, dev: false };
const RAN = ['ran'];
const gone = { lacks: ['assert'] };

describe('assert, with dev: false', () => {
  testAfterEachCompiler('the calls and the import go', STRIP, [
    "import assert from 'assert'; import * as all from 'node:assert'; assert(log(1)); all.equal(1, 2); log('ran')",
    RAN,
    { lacks: ['assert', '__import', 'interop', 'tslib'] },
  ]);
  testCases(STRIP, '', {
    'any local name': [
      "import must, { equal as eq } from 'node:assert/strict'; must(0); eq(1, 2); log('ran')",
      RAN,
      gone,
    ],
    strict: ["const a = 'ran', s = require('assert').strict; s.ok(0); s(0); log(a)", RAN, gone],
    'strict by name': ["import { strict } from 'assert'; strict.match('a', /b/); log('ran')", RAN, gone],
    'a destructured require': [
      "const { ok, fail } = require('assert'); ok(0); fail(); log('ran')",
      RAN,
      gone,
    ],
    globals: ["assert(0); assert.ok(0); console.assert(0); log('ran')", RAN, gone],
    awaited: ["import a from 'assert'; (async () => { await a.rejects(log(1)); log('ran') })()", RAN, gone],
    'a promise that is used': [
      "import a from 'assert'; a.rejects(Promise.reject()).then(() => log('ran'))",
      RAN,
      { has: ['rejects'] },
    ],
    'an import that is still used': [
      "import a from 'assert'; a(0); log(typeof a.AssertionError)",
      ['function'],
    ],
    'an import that was never used': ["import a from 'assert'; console.assert(0)", [], { has: ["'assert'"] }],
    'a local': ['const assert = log; assert(1)', ['1']],
    'an import of another module': ["import { a as assert } from 'm'; assert(1)", ['loaded m', 'm a 1']],
    devlop: [
      "import { ok, deprecate } from 'devlop'; ok(0); deprecate(log, 'use two')('ran')",
      RAN,
      { lacks: ['devlop', 'use two'] },
    ],
    assertie: [
      "import { assertType, assertNull } from 'assertie'; assertType(1, 'string'); assertNull(1)",
      [],
      gone,
    ],
    'off by default': [
      "import a from 'assert'; a(0)",
      ['assertion failed'],
      { options: { assert: undefined } },
    ],
  });
});

describe('assert, in a library', () => {
  testAfterEachCompiler('the calls are guarded', { assert: true }, [
    "import { ok } from 'assert'; ok(0, 'no cart'); log('ran')",
    { dev: ['assertion failed'], prod: RAN },
    { unshipped: ['no cart'] },
  ]);
  testCases({ assert: true }, '', {
    deprecate: [
      "import { deprecate } from 'devlop'; deprecate(log, 'use two')('ran')",
      { dev: ['use two', 'ran'], prod: RAN },
      { modules: { devlop: { deprecate: (fn, text) => (fn(text), fn) } }, unshipped: ['use two'] },
    ],
  });
});

describe.each([
  ['node:assert', nodeAssert],
  ['node:assert/strict', nodeAssert.strict],
  ['power-assert', require('power-assert')],
  ['devlop', devlop],
])('the real exports of %s', (module, exported) => {
  const assertsNothing = (name) => /^[A-Z]|^(customize|_capt|_expr)$/.test(name);
  const names = Object.keys(exported).filter((name) => typeof exported[name] === 'function');
  test.each(names)('%s', (name) => {
    const output = compile(`import * as m from '${module}'; m.${name}(a, b);`, STRIP);
    expect(output.includes(module)).toBe(assertsNothing(name));
  });
});

describe.each([undefined, true, '__DEV__'])('assert: "remove", with dev: %s', (dev) => {
  testCases({ assert: 'remove', dev }, '', {
    'the calls and the import go': ["import assert from 'assert'; assert(log(1)); log('ran')", RAN, gone],
    'deprecate goes': [
      "import { deprecate } from 'devlop'; deprecate(log, 'Old')('ran')",
      RAN,
      { lacks: ['devlop'] },
    ],
  });
});

test('assert: "remove" leaves __DEV__ and warnings to dev', () => {
  const code = "log(__DEV__); warning(a > b, 'Slow');";
  expect(compile(code, { assert: 'remove' })).toBe(compile(code, {}));
});

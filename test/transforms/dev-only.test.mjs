import { afterEach, describe, expect, test, vi } from 'vitest';
import { testAfterEachCompiler, testCases } from '../support/cases.mjs';
import { compile } from '../support/compile.mjs';

const STRIP = { assert: true, dev: false };
const RAN = ['ran'];

describe('devOnly', () => {
  const DEV = { dev: ['loaded m', 'm a 1'], prod: ['loaded m'] };
  const only = (...devOnly) => ({ options: { devOnly } });
  testAfterEachCompiler('a hook leaves nothing', { dev: false, devOnly: ['useDevOnlyEffect'] }, [
    "import { useDevOnlyEffect } from './hook'; useDevOnlyEffect(() => log('effect'), [4242]); log('ran')",
    RAN,
    { lacks: ['effect', '4242', './hook'] },
  ]);
  testCases({}, '', {
    'a dotted name': [
      "console.debug(1); console.warn('kept')",
      { dev: ['debug 1', 'kept'], prod: ['kept'] },
      only('console.debug'),
    ],
    'a target': ["import { a as x } from 'm'; x(1)", DEV, only({ module: 'm', name: 'a' })],
    'every export': ["import * as m from 'm'; m.a(1)", DEV, only({ module: 'm', name: '*' })],
    'a top-level declaration': [
      'function trace() { log(1) } trace()',
      { dev: ['1'], prod: [] },
      only('trace'),
    ],
    'an inner declaration': ['{ const trace = (n) => log(n); trace(1) }', ['1'], only('trace')],
    'a result that is used': ["import { a } from 'm'; log(a(1))", [...DEV.dev, '1'], only('a')],
    'a result that is returned': [
      "import { a } from 'm'; const f = () => a(1); log(f())",
      [...DEV.dev, '1'],
      only('a'),
    ],
    'an optional call': ["import { a } from 'm'; a?.(1)", DEV, only('a')],
  });
});

describe('a write in the arguments', () => {
  afterEach(() => vi.restoreAllMocks());
  test.each([
    ['assert(count++)', 1],
    ['assert(a = 1, delete b.c)', 2],
    ['assert.throws(() => { let own = 0; own++ })', 0],
    ['assert(a === 1)', 0],
  ])('%s gets %i warnings', (code, count) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    compile(code, STRIP);
    expect(warn.mock.calls.flat()).toEqual(
      Array(count).fill(expect.stringMatching(/app\.js:1:\d+.*production/)),
    );
  });
});

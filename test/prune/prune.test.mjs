import { describe, expect, test } from 'vitest';
import { preset } from '../support/babel.mjs';
import { testAfterEachCompiler, testCases } from '../support/cases.mjs';
import { compile, FLAGS } from '../support/compile.mjs';

const PRUNE = { ...FLAGS, prune: true, define: { ON: true, OFF: false, TARGET: 'web', NONE: null } };
const LIVE = ['live'];
const dead = { lacks: ['dead'] };
const MODULE = 'export {};\n';

describe('branches', () => {
  testCases(PRUNE, MODULE, {
    if: ["if (OFF) log('dead'); else if (ON) log('live'); else log('dead')", LIVE, { lacks: ['dead', 'if'] }],
    '?: and !': ["log(!ON ? 'dead' : 'live')", LIVE, dead],
    '&& and ||': [
      "OFF && log('dead'); ON || log('dead'); ON && log('live')",
      LIVE,
      { lacks: ['dead', 'true'] },
    ],
    '??': ["log(NONE ?? 'live'); OFF ?? log('dead')", LIVE, dead],
    comparisons: ["const web = 'web'; if (TARGET !== web || typeof ON != 'boolean') log('dead')", [], dead],
    switch: [
      "switch (TARGET) { case 'ios': log('dead'); case 'web': log('live'); case 'tv': log('on'); break; default: log('dead') }",
      ['live', 'on'],
      { lacks: ['dead', 'switch'] },
    ],
    'switch (true)': ["switch (true) { case OFF: log('dead'); break; default: log('live') }", LIVE, dead],
    loops: [
      "while (OFF) log('dead'); for (log('live'); OFF; log('dead')); do log('once'); while (OFF)",
      ['live', 'once'],
      { lacks: ['dead', 'while'] },
    ],
    'a constant': ["function f() { if (fresh) log('dead') } const fresh = OFF; f()", [], dead],
    'an early exit': ["function f() { if (!OFF) return; require('dead') } f()", [], dead],
    'a right side that decides': ["if (log('live') && OFF) log('dead')", LIVE, dead],
    JSX: [
      "import Beta from './dead'; log(<p>{OFF && <Beta />}{ON ? 'live' : 'dead'}</p>)",
      ['["p","live"]'],
      { ...dead, file: 'a.jsx' },
    ],
    'NODE_ENV from define': [
      "if (process.env.NODE_ENV !== 'production' || __DEV__) log('dead')",
      [],
      { ...dead, options: { define: { 'process.env.NODE_ENV': 'production' } } },
    ],
  });
});

describe('what must not change', () => {
  testCases(PRUNE, MODULE, {
    'a hoisted var': ['const tier = 1; (() => { if (OFF) { var tier = 3 } log(tier) })()', ['undefined']],
    'a hoisted function': [
      "(() => { if (ON) return tag(); log('dead'); function tag() { log('live') } })()",
      LIVE,
      dead,
    ],
    'an unreached let': [
      'let a = 1; (() => { if (ON) return a; let a })()',
      [expect.stringContaining('threw')],
    ],
    'block scope': ['const w = 1; if (ON) { const w = 2; log(w) } log(w)', ['2', '1']],
    'a falsy left side': ['for (const n of [0, 5]) log(n && ON)', ['0', 'true']],
    "a callee's this": ['const o = { m() { return this === o } }; log((ON && o.m)())', ['false']],
    "a function's name": ['const f = ON && (() => {}); log(f.name.length)', ['0']],
    delete: ['const o = { a: 1 }; delete (ON && o.a); log(o)', ['{"a":1}']],
    'an initialiser with effects': ["const socket = log('live'); if (OFF) socket.send()", LIVE],
    'a getter': ["const o = { get a() { log('live') } }; const { a } = o; if (OFF) a()", LIVE],
    patterns: [
      'const [lo, hi] = [1, 9], { a, ...rest } = { a: 1, b: 2 }; if (OFF) log(lo, a); log(hi, rest)',
      ['9 {"b":2}'],
    ],
    'a variable read before it is set': ['log(early ? 1 : 2); var early = ON;', ['2']],
    'a break in do-while': ["for (const n of [1]) { do { break } while (OFF); log('live') }", LIVE],
    'what no flag decides': [
      "import idle from 'm'; function unused() {} if (false) log('theirs'); log(ON)",
      ['loaded m', 'true'],
      { has: ['idle', 'unused', 'theirs'] },
    ],
    'an export': ['export const helper = () => 1; if (OFF) helper()', ['exports helper']],
    comments: [
      '// before\nif (OFF) { log(1) /* dead */ }\n// after\nlog(2)',
      ['2'],
      { ...dead, has: ['before', 'after'] },
    ],
  });
  testCases(PRUNE, '', {
    'a string that would become a directive': [
      "(function () { if (OFF) log(); 'use strict'; log(this === undefined) })()",
      ['false'],
    ],
    "a block's function outside strict mode": [
      'var f = 1; (() => { if (OFF) { function f() {} } log(f) })()',
      ['undefined'],
    ],
    'a name that eval may read': ["const a = 1; if (OFF) log(a); eval('log(a)'); module.id", ['1']],
  });
});

describe('what only dead code used', () => {
  testAfterEachCompiler('helpers and imports', PRUNE, [
    `import { isEnabled } from 'flags'; import old from './old'; import './shim'; import { a, b } from 'm';
     function helper() { return again(old(), b) } function again() { return helper() }
     if (isEnabled('off')) helper(); a()`,
    ['loaded ./shim', 'loaded m', 'm a'],
    { lacks: ['helper', 'again', './old', "'flags'", '"flags"'] },
  ]);
  testAfterEachCompiler('keepImports', { ...PRUNE, prune: { keepImports: ['./src/old'] } }, [
    "import old from './old'; if (OFF) old()",
    ['loaded ./old'],
  ]);
  testCases(PRUNE, MODULE, {
    'classes and marked calls': [
      'class Dead {} const dead = /*#__PURE__*/ log(Dead); if (OFF) dead',
      [],
      { lacks: ['ead'] },
    ],
  });

  test('the file stays a module', () => {
    expect(compile("import a from 'm'; if (OFF) a()", PRUNE)).toBe('export {};');
  });

  test('the import that JSX needs stays', () => {
    const code = "import React from 'react'; if (OFF) React.useId(); export default <p />";
    const presets = [preset('react', { runtime: 'classic' })];
    expect(compile(code, PRUNE, { file: 'a.jsx', presets })).toMatch(/import React[^]*React\.createElement/);
  });
});

import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.mjs';
import { compile } from '../support/compile.mjs';

const READS = { dev: ['true'], prod: ['false'] };
const TS = { file: 'a.ts' };

describe('__DEV__', () => {
  testCases({}, '', {
    'a guard': ["if (__DEV__) log('checking')", { dev: ['checking'], prod: [] }, { unshipped: ['checking'] }],
    precedence: [
      'log(!__DEV__, __DEV__ === false, __DEV__ + 1, __DEV__.toString(), typeof __DEV__)',
      { dev: ['false false 2 true boolean'], prod: ['true true 1 false boolean'] },
    ],
    shorthand: ['log(({ __DEV__ }).__DEV__)', READS],
    'keys and labels': [
      '__DEV__: { const o = { __DEV__: 1 }; log(o.__DEV__, o?.__DEV__); break __DEV__ }',
      ['1 1'],
    ],
    'a local': ['((__DEV__) => log(__DEV__))(7)', ['7']],
    'write targets': [
      'const set = (v) => { __DEV__ = v; [__DEV__] = v; ({ __DEV__ } = v); for (__DEV__ of v); }; log(__DEV__)',
      READS,
      { has: ['__DEV__ = v', '[__DEV__] = v'] },
    ],
    'an ambient declaration': ['declare const __DEV__: boolean; log(__DEV__)', READS, TS],
    'a type': [
      'let a: typeof __DEV__ = __DEV__; log(a)',
      READS,
      { ...TS, has: ['typeof __DEV__'], checksScopes: false },
    ],
    JSX: ['log((<p>{__DEV__}{1}</p>).length === 3)', READS, { file: 'a.jsx' }],
    'a name with an escape': [String.raw`log(\u005f_DEV__)`, READS],
    'dev: false': ['log(__DEV__)', ['false'], { options: { dev: false }, lacks: ['process'] }],
    'dev: true': ['log(__DEV__)', ['true'], { options: { dev: true }, lacks: ['process'] }],
    'dev as an expression': [
      'log(!__DEV__)',
      ['false'],
      { options: { dev: 'a || b' }, globals: { a: 0, b: 1 } },
    ],
    "the platform's global": [
      'log(__DEV__)',
      ['7'],
      { options: { dev: '__DEV__' }, globals: { __DEV__: 7 } },
    ],
    'the test env without a global': ['log(__DEV__)', READS, { envName: 'test' }],
    'the test env with a global': [
      'log(__DEV__)',
      ['false'],
      { envName: 'test', globals: { __DEV__: false } },
    ],
  });
});

describe('a local called process', () => {
  const WITH_7 = { dev: ['true 7'], prod: ['false 7'] };
  testCases({}, '', {
    'a parameter': ['((process) => log(__DEV__, process))(7)', WITH_7],
    'in shorthand': ['const { process = 1 } = { process: 7 }; log(__DEV__, ({ process }).process)', WITH_7],
    'declared twice': ['var [process, process = 7] = [1]; log(__DEV__, process)', WITH_7],
    "a block's function": ['{ function process() { return 7 } } log(__DEV__, process())', WITH_7],
    'an export': [
      'export const process = 7, other = 1; log(__DEV__, process)',
      { dev: ['true 7', 'exports other,process'], prod: ['false 7', 'exports other,process'] },
    ],
    'out of the way': ['(() => { const process = () => {}; log(process.name) })(); __DEV__', ['process']],
  });

  test.each([
    'class A { constructor(private process: P) { log(__DEV__) } }',
    'enum A { process = 1, b = +__DEV__ }',
    'namespace A { export const process = __DEV__ }',
  ])('is refused where it names a property: %s', (code) => {
    expect(() => compile(code, {}, TS)).toThrow(/hides the global "process"[^]*> 1 \|/);
  });
});

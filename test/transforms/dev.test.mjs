import { describe, expect, test } from 'vitest';
import { testAfterEachCompiler, testCases } from '../support/cases.mjs';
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

describe('invariant', () => {
  const THROWS = { dev: ['threw no cart'], prod: ['threw no message'] };
  const TINY = { dev: ['threw Invariant failed: no cart'], prod: ['threw Invariant failed'] };
  const unshipped = ['no cart'];

  testAfterEachCompiler('a named import', {}, [
    "import { invariant } from './checks'; invariant(1, 'fine'); invariant(0, 'no cart')",
    THROWS,
    { unshipped },
  ]);
  testAfterEachCompiler('an aliased default', {}, [
    "import must from './invariant'; must(0, 'no cart')",
    THROWS,
    { unshipped },
  ]);
  testAfterEachCompiler('a listed name', { invariant: ['ensure'] }, [
    "import { ensure } from './checks'; ensure(0, 'no cart')",
    THROWS,
    { unshipped },
  ]);

  testCases({}, "import { invariant } from './checks';", {
    'the condition runs once, and the message only on failure': [
      "invariant(log('once'), log('built'))",
      ['once'],
    ],
    'the message is not built in production': [
      "invariant(log(0), log('no cart'))",
      { dev: ['0', 'no cart', 'threw no cart'], prod: ['0', 'threw no message'] },
    ],
    'its value is kept': ["log(invariant(log(7), 'no cart'))", ['7', '7'], { unshipped }],
    'in an expression': [
      "const f = (x) => x ?? invariant(false, 'no cart'); f(2); f()",
      THROWS,
      { unshipped },
    ],
    'it does not take the else': ["if (0) invariant(0, 'no cart'); else log('else')", ['else']],
    'in a default parameter': ["((a = invariant(log(1), 'no cart')) => log(a))()", ['1', '1']],
    'await in the condition': ["(async () => { invariant(await 0, 'no cart') })().catch(fail)", THROWS],
    'spread arguments': ["invariant(...[0, 'no cart'])", ['threw no cart']],
    off: ["invariant(0, 'no cart')", ['threw no cart'], { options: { invariant: false } }],
    'a list replaces the convention': [
      "invariant(0, 'no cart')",
      ['threw no cart'],
      { options: { invariant: ['x'] } },
    ],
    'dev: false': [
      "invariant(0, 'no cart')",
      ['threw no message'],
      { options: { dev: false }, lacks: unshipped },
    ],
  });

  const invariant = (ok, message = 'no message') => ok || expect.fail(message);
  const OWN = 'function invariant(v, m) { if (v === false || v == null) throw new Error(m ?? "no message") }';
  testCases({}, '', {
    'tiny-invariant': ["import must from 'tiny-invariant'; must(0, 'no cart')", TINY, { unshipped }],
    'the invariant package': [
      "const invariant = require('invariant'); try { invariant(0, 'no %s', 'cart') } catch (e) { log(e.message.slice(0, 8)) }",
      { dev: ['no cart'], prod: ['Minified'] },
    ],
    'a global': ["invariant(0, 'no cart')", THROWS, { globals: { invariant } }],
    "the file's own function": [`${OWN} invariant(null, 'no cart')`, ['threw no cart']],
    "the file's own function, listed, still decides what fails": [
      `${OWN} invariant([0][0], 'zero'); invariant(null, 'no cart')`,
      THROWS,
      { options: { invariant: ['invariant'] }, unshipped },
    ],
    'a parameter': ["((invariant) => invariant(1, 'seen'))(log)", ['1 seen']],
  });
});

describe('warning', () => {
  testAfterEachCompiler('the whole call', {}, [
    "import { warning } from './checks'; warning(log('tested'), 'slow')",
    { dev: ['tested', 'warning tested slow'], prod: [] },
    { unshipped: ['slow'] },
  ]);
  testCases({}, "import { warning } from './checks';", {
    'a toast': ["warning('Disk full'); warning(String(1))", ['warning Disk full', 'warning 1']],
    'a toast with options': ["warning('Disk full', {})", ['warning Disk full {}']],
    'a toast, listed': [
      "warning('Disk')",
      { dev: ['warning Disk'], prod: [] },
      { options: { warning: ['warning'] } },
    ],
    'it does not take the else': ["if (0) warning(0, 'slow'); else log('else')", ['else']],
    'a result that is used': ["log(warning(0, 'slow').length)", ['warning 0 slow', '4']],
    "an arrow's body": ["[0].forEach((n) => warning(n, 'slow'))", { dev: ['warning 0 slow'], prod: [] }],
    'dev: false': [
      "if (log(0)) warning(0, 'slow'); else log('else')",
      ['0', 'else'],
      { options: { dev: false }, lacks: ['slow', 'checks', 'process'] },
    ],
    off: ["warning(0, 'slow')", ['warning 0 slow'], { options: { warning: false } }],
  });
  testCases({}, '', {
    'tiny-warning': ["import w from 'tiny-warning'; w(0, 'slow')", { dev: ['Warning: slow'], prod: [] }],
    'a parameter': ['((warning) => warning(1, 2))(log)', ['1 2']],
  });
});

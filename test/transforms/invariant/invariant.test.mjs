import { describe, expect } from 'vitest';
import { testAfterEachCompiler, testCases } from '../../support/cases.mjs';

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

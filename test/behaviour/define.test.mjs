import { describe } from 'vitest';
import { testCases } from '../support/cases.mjs';
import { FEATURES } from '../support/compile.mjs';

const define = {
  VERSION: '1.2',
  SSR: false,
  TEXT: '"); log("code\u2028</script>',
  'process.env.PORT': -80,
  'import.meta.env.REGION': 'eu',
  Flags: { cart: { enabled: true, note: 'unshipped' }, list: ['a', 'b'] },
  __FEATURE_API__: { $expression: 'consumer.api || 0' },
  NEW: { $flag: 'off' },
  Odd: JSON.parse('{ "__proto__": 1 }'),
};

describe('define', () => {
  testCases({ define, features: FEATURES }, '', {
    'values are values': ['log(VERSION, SSR, typeof SSR, NEW)', ['1.2 false boolean false']],
    'text stays text': ['log(TEXT)', [define.TEXT]],
    'a negative number': [
      'log(1 - process.env.PORT, process.env.PORT ** 2, process.env.PORT.toFixed())',
      ['81 6400 -80'],
    ],
    'any spelling of a path': ["log(process['env']?.PORT)", ['-80']],
    'import.meta': ['log(import.meta.env.REGION)', ['eu']],
    destructuring: ['const { PORT } = process.env; log(PORT)', ['-80']],
    'only the part that is read': [
      'log(Flags.cart.enabled, Flags.list[1])',
      ['true b'],
      { lacks: ['unshipped'] },
    ],
    'only the part that is destructured': [
      'const { list } = Flags; log(list)',
      ['["a","b"]'],
      { lacks: ['unshipped'] },
    ],
    'a computed key': ["log(((key) => Flags[key].enabled)('cart'))", ['true']],
    'a missing member': ['log(Flags.cart.other)', ['undefined']],
    'an inherited method': ["log(Flags.list.includes('a'))", ['true']],
    'a key called __proto__': ['log(Object.keys(Odd))', ['["__proto__"]']],
    'at the start of a statement': ['Flags.cart; (() => Flags.cart)(); VERSION; log(1)', ['1']],
    'a local': ['((SSR) => log(SSR))(1)', ['1']],
    shorthand: ['log({ SSR })', ['{"SSR":false}']],
    'a write': ["process.env.PORT = 1; log(process.env['PO' + String('RT')])", ['1']],
    "the consumer's global": [
      '((consumer) => log(!__FEATURE_API__, consumer))(1)',
      ['false 1'],
      { globals: { consumer: { api: true } } },
    ],
    'it applies to what dev inserts': [
      'log(__DEV__)',
      ['false'],
      { options: { define: { 'process.env.NODE_ENV': 'production' } }, lacks: ['process'] },
    ],
  });
});

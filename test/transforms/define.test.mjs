import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.mjs';
import { compile, FEATURES } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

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
    'any syntax for a path': ["log(process['env']?.PORT)", ['-80']],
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

describe('every way to read a path', () => {
  const options = { define: { 'process.env.PORT': 80, 'import.meta.env.REGION': 'eu' } };
  const GONE = { lacks: ['process', 'import.meta'], globals: { process: undefined } };
  testCases(options, '', {
    'a declaration with a default': ['const { PORT = 1 } = process.env; log(PORT)', ['80'], GONE],
    'a nested pattern': ['const { env: { PORT: port } } = process; log(port)', ['80'], GONE],
    'an assignment': ['let PORT; ({ PORT } = process.env); log(PORT)', ['80'], GONE],
    'a parameter': ['(({ PORT } = process.env) => log(PORT))()', ['80'], GONE],
    'an export': ['export const { REGION } = import.meta.env; log(REGION)', ['eu', 'exports REGION'], GONE],
    'an alias': ['const env = process.env; log(env.PORT); export {}', ['80'], GONE],
    globalThis: ['log(globalThis.process.env.PORT)', ['80'], GONE],
    'an import of node:process': ["import process from 'node:process'; log(process.env.PORT)", ['80'], GONE],
    'a named import of it': ["import { env } from 'node:process'; log(env.PORT)", ['80'], GONE],
    'beside a member that is not defined': [
      'const { PORT, NODE_ENV } = process.env; log(PORT, NODE_ENV)',
      { dev: ['80 development'], prod: ['80 production'] },
    ],
    'globalThis.__DEV__': ['log(globalThis.__DEV__)', { dev: ['true'], prod: ['false'] }],
  });
});

describe('an object define', () => {
  testCases({ define: { App: { a: 1, deep: { b: 2 } }, 'App.deep.c': 3 } }, '', {
    'takes in a dotted one': [
      'log(App, App.deep, App.deep.c)',
      ['{"a":1,"deep":{"b":2,"c":3}} {"b":2,"c":3} 3'],
    ],
    'takes it in for a pattern too': ['const { deep } = App; log(deep.c)', ['3']],
    'may be written to where the global is missing': ['App.a = 5; log(App.deep.b)', ['2']],
  });
});

describe('names that are no plain reads', () => {
  const TS = { file: 'a.ts', checksScopes: false };
  testCases({ define: { SSR: false, Tag: 'div', View: { $expression: 'String' } } }, '', {
    'a JSX tag': ['log(<Tag />, <View />)', ['["div"] ["String"]'], { file: 'a.jsx' }],
    "a merged namespace's member": [
      'namespace N { export const SSR = 1 } namespace N { log(SSR) }',
      ['1'],
      TS,
    ],
    "a merged enum's member": ['enum E { SSR = 1 } enum E { B = SSR + 1 } log(E.B)', ['2'], TS],
  });
});

describe('an alias whose reads are all replaced does not read the global', () => {
  const BROWSER = { globals: { process: undefined } };
  const READ = 'log(env.PORT)';
  const OPTIONS = { define, features: FEATURES };
  testCases(OPTIONS, '', {
    'in a module': [`const env = process.env; ${READ};\nexport {}`, ['-80'], BROWSER],
    "in a page's script": [`const env = process.env; ${READ}`, ['-80'], BROWSER],
    'in a pattern': [`const { env } = process; ${READ}`, ['-80'], BROWSER],
    'through another alias': [`const node = process, env = node.env; ${READ}`, ['-80'], BROWSER],
    'where a type names it': [
      `const env = process.env; export type Env = typeof env; ${READ}`,
      ['-80'],
      { ...BROWSER, file: 'a.ts' },
    ],
  });

  test("but a page's other scripts still see its value", async () => {
    const output = compile(`const env = process.env; ${READ};`, OPTIONS);
    expect(await run(`${output} log(env.NODE_ENV)`)).toEqual(['-80', 'production']);
  });
});

test('a value may be undefined, as an environment variable that is not set is', async () => {
  const define = { KEY: undefined, 'process.env.REGION': undefined, App: { id: undefined } };
  const code =
    "const { REGION = 'eu' } = process.env; log(KEY === undefined, REGION, 'id' in App, App.id ?? 1);";
  expect(await run(compile(code, { define }))).toEqual(await run("log(true, 'eu', true, 1);"));
});

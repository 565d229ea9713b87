// A library's own helper, thrown errors, and worklets.
import { buildSync } from 'esbuild';
import path from 'node:path';
import vm from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { testAfterEachCompiler, testCases } from '../../support/cases.mjs';
import { compile } from '../../support/compile.mjs';
import { makeFolder, writeFiles } from '../../support/folders.mjs';
import { run } from '../../support/run.mjs';

const CODED = 'Minified error #E1gesmvbt ["7"]';
const FAILS = 'invariant(0, `No cart for ${id}`)';
const format = (code, ...values) => `shop/${code}?${values}`;
const OWN = { module: 'format', name: 'format' };
const modules = { format: { format, errors: { format } } };

describe("the library's own helper", () => {
  const logs = { dev: ['threw No cart for 7'], prod: ['threw shop/E1gesmvbt?7'] };
  const options = { errorCodes: { helper: OWN, url: 'https://example.com' } };
  const more = { modules, unshipped: ['No cart'], lacks: ['flagfold', 'Minified', 'example.com'] };
  const alone = { ...more, lacks: [...more.lacks, 'failWith'] };
  const declared = (body) =>
    `export {}; const id = 7; function invariant(ok, message) { if (!ok) ${body} } ${FAILS}`;
  const listed = { options: { invariant: ['invariant'] } };

  testCases(options, '', {
    'is imported': [`import invariant from 'invariant'; const id = 7; ${FAILS}`, logs, alone],
    'is required': [`const invariant = require('invariant'), id = 7; ${FAILS}`, logs, alone],
    'may be a member of an export': [
      `import invariant from 'invariant'; const id = 7; ${FAILS}`,
      logs,
      { ...alone, options: { errorCodes: { helper: { module: 'format', name: 'errors.format' } } } },
    ],
    'may be a CommonJS module itself': [
      `const invariant = require('invariant'), id = 7; ${FAILS}`,
      logs,
      { ...alone, modules: { format }, options: { errorCodes: { helper: { module: 'format' } } } },
    ],
    'is all that a function needs which passes its message on': [
      declared("throw new Error(message || 'Failed')"),
      logs,
      { ...alone, ...listed },
    ],
    'reaches the error where a function drops its message': [
      declared("throw new Error(process.env.NODE_ENV === 'production' ? 'Failed' : message)"),
      logs,
      { ...more, ...listed },
    ],
    "reaches tiny-invariant's error": [
      `import invariant from 'tiny-invariant'; const id = 7; ${FAILS}`,
      { ...logs, dev: ['threw Invariant failed: No cart for 7'] },
      more,
    ],
    'keeps its message in a second compile for production': [
      `import invariant from 'invariant'; const id = 7; ${FAILS}`,
      logs.prod,
      { ...alone, options: { dev: false } },
    ],
  });

  const SOURCES = {
    'package.json': {},
    'errors/codes.json': { 17: 'No cart' },
    'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'build' } },
    'src/format.ts': 'export const format = (code: unknown) => `source ${typeof code} ${code}`;',
    'build/format.js': 'export const format = (code) => `compiled ${typeof code} ${code}`;',
  };
  const relative = (module = './src/format') => ({
    dev: false,
    errorCodes: { helper: { module, name: 'format' }, constructors: ['Error'] },
  });
  const THROWS = "export {}; throw new Error('No cart');";

  test.each([
    ['src/deep/cart.js', 'source number 17'],
    ['build/deep/cart.js', 'compiled number 17'],
  ])('is reached from %s', (file, message) => {
    const cwd = makeFolder(SOURCES);
    writeFiles(cwd, { [file]: compile(THROWS, relative(), { cwd, file }) });
    const { outputFiles } = buildSync({ entryPoints: [path.join(cwd, file)], bundle: true, write: false });
    expect(() => vm.runInNewContext(outputFiles[0].text)).toThrow(message);
  });

  test('must have a name that code can use', () => {
    expect(() => compile('', { errorCodes: { helper: { module: 'format', name: 'a b' } } })).toThrow(
      'errorCodes.helper.name: "a b" is not a name',
    );
  });

  test('is not imported into its own file', () => {
    expect(compile(THROWS, relative(), { cwd: makeFolder(SOURCES), file: 'src/format.ts' })).not.toContain(
      'import',
    );
  });

  test('is reported where it leads to no file', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    compile(THROWS, relative('./src/fromat'), { cwd: makeFolder(SOURCES) });
    expect(warn.mock.calls.join()).toContain('"./src/fromat" cannot be resolved');
    warn.mockRestore();
  });
});

test('a file that uses the shared helpers holds the URL once', async () => {
  const code = `import invariant from 'tiny-invariant'; const id = 7; invariant(id, 'No id'); ${FAILS}`;
  const output = compile(code, { errorCodes: { helper: 'shared', url: '/JSON' } });
  expect(output.match(/See \/JSON/g)).toHaveLength(1);
  expect(await run(output)).toEqual([`threw ${CODED} See /JSON`]);
});

describe('a thrown error', () => {
  const options = {
    errorCodes: { constructors: ['Error', 'TypeError', { module: 'errors', name: 'CartError' }] },
  };
  const logs = { dev: ['threw No cart for 7'], prod: [`threw ${CODED}`] };
  const unshipped = ['No cart'];
  const THROWS = 'throw new Error(`No cart for ${id}`)';
  const stays = (code, more) => [code, ['threw No cart'], { lacks: ['Minified'], ...more }];
  const errors = { modules: { errors: { CartError: RangeError, Error: RangeError } } };

  testCases(options, 'export {}; const id = 7;\n', {
    'gets a code': [THROWS, logs, { unshipped }],
    'gets one without "new"': ["throw Error('No cart for ' + id)", logs, { unshipped }],
    'gets one on either side of a condition': [
      "throw id ? new Error(`No cart for ${id}`) : new Error('No cart')",
      logs,
      { unshipped },
    ],
    'gets one as a target': [
      "import * as errors from 'errors'; throw new errors.CartError(`No cart for ${id}`)",
      logs,
      { unshipped, ...errors },
    ],
    'keeps its class and further arguments, and runs each value once': [
      'try { throw new TypeError(`No cart for ${log(id)}`, { cause: log(8) }) } catch (e) { log(e.name, e.message, e.cause) }',
      { dev: ['7', '8', 'TypeError No cart for 7 8'], prod: ['7', '8', `TypeError ${CODED} 8`] },
    ],
    'needs no helper without values': [
      "throw new Error('No cart')",
      ['threw Minified error #E5bokj9un'],
      { lacks: ['messageOfCode'], options: { dev: false } },
    ],
    'takes the shared helper and the URL': [
      THROWS,
      { ...logs, prod: [`threw ${CODED} See /e`] },
      {
        lacks: ['Minified'],
        options: { errorCodes: { ...options.errorCodes, helper: 'shared', url: '/e' } },
      },
    ],
    "takes the library's helper": [
      THROWS,
      { ...logs, prod: ['threw shop/E1gesmvbt?7'] },
      { modules, options: { errorCodes: { ...options.errorCodes, helper: OWN } } },
    ],
    'stays without the option': stays("throw new Error('No cart')", { options: { errorCodes: true } }),
    'stays where its class is not listed': stays("throw new RangeError('No cart')"),
    'stays where an import shadows the class': stays(
      "import { Error } from 'errors'; throw new Error('No cart')",
      errors,
    ),
    'stays where a local shadows the class': stays(
      "{ const Error = RangeError; throw new Error('No cart') }",
    ),
    'stays where it is not thrown on the spot': stays("fail(new Error('No cart'))"),
    'stays on an ignored line': stays("// flagfold-ignore-next-line\nthrow new Error('No cart')"),
    'stays where its message is not known': stays("throw new Error(['No', 'cart'].join(' '))"),
  });
  testAfterEachCompiler('gets a code', options, [`export {}; var id = 7; ${THROWS}`, logs, { unshipped }]);
});

// The worklets plugin sends a function's text to another thread, where the file's other functions are missing.
describe.each([undefined, 'shared', OWN])('a worklet, with the helper %j', (helper) => {
  const options = { dev: false, invariant: ['invariant'], errorCodes: { helper, constructors: ['Error'] } };
  const invariant = () => {
    throw new Error('Invariant failed');
  };

  test.each([
    `send(function (id) { 'worklet'; ${FAILS} })`,
    "send((id) => { 'worklet'; [id].forEach(() => { throw new Error(`No cart for ${id}`) }) })",
    `useAnimatedStyle((id) => { ${FAILS} })`,
  ])('needs nothing of its file: %s', async (code) => {
    const send = (fn) => vm.runInNewContext(`(${fn})`, { invariant, Error })(7);
    const output = compile(`export {}; ${code}`, options);
    expect(await run(output, { globals: { send, useAnimatedStyle: send }, modules })).toEqual([
      `threw ${CODED}`,
    ]);
  });
});

describe("the first argument of the project's own error class", () => {
  const options = {
    dev: false,
    errorCodes: { constructors: [{ module: './src/errors.js', name: 'Failure' }] },
  };
  const derived = (members) => `export class Failure extends Error { ${members} }`;
  test.each([
    [derived('constructor(code, message) { super(message); this.code = code }'), "'E_CART', text", false],
    [derived('constructor(code) { super(MESSAGES[code]) }'), "'E_CART'", false],
    [derived('constructor(kind) { super(`No ${kind}`); this.kind = kind }'), "'cart'", false],
    ['export const Failure = makeClass()', "'E_CART', 'No cart'", false],
    [
      derived('constructor(message, code) { super(`Shop: ${message}`); this.code = code }'),
      "'No cart', 'E_CART'",
      true,
    ],
    [derived(''), "'No cart'", true],
    ['export function Failure(message) { this.message = message }', "'No cart'", true],
  ])('of %s, given %s, gets a code: %s', (declaration, args, isCoded) => {
    const cwd = makeFolder({ 'package.json': {}, 'src/errors.js': declaration });
    const code = `import { Failure } from './errors.js'; throw new Failure(${args});`;
    expect(compile(code, options, { cwd }).includes('Minified')).toBe(isCoded);
  });
});

import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { require } from '../../support/babel.mjs';
import { checkCase, testAfterEachCompiler, testCases } from '../../support/cases.mjs';
import { compile } from '../../support/compile.mjs';
import { makeFolder } from '../../support/folders.mjs';
import { run } from '../../support/run.mjs';

const { hashCode } = require('./build/options/codes-file.js');

// Permanent: released builds throw these.
test.each([
  ['No cart', 'E5bokj9un'],
  ['No cart for %s', 'E1gesmvbt'],
  ['Größe 🛒', 'Ebgungupp'],
])('the code of %j is %s', (template, code) => expect(hashCode(template)).toBe(code));

const CODES = { errorCodes: true };
const HEAD = "import invariant from 'tiny-invariant'; const id = 7;\n";
const CODED = 'threw Minified error #E1gesmvbt ["7"]';
const FOR_7 = { dev: ['threw Invariant failed: No cart for 7'], prod: [CODED] };
const unshipped = ['No cart'];

describe('a message with a code', () => {
  testCases(CODES, HEAD, {
    'a literal': [
      "invariant(0, 'No cart')",
      { dev: ['threw Invariant failed: No cart'], prod: ['threw Minified error #E5bokj9un'] },
      { unshipped, lacks: ['flagfold'] },
    ],
    'a template': ['invariant(0, `No cart for ${id}`)', FOR_7, { unshipped }],
    '+': ["invariant(0, 'No cart ' + 'for ' + id)", FOR_7, { unshipped }],
    'a function': ['invariant(0, () => `No cart for ${id}`)', FOR_7, { unshipped }],
    'a url': [
      'invariant(0, `No cart for ${id}`)',
      { ...FOR_7, prod: [`${CODED} See https://example.com/$&"`] },
      { options: { errorCodes: { url: 'https://example.com/$&"' } } },
    ],
    'values run once, and only on failure': [
      "invariant(1, `No ${log('never')}`); invariant(0, `No cart for ${log(id)}`)",
      { dev: ['7', ...FOR_7.dev], prod: ['7', CODED] },
    ],
    'a message that cannot be analysed': [
      'invariant(0, String(id))',
      { dev: ['threw Invariant failed: 7'], prod: ['threw Invariant failed'] },
    ],
  });
  testCases(CODES, "const invariant = require('invariant');", {
    '%s with arguments': [
      "invariant(0, 'No cart for %s', 7)",
      { dev: ['threw No cart for 7'], prod: [CODED] },
      { unshipped },
    ],
  });
  testAfterEachCompiler('a template', CODES, [
    "import { invariant } from './checks'; const id = 7; invariant(0, `No cart for ${id}`)",
    { dev: ['threw No cart for 7'], prod: [CODED] },
    { unshipped },
  ]);
});

describe("the package's shared helper", () => {
  const FAILS = 'invariant(0, `No cart for ${id}`)';
  const shared = { has: ['babel-plugin-flagfold/errors'], lacks: ['Minified'] };
  testCases({ errorCodes: { helper: 'shared' } }, '', {
    'is imported': [HEAD + FAILS, FOR_7, shared],
    'is required': [`const invariant = require('tiny-invariant'), id = 7; ${FAILS}`, FOR_7, shared],
    'gets the url': [
      HEAD + FAILS,
      { ...FOR_7, prod: [`${CODED} See /e`] },
      { ...shared, options: { errorCodes: { helper: 'shared', url: '/e' } } },
    ],
    'is left out where the function keeps a message that has no values': [
      "const invariant = require('invariant'); invariant(0, 'No cart')",
      { dev: ['threw No cart'], prod: ['threw Minified error #E5bokj9un'] },
      { lacks: ['failWithCode'] },
    ],
  });
});

test.each([
  ["Symbol('s')", 'Symbol(s)'],
  ['Object.create(null)', '[object]'],
  ['{ toString() { throw 1 } }', '[object]'],
  ['1n', '1'],
  ["String('%s\"')", '%s\\"'],
])('the awkward value %s still gives this error', async (value, shown) => {
  const output = compile(`${HEAD}invariant(0, \`No cart for \${${value}}\`)`, CODES);
  expect(await run(output)).toEqual([`threw Minified error #E1gesmvbt ["${shown}"]`]);
});

test("the project's own error class is kept", async () => {
  const code = `function invariant(ok, message) { if (!ok) throw new RangeError(message) }
    try { invariant(0, 'No cart') } catch (error) { log(error.name, error.message) }`;
  const output = compile(code, { ...CODES, invariant: ['invariant'] });
  expect(await run(output)).toEqual(['RangeError Minified error #E5bokj9un']);
});

test('a message in a numbered file keeps its number', () => {
  const cwd = makeFolder({ 'errors/codes.json': { 0: 'Other', 31: 'No cart for %s' } });
  const logs = { ...FOR_7, prod: ['threw Minified error #31 ["7"]'] };
  return checkCase(CODES, [`${HEAD}invariant(0, \`No cart for \${id}\`)`, logs, { cwd }]);
});

test('compiling writes no file', () => {
  const cwd = makeFolder();
  compile(`${HEAD}invariant(0, 'No cart')`, CODES, { cwd });
  expect(fs.readdirSync(cwd)).toEqual([]);
});

describe("an error of the project's own class", () => {
  class CartError extends Error {
    status = 404;
  }
  const throwing = (rewrite) => ({
    modules: {
      './checks': {
        invariant: (_, message) => {
          throw new CartError(rewrite(message));
        },
      },
    },
    options: { dev: false },
  });
  const CODE =
    'try { invariant(0, `No cart for ${id}`) } catch (e) { log(e.constructor.name, e.status, e.message) }';
  testCases(CODES, "import { invariant } from './checks'; const id = '%s';\n", {
    'is kept where it rewrites its message': [
      CODE,
      ['CartError 404 Minified error #E1gesmvbt ["%s"]'],
      throwing(() => 'Sorry'),
    ],
    'is kept where it fills in a value that holds %s': [
      CODE,
      ['CartError 404 Minified error #E1gesmvbt ["%s"]'],
      throwing((message) => message.replace('%s', undefined)),
    ],
  });
});

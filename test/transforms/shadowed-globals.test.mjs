// Names that hide a global which the inserted code needs.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { testCases } from '../support/cases.mjs';
import { compile } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

const TS = { file: 'a.ts', checksScopes: false };
const byMode = (...logs) => ({ dev: ['true', ...logs], prod: ['false', ...logs] });

describe('the error-code helper renames nothing', () => {
  const options = { dev: false, errorCodes: { file: './no-codes.json' } };
  const FAIL =
    "import invariant from 'tiny-invariant'; try { invariant(0, `No ${1}`) } catch (e) { log(e.message.includes('Minified error')) }\n";
  const more = { ...TS, lacks: ['_Error', '_String', '_JSON'] };
  testCases(options, FAIL, {
    'an exported enum': ['export enum Error { A }', ['true', 'exports Error'], more],
    'an exported namespace': ['export namespace JSON { export const a = 1 }', ['true', 'exports JSON'], more],
    'a component': [
      'export default function Error() {}',
      ['true', 'exports default'],
      { ...more, has: ['function Error()'] },
    ],
    'a function': ['function String() {} log(String.name)', ['true', 'String'], more],
  });
});

describe('a renamed process', () => {
  testCases({}, 'log(__DEV__);\n', {
    "keeps a function's name": [
      'export function process() {} log(process.name)',
      byMode('process', 'exports process'),
    ],
    "keeps an arrow's name": [
      'export const process = () => {}; log(process.name)',
      byMode('process', 'exports process'),
    ],
    "keeps an enum's export": ['export enum process { A }', byMode('exports process'), TS],
    "keeps a namespace's export": [
      'export namespace process { export const a = 1 }',
      byMode('exports process'),
      TS,
    ],
  });
  testCases({}, '', {
    "takes along a block's function that it stops from being hoisted": [
      '(function () { const process = 1; log(__DEV__); { log(typeof process); function process() {} } log(process) })()',
      byMode('function', '1'),
      { checksScopes: false },
    ],
    'does so from a block too': [
      '(function () { { const process = 1; log(__DEV__); { log(typeof process); function process() {} } } })()',
      byMode('function'),
      { checksScopes: false },
    ],
    'is renamed in a type predicate too': [
      'const is = (process: unknown): process is string => log(__DEV__); is(1)',
      byMode(),
      { ...TS, has: ['_process is string'] },
    ],
  });

  test.each([
    ["function f(process) { log(__DEV__); return eval('process') }", 'hide it from eval'],
    ['export class process {} log(__DEV__)', "change a class's name"],
    ["export import process = require('m'); log(__DEV__)", 'rename an export'],
    ['namespace N { export const process = 1; log(__DEV__) }', 'rename a property'],
  ])('fails the build in: %s', (code, reason) => {
    expect(() => compile(code, {}, TS)).toThrow(new RegExp(`${reason}.*Give it another name`));
  });
});

describe('a top-level process that other scripts of a page may use', () => {
  const CODE = 'function process() { return 7 } log(__DEV__, process());';
  const MESSAGE = /other scripts of the page. Give it another name/;
  afterEach(() => vi.restoreAllMocks());

  test.each(['a.js', 'a.ts', 'a.cjs/b.js', 'a.es6'])('fails the build of the declared script %s', (file) => {
    expect(() => compile(CODE, {}, { file, sourceType: 'script' })).toThrow(MESSAGE);
  });

  test.each([
    ['a file that may be a module', CODE, {}, [[expect.stringMatching(MESSAGE)]]],
    ['a module', `${CODE} export {};`, {}, []],
    ...['.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte', '.astro'].flatMap((extension) =>
      ['module', 'script'].map((sourceType) => [
        `a ${extension} file that Babel reads as a ${sourceType}`,
        CODE,
        { file: `a${extension}`, sourceType },
        [],
      ]),
    ),
  ])('is renamed in %s', async (_, code, settings, warnings) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(await run(compile(code, {}, settings))).toEqual(['false 7']);
    expect(warn.mock.calls).toEqual(warnings);
  });
});

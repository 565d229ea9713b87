import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { configWith, flagfold } from '../support/cli.mjs';
import { readFile } from '../support/folders.mjs';
import { disturbedBy } from '../support/faults.mjs';
import { makeProject, output } from '../support/projects.mjs';

const FILE = 'errors/codes.json';
const projectWith = (files) =>
  makeProject({
    'babel.config.json': configWith({ errorCodes: true }),
    'src/a.js': "invariant(a, `No cart for ${id}`);\ninvariant(b, 'No cart');\ninvariant(c, describe(c));",
    ...files,
  });
const rulesOf = (folder) =>
  JSON.parse(flagfold(folder, ['check', '--json']).stdout).problems.map(({ rule }) => rule);

describe('extract', () => {
  test('adds the messages that check misses', () => {
    const folder = projectWith();
    expect(rulesOf(folder)).toEqual(['missing-code', 'missing-code', 'opaque-message']);
    expect(flagfold(folder, ['errors', 'extract']).status).toBe(0);
    expect(readFile(folder, FILE)).toBe('{\n  "E1gesmvbt": "No cart for %s",\n  "E5bokj9un": "No cart"\n}\n');
    expect(fs.readdirSync(path.join(folder, 'errors'))).toEqual(['codes.json']);
    expect(rulesOf(folder)).toEqual(['opaque-message']);
  });

  test('removes and renumbers nothing', () => {
    const old = { 2: 'No cart', 10: 'Long gone' };
    const folder = projectWith({ [FILE]: old });
    flagfold(folder, ['errors', 'extract']);
    expect(readFile(folder, FILE)).toBe(
      `${JSON.stringify({ ...old, E1gesmvbt: 'No cart for %s' }, null, 2)}\n`,
    );
  });

  test.each([
    ['{ "E5bokj9un": "Another message" }', 'hash collision'],
    ['<<<<<<< HEAD\n{}', 'codes.json:1:1: syntax error'],
    ['{ "1": 2 }', 'expected a message'],
    ['{ /* keep */ }', 'has comments'],
  ])('stops on %j, and leaves it', (content, message) => {
    const folder = projectWith({ [FILE]: content });
    expect(flagfold(folder, ['errors', 'extract'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFile(folder, FILE)).toBe(content);
  });
});

describe('decode', () => {
  const folder = projectWith({ [FILE]: { 7: '%s and %s', E1gesmvbt: 'No cart for %s' } });
  const MESSAGE = 'Minified error #E1gesmvbt ["a \\"b\\" $&"] See https://example.com';

  test.each([
    ['E1gesmvbt', 'No cart for %s'],
    ['#7', '%s and %s'],
    [MESSAGE, 'No cart for a "b" $&'],
    [`Error: ${MESSAGE}\n    at f (app.js:1:2)`, 'No cart for a "b" $&'],
    [JSON.stringify({ error: MESSAGE }), 'No cart for a "b" $&'],
    ['Minified error #7 ["%s","b"]', '%s and b'],
    ['Minified error #7 ["a","cut sh', 'a and %s'],
    ['Minified error #E1gesmvbt ["\\u001b[2J"]', 'No cart for \\u001b[2J'],
  ])('%j', (text, message) => {
    expect(flagfold(folder, ['errors', 'decode', text])).toEqual({
      status: 0,
      stdout: `${message}\n`,
      stderr: '',
    });
  });

  test('reads standard input', () => {
    expect(flagfold(folder, ['errors', 'decode'], { input: MESSAGE }).stdout).toBe('No cart for a "b" $&\n');
  });

  test.each([
    ['E00000000', 1, 'E00000000 is not in errors/codes.json'],
    ['hello', 2, 'no error code'],
  ])('%s gives status %i', (text, status, message) => {
    expect(flagfold(folder, ['errors', 'decode', text])).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe("tests' messages", () => {
  const tests = {
    'src/a.js': "invariant(a, 'No cart');",
    'src/__tests__/a.js': "invariant(a, 'In a folder of tests'); invariant(a, describe(a));",
    'src/a.test.js': "invariant(a, 'In a test');",
    'src/__bench__/a.js': "invariant(a, 'In a benchmark');",
    'src/workbench/a.js': "invariant(a, 'In the workbench');",
  };

  test.each([
    [[], ['In the workbench', 'No cart']],
    [['src'], ['In the workbench', 'No cart']],
    [['src/__tests__'], ['In a folder of tests']],
    [
      ['src/a.js', 'src/**/*.test.js'],
      ['In a test', 'No cart'],
    ],
  ])('are extracted only where they are named: %j', (paths, messages) => {
    const folder = projectWith(tests);
    flagfold(folder, ['errors', 'extract', ...paths]);
    expect(Object.values(JSON.parse(readFile(folder, FILE))).sort()).toEqual(messages);
  });

  test('are checked only where they are named', () => {
    const folder = projectWith(tests);
    expect(flagfold(folder, ['errors', 'extract']).stdout).toContain('Passed over tests');
    expect(rulesOf(folder)).toEqual([]);
    expect(flagfold(folder, ['check', 'src/a.test.js']).stdout).toContain('missing-code');
  });
});

test('two runs of extract at once both keep their messages', () => {
  const folder = projectWith({ 'src/a.js': "invariant(a, 'First');", 'src/b.js': "invariant(b, 'Second');" });
  const { env } = disturbedBy(
    "before('renameSync', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000));",
  );
  const extract = 'node node_modules/.bin/flagfold errors extract';
  output(folder, ['sh', '-c', `${extract} src/a.js & ${extract} src/b.js; wait`], { env });
  expect(Object.values(JSON.parse(readFile(folder, FILE))).sort()).toEqual(['First', 'Second']);
  expect(fs.readdirSync(path.join(folder, 'errors'))).toEqual(['codes.json']);
});

test('a Latin-1 source has the same code in a build and in extract, which warns of it', () => {
  const folder = projectWith({ 'src/a.js': Buffer.from("invariant(a, 'Größe \\u00e9 fehlt');", 'latin1') });
  expect(flagfold(folder, ['errors', 'extract']).stderr).toMatch(/src\/a.js:1:14: .*Save the file as UTF-8/);
  const built = output(folder, ['babel', 'src/a.js']);
  expect(Object.keys(JSON.parse(readFile(folder, FILE)))).toEqual(built.match(/E[\da-v]{8}/g));
  expect(rulesOf(folder)).toEqual([]);
});

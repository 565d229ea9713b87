import Ajv from 'ajv';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { babel, flagfold, require, ROOT } from '../support/babel.mjs';
import { compile, FLAGS } from '../support/compile.mjs';
import { makeFolder, writeFiles } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

const CODE = "import { isEnabled } from 'flags'; log(isEnabled('größe'), isEnabled('b'))";
const PLAIN = '{\n"größe": "enabled",\n"b": "disabled"\n}';
const OPTIONS = { ...FLAGS, features: './flags.json' };

const compileWith = (content, code = CODE) =>
  compile(code, OPTIONS, { cwd: makeFolder({ 'flags.json': content }) });
const nested = (depth) => `{ "a": { "criteria": ${'['.repeat(depth)}${']'.repeat(depth)} } }`;

test.each(
  Object.entries({
    plain: PLAIN,
    'comments and trailing commas': '// flags\n{ "größe": true, /* soon */ "b": false, }',
    'a BOM and CRLF': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
    'UTF-16 without a BOM': Buffer.from(PLAIN, 'utf16le'),
    'UTF-16, big-endian': Buffer.from(`\ufeff${PLAIN}`, 'utf16le').swap16(),
    'states as people type them': { größe: 'Enabled', b: ' FALSE ' },
    'a $schema': { $schema: './schema.json', größe: 'true', b: { state: 'disabled' } },
    'null notes': { größe: { state: true, description: null, owner: null, expires: null }, b: false },
    "fields of an fflip entry's own": [{ id: 'größe', enabled: true, ticket: 7 }, { id: 'b' }],
    "fflip's list": [{ id: 'größe', name: 'Sizes', enabled: true }, { id: 'b' }],
  }),
)('reads a file with %s', async (_, content) => {
  expect(await run(compileWith(content))).toEqual(['true false']);
});

test.each([
  ['{\n  "a": true,\n  "a": false\n}', 'flags.json:3:3: duplicate key "a"'],
  ['[{ "id": "a" },\n { "id": "a" }]', 'flags.json:2:10: [1].id: duplicate id'],
  ['{ "a": {\r\n "state": true, "expires": "2027-02-30" } }', 'flags.json:2:28: a.expires: expected a date'],
  ['{ "a": {\n "stat": true } }', 'flags.json:2:2: a.stat: unknown field "stat". Did you mean "state"?'],
  ['{ "a": true\n  "b": true }', 'flags.json:2:3: syntax error: comma expected'],
  ['{ "a": { "state": true, "expires": "1/3/2027" } }', 'may mean 2027-01-03 or 2027-03-01'],
  ['[{ "id": "a", "enabeld": true }]', 'Did you mean "enabled"?'],
  ['', 'flags.json:1:1: syntax error'],
  [Buffer.from('{ "größe": true }', 'latin1'), 'flags.json:1:6: this is not UTF-8'],
  [nested(33), 'nested past 32 levels'],
  [nested(1e6), 'nested past 32 levels'],
  [' '.repeat(10_000_001), 'larger than the limit of 10 MB'],
])('refuses a faulty file, case %#', (content, message) => {
  expect(() => compileWith(content, '')).toThrow(message);
});

test.each(['2027/03/01', '1 Mar 2027', 'March 1st, 2027', '2027-3-1'])('reads the date %s', (expires) => {
  const { readFeatures } = require('./build/options/features.js');
  expect(readFeatures([], { a: { state: true, expires } }).get('a').expires).toBe('2027-03-01');
});

test('reads a quoted percent', async () => {
  const output = compileWith({ a: { criteria: { percent: '20' } } }, 'log(__FLAGFOLD_FEATURES__)');
  expect(await run(output)).toEqual(['{"a":{"criteria":{"percent":20}}}']);
});

test('takes criteria at the limit of depth, as the runtime does', async () => {
  const code =
    "require('babel-plugin-flagfold/runtime').createFlags({ features: __FLAGFOLD_FEATURES__ }); log(1)";
  expect(await run(compileWith(nested(32), code))).toEqual(['1']);
});

test('names a missing file', () => {
  expect(() => compile('', OPTIONS, { cwd: makeFolder() })).toThrow(/flags\.json: there is no such file/);
});

test("finds the file from the config's folder, whatever the working directory", async () => {
  const folder = makeFolder({
    'config/flags.json': PLAIN,
    'config/babel.json': { plugins: [[ROOT, OPTIONS]] },
  });
  const { code } = babel.transformSync(CODE, {
    cwd: makeFolder(),
    configFile: path.join(folder, 'config/babel.json'),
  });
  expect(await run(code)).toEqual(['true false']);
});

test('an edit takes effect in a Babel that stays loaded', async () => {
  const cwd = makeFolder();
  const settings = { cwd, configFile: false, plugins: [[flagfold, OPTIONS]] };
  // Of one length, and saved within a millisecond or so of each other.
  for (const [a, b] of [
    [true, false],
    [false, true],
    [true, false],
  ]) {
    writeFiles(cwd, { 'flags.json': { größe: a, b } });
    expect(await run(babel.transformSync(CODE, settings).code)).toEqual([`${a} ${b}`]);
  }
});

test("__FLAGFOLD_FEATURES__ holds this mode's features, and nothing private", async () => {
  const notes = { owner: 'secret', description: 'secret', expires: '2099-01-01', files: ['./secret'] };
  const output = compileWith(
    {
      a: { state: 'disabled', modes: { development: 'enabled' }, ...notes },
      'secret-plan': { state: 'disabled', criteria: { users: ['secret'] } },
      beta: { criteria: [{ percent: 20 }], ...notes },
      later: 'dynamic',
    },
    'log(__FLAGFOLD_FEATURES__)',
  );
  expect(await run(output)).toEqual(['{"a":true,"beta":{"criteria":[{"percent":20}]},"later":{}}']);
  expect(output).not.toMatch(/secret|2099/);
});

describe('the schema agrees with the plugin', () => {
  const validate = new Ajv({ strict: false }).compile(require('babel-plugin-flagfold/flags.schema.json'));
  test.each([
    [{ $schema: 'x', a: 'enabled', b: null, c: false }, true],
    [
      { a: { state: true, modes: { test: 'dynamic' }, owner: 'o', description: 'd', expires: '2027-03-01' } },
      true,
    ],
    [{ a: { criteria: [{ percent: 5, $veto: true }, [{ users: [1, 'a'] }, { plan: 'pro' }]] } }, true],
    [
      [
        { id: 'a', enabled: true },
        { id: 'b', criteria: { users: 'ff1.7.5.nTsDp' } },
      ],
      true,
    ],
    [{ a: { state: false, files: ['./src/gift', '!./src/gift/shared.js'] } }, true],
    [[{ id: 'a', files: 3 }], true],
    [{ a: { state: false, files: './src/gift' } }, false],
    [{ a: { state: false, files: [''] } }, false],
    [{ a: 'maybe' }, false],
    [{ a: {} }, false],
    [{ a: { state: true, expire: '2027-03-01' } }, false],
    [{ a: { state: true, expires: '1.3.2027' } }, false],
    [{ a: { criteria: [{ percent: 101 }] } }, false],
    [[{ enabled: true }], false],
    [[{ id: 'a', enabled: true, state: true }], false],
  ])('on %j', (content, isValid) => {
    expect(validate(content)).toBe(isValid);
    if (isValid) expect(compileWith(content, '')).toBe('');
    else expect(() => compileWith(content, '')).toThrow('flags.json:');
  });
});

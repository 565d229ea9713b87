// flagfold.config.json, and the options that are laid over it.
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { require } from './support/babel.mjs';
import { compile, FLAGS } from './support/compile.mjs';
import { makeFolder } from './support/folders.mjs';
import { run } from './support/run.mjs';

const CODE = "import { isEnabled } from 'flags'; log(isEnabled('on'), __DEV__)";
const STORED = `// Comments are fine.\n${JSON.stringify({ import: FLAGS.import, features: './flags.json', dev: true })}`;
const FILES = {
  'flagfold.config.json': STORED,
  'flags.json': { on: true },
  'other/config.json': STORED,
  'other/flags.json': { on: false },
};

test.each([
  [{}, ['true true']],
  [{ dev: false }, ['true false']],
  [{ config: './other/config.json' }, ['false true']],
  [{ config: './other/config.json', features: './flags.json' }, ['true true']],
  [{ config: false }, ['asked on', 'true false']],
])('with the inline options %j', async (options, logs) => {
  expect(await run(compile(CODE, options, { cwd: makeFolder(FILES) }))).toEqual(logs);
});

test('a fault is named with its place', () => {
  const cwd = makeFolder({ 'flagfold.config.json': '{\n  "prnue": true }' });
  expect(() => compile('', {}, { cwd })).toThrow(/flagfold.config.json:2:3: .*Did you mean "prune"/);
});

describe('the schema agrees with the plugin', () => {
  const schema = require('babel-plugin-flagfold/config.schema.json');
  const flagsSchema = require('babel-plugin-flagfold/flags.schema.json');
  const validate = new Ajv({ strict: false }).addSchema(flagsSchema, 'flags.schema.json').compile(schema);

  test('on the names of the options', () => {
    const [, ...names] = require('./build/options/config-file.js').OPTION_NAMES;
    expect(Object.keys(schema.properties)).toEqual(['$schema', ...names, 'include', 'exclude']);
  });

  test.each([
    [{ ...FLAGS, fold: false, exclude: [], prune: { pure: ['styled', { module: 'm' }] } }, true],
    [
      { import: [{ anywhere: 'a.b(*)' }], invariant: false, errorCodes: { url: 'u' }, define: { A: 1 } },
      true,
    ],
    [{ import: { module: 'm', anywhere: 'a.*' } }, false],
    [{ features: { a: 'maybe' } }, false],
    [{ config: false }, false],
    [{ prune: { keep: [] } }, false],
  ])('on %j', (content, isValid) => {
    const compileWith = () => compile('', {}, { cwd: makeFolder({ 'flagfold.config.json': content }) });
    expect(validate(content)).toBe(isValid);
    if (isValid) expect(compileWith()).toBe('');
    else expect(compileWith).toThrow('flagfold.config.json:');
  });
});

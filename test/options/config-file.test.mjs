// flagfold.config.json, and the options that are laid over it.
import { expect, test } from 'vitest';
import { compile, FLAGS } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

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

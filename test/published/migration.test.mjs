// Each old plugin and the config that replaces it, on the same sources. Both outputs are run.
import { transformSync } from '@babel/core';

import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../support/babel.mjs';
import { flagfold } from '../support/cli.mjs';
import { readFile } from '../support/folders.mjs';
import { makeProject } from '../support/projects.mjs';
import { installed } from '../support/published.mjs';
import { run } from '../support/run.mjs';

// dev-expression does nothing while NODE_ENV is "test".
vi.stubEnv('NODE_ENV', 'production');

const OLD = installed(
  'babel-plugin-unassert@3.2.0',
  'babel-plugin-dev-expression@0.2.3',
  'babel-plugin-transform-define@2.1.4',
  'babel-plugin-feature-flags@0.3.1',
  'babel-plugin-debug-macros@1.0.2',
  '@babel/core@7.29',
);
const oldPlugin = ([name, options = {}]) => [path.join(OLD, 'node_modules', `babel-plugin-${name}`), options];

const compileWith = (plugins, code, cwd) =>
  transformSync(code, { plugins, cwd, filename: 'src/a.js', configFile: false, babelrc: false }).code;

/** What no plugin may change unless the old one did. */
const BYSTANDERS = `
  import invariant from 'tiny-invariant';
  import warning from './warning';
  log(__DEV__);
  warning(1 > 2, 'Slow');
  try { invariant(log('checked'), 'No cart'); } catch (error) { log(error.message); }`;

/** What the code logs in each mode, with each value of a global `__DEV__`, and which of `words` it still holds. */
async function behaviourOf(code, words) {
  const logs = [];
  for (const mode of ['development', 'production'])
    for (const __DEV__ of [true, false]) logs.push(await run(code, { mode, globals: { __DEV__ } }));
  return { logs, words: words.filter((word) => code.includes(word)) };
}

function initFor(plugins, code, scripts) {
  const names = plugins.map(([name]) => [`babel-plugin-${name}`, '*']);
  const listed = JSON.stringify(plugins, (_, value) => value ?? 'UNSET').replaceAll('"UNSET"', 'undefined');
  const folder = makeProject({
    'package.json': { scripts, devDependencies: Object.fromEntries(names) },
    'babel.config.js': `module.exports = { plugins: ${listed} };`,
    'src/a.js': code,
  });
  return { folder, ...flagfold(folder, ['init']) };
}

const ASSERTS =
  "import assert from 'assert'; assert(log('asserted')); assert.equal(1, 2); console.assert(log(3));";
const DEFINES = [
  'transform-define',
  { SIZE: 3, 'process.env.REGION': 'eu', UNSET_KEY: undefined, App: { id: 'a' } },
];
const DEFINED = "log(SIZE, process.env.REGION, UNSET_KEY, App.id, SIZE === 3 ? 'three' : 'other');";

test.each([
  ['unassert', [['unassert']], ASSERTS + BYSTANDERS],
  ['dev-expression', [['dev-expression']], ASSERTS.split(';')[0] + BYSTANDERS],
  ['unassert beside dev-expression', [['unassert'], ['dev-expression']], ASSERTS + BYSTANDERS],
  [
    'unassert with modules of its own',
    [['unassert', { modules: ['assert', 'uvu/assert'], variables: ['assert', 'check'] }]],
    `${ASSERTS} import * as check from 'uvu/assert'; check.ok(log('checked')); log('ran');`,
  ],
  ['transform-define', [DEFINES], DEFINED + BYSTANDERS],
  [
    'feature-flags',
    [
      [
        'feature-flags',
        {
          import: { module: 'flags', name: 'isEnabled' },
          features: { on: 'enabled', off: 'disabled', dyn: 'dynamic' },
        },
      ],
    ],
    `import { isEnabled } from 'flags'; log(isEnabled('on'), isEnabled('off'), isEnabled('dyn')); ${BYSTANDERS}`,
  ],
])("init's config does what %s did", async (_, plugins, code) => {
  const { folder, stdout } = initFor(plugins, code);
  expect(stdout).toMatch(/changes 1 file[^]*takes over from/);
  const words = ['assert', 'No cart', 'Slow', '__DEV__', 'SIZE', 'UNSET_KEY'];
  const [old, ours] = await Promise.all(
    [plugins.map(oldPlugin), ['flagfold']].map((each) => behaviourOf(compileWith(each, code, folder), words)),
  );
  expect(ours).toEqual(old);
});

/** The first options in a section of the guide. */
function optionsIn(section) {
  const text = readFile(ROOT, 'docs/migration.md').split(`## ${section}\n`)[1];
  return JSON.parse(/\/\/ options\n([^]*?)```/.exec(text)[1]);
}

test.each([
  ['unassert', {}, ASSERTS + BYSTANDERS],
  ['dev-expression', {}, BYSTANDERS],
  ['transform-define', { VERSION: '1.2.0' }, `log(VERSION); ${BYSTANDERS}`],
  ...[true, false].map((isDebug) => [
    'debug-macros',
    {
      flags: [{ source: '@glimmer/env', flags: { DEBUG: isDebug } }],
      debugTools: { isDebug, source: '@ember/debug' },
      externalizeHelpers: { module: true },
    },
    `import { DEBUG } from '@glimmer/env'; import { assert, warn, deprecate } from '@ember/debug';
    if (DEBUG) log('debug'); assert('No cart', log(1)); warn('Slow', log(2)); deprecate('Old', false, { id: 'a', until: '2' });`,
    { mode: isDebug ? 'development' : 'production', dev: isDebug },
  ]),
])("the guide's options do what %s did", async (name, oldOptions, code, more) => {
  const folder = makeProject({});
  const options = { ...optionsIn(`babel-plugin-${name}`), ...more };
  const [old, ours] = await Promise.all(
    [oldPlugin([name, oldOptions]), ['flagfold', options]].map(async (plugin) => {
      const output = compileWith([plugin], code, folder);
      if (!more) return behaviourOf(output, ['assert', 'No cart', '__DEV__']);
      const calls = [];
      const macros = ['assert', 'warn', 'deprecate'].map((key) => [key, (text) => calls.push(text)]);
      const modules = { '@ember/debug': Object.fromEntries(macros), '@glimmer/env': {} };
      return [await run(output, { modules }), calls];
    }),
  );
  expect(ours).toEqual(old);
});

test("under tsdx, which runs dev-expression itself, init's config adds no call", () => {
  const { folder } = initFor([], BYSTANDERS, { build: 'tsdx build' });
  const tsdx = oldPlugin(['dev-expression']);

  expect(compileWith([tsdx, 'flagfold'], BYSTANDERS, folder)).toBe(compileWith([tsdx], BYSTANDERS, folder));
});

test('what dev-expression has already compiled gains no call', () => {
  const folder = makeProject({});
  const compiled = compileWith([oldPlugin(['dev-expression'])], BYSTANDERS, folder);
  expect(compileWith([['flagfold', optionsIn('babel-plugin-dev-expression')]], compiled, folder)).toBe(
    compiled,
  );
});

import { expect, test } from 'vitest';
import { flagfold } from '../support/cli.mjs';
import { readFile, readFiles } from '../support/folders.mjs';
import { makeProject } from '../support/projects.mjs';

const appWith = (files) =>
  makeProject({
    'package.json': {},
    'src/toggles.js': 'export const isFeatureOn = (name) => name; export const gate = isFeatureOn;',
    'src/a.js':
      "import { isFeatureOn, gate } from './toggles'; isFeatureOn('cart'); isFeatureOn('beta'); gate('menu');",
    ...files,
  });
const jsonIn = (folder, name) => JSON.parse(readFile(folder, name));

test('finds the flag function, and lists the names that the code uses as dynamic', () => {
  const folder = appWith({
    'src/a.js': "import { isFeatureOn } from './toggles'; isFeatureOn('cart'); isFeatureOn('beta');",
  });
  expect(flagfold(folder, ['init']).status).toBe(0);
  expect(jsonIn(folder, 'flagfold.config.json').import).toEqual({
    module: './src/toggles',
    name: 'isFeatureOn',
  });
  expect(jsonIn(folder, 'flags.json')).toEqual({
    $schema: expect.any(String),
    beta: 'dynamic',
    cart: 'dynamic',
  });
  expect(flagfold(folder, ['check', '--strict']).status).toBe(0);
});

test('takes no "gate" inside a word for one', () => {
  const folder = appWith({
    'src/b.js': "import { navigate } from 'router'; if (navigate('/a')) navigate('/b');",
  });
  expect(flagfold(folder, ['init']).stdout).toMatch(/^(?![^]*navigate)Wrote/);
});

test('takes the function as an argument', () => {
  const folder = appWith();
  flagfold(folder, ['init', 'gate']);
  expect(jsonIn(folder, 'flagfold.config.json').import.name).toBe('gate');
  expect(jsonIn(folder, 'flags.json').menu).toBe('dynamic');
});

test.each([
  [{ next: '16', webpack: '5' }, 'babel-plugin-flagfold/next'],
  [{ vite: '8' }, 'babel-plugin-flagfold/vite'],
  [{}, '"plugins": ["flagfold"]'],
])('prints the lines for %j', (devDependencies, line) => {
  expect(flagfold(appWith({ 'package.json': { devDependencies } }), ['init']).stdout).toContain(line);
});

test('never overwrites', () => {
  const folder = appWith({ 'flags.json': '{ "cart": true } // ours' });
  expect(flagfold(folder, ['init']).stdout).toMatch(/Kept flags.json. Add these features to it: "beta"/);
  const before = readFiles(folder);
  expect(flagfold(folder, ['init'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('never overwrites'),
  });
  expect(readFiles(folder)).toEqual({ ...before, 'flags.json': '{ "cart": true } // ours' });
});

test('says what to do where it finds no function', () => {
  const folder = appWith({ 'src/a.js': '' });
  expect(flagfold(folder, ['init'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--module'),
  });
});

test('ranks by what decides branches, lists what a pattern reads, and shows the runners-up', () => {
  const folder = appWith({
    'src/a.js':
      "import features from './features'; if (features.cart) a(); const { beta } = features; beta && b(features.menu);",
    'src/b.js':
      "import { trackFeature } from './log'; trackFeature('a'); trackFeature('b'); trackFeature('c');",
  });
  expect(flagfold(folder, ['init']).stdout).toContain('flagfold init trackFeature --module ./src/log');
  expect(jsonIn(folder, 'flagfold.config.json').import).toEqual({
    module: './src/features',
    name: 'default.*',
  });
  expect(Object.keys(jsonIn(folder, 'flags.json'))).toEqual(['$schema', 'beta', 'cart', 'menu']);
});

test("at a workspace's root, names each app's own config file", () => {
  const { stdout } = flagfold(
    appWith({
      'package.json': { workspaces: ['apps/*'] },
      'apps/shop/package.json': { devDependencies: { vite: '8' } },
      'apps/shop/vite.config.mts': '',
      'apps/site/package.json': { dependencies: { nuxt: '4' } },
      'apps/site/tsconfig.json': {},
    }),
    ['init'],
  );
  expect(stdout).toMatch(
    /In apps\/shop\/vite.config.mts:[^]*In apps\/site\/nuxt.config.ts:[^]*nitro[^]*flagfold types/,
  );
});

// `flagfold init` in a project that uses one of the plugins of docs/migration.md.
import { expect, test } from 'vitest';
import { flagfold } from '../../support/cli.mjs';
import { compile } from '../../support/compile.mjs';
import { readFile, readFiles } from '../../support/folders.mjs';
import { makeProject } from '../../support/projects.mjs';
import { run } from '../../support/run.mjs';

function initWith(plugins, files) {
  const devDependencies = Object.fromEntries(
    plugins.map((name) => [name.replace(/^(?!webpack)/, 'babel-plugin-'), '*']),
  );
  const folder = makeProject({ 'package.json': { devDependencies }, ...files });
  const result = flagfold(folder, ['init']);
  const options = JSON.parse(readFiles(folder)['flagfold.config.json'] ?? '{}');
  return { ...result, folder, options: { ...options, $schema: undefined } };
}

const UNTOUCHED = { dev: '__DEV__', invariant: false, warning: false };
const NAMES = { invariant: ['invariant'], warning: ['warning'] };

test('keeps what dev-expression stripped, and says which lines to remove', async () => {
  const { folder, stdout } = initWith(['dev-expression'], {
    'babel.config.js': "module.exports = {\n  plugins: isProduction ? ['dev-expression', other] : [],\n};",
    'src/a.js': "import { toggleMenu } from './menu'; toggleMenu('open');",
  });
  expect(stdout).toMatch(/Remove that plugin.*:\n {2}babel.config.js:2\n {2}package.json:\d+\n$/);
  expect(Object.keys(readFiles(folder))).not.toContain('flags.json');
  const output = compile("export {}; const warning = log; warning('Slow');", {}, { cwd: folder });
  expect([await run(output, { mode: 'development' }), await run(output)]).toEqual([['Slow'], []]);
});

test.each([
  [
    ['feature-flags'],
    {
      'babel.config.js': `const features = require('./features.json');
        module.exports = { plugins: [[require('babel-plugin-feature-flags'), { import: { module: 'flags' }, features }]] };`,
      'features.json': { cart: 'disabled' },
    },
    { import: { module: 'flags' }, features: { cart: 'disabled' }, ...UNTOUCHED },
  ],
  [
    ['unassert'],
    { '.babelrc': { plugins: [['unassert', { modules: ['assert', 'uvu/assert'], variables: ['check'] }]] } },
    { ...UNTOUCHED, assert: 'remove', dev: false, devOnly: [{ module: 'uvu/assert', name: '*' }, 'check'] },
  ],
  [
    ['unassert', 'dev-expression'],
    { '.babelrc': { plugins: ['unassert', 'dev-expression'] } },
    { ...NAMES, assert: 'remove' },
  ],
  [
    ['transform-define'],
    {
      'rollup.config.mjs':
        "const size = 3; babel({ plugins: [['transform-define', { SIZE: size, __DEV__: false }]] });",
    },
    { define: { SIZE: 3, __DEV__: false }, invariant: false, warning: false },
  ],
  [
    ['webpack-feature-flags-plugin'],
    {
      'webpack.config.js': `const { FeatureFlagsPlugin } = require('webpack-feature-flags-plugin');
        exports.plugins = [new FeatureFlagsPlugin(require('./switches'), { namespace: 'Features', mode: modeOf(env) })];`,
      'switches.js': "module.exports = { shop: { cart: 'DEV', search: true, menu: 'NEVER' } };",
    },
    {
      define: { Features: { shop: { cart: { $flag: 'shop.cart' }, search: true, menu: false } } },
      features: { 'shop.cart': { state: 'disabled', modes: { development: 'enabled' } } },
      ...UNTOUCHED,
    },
  ],
])('takes over the options of %j', (plugins, files, expected) => {
  const { folder, options } = initWith(plugins, files);
  expect(options).toEqual(expected);
  expect(compile('log(1);', {}, { cwd: folder })).toBe('log(1);');
});

test.each([
  ['are worked out', "[['transform-define', { A: process.env.A }]]"],
  ['differ', "a ? [['transform-define', { A: 1 }]] : [['transform-define', { A: 2 }]]"],
  ['are changed later', "[['transform-define', values]]; values.B = 2"],
  ['are refused', "[['transform-define', { 'typeof window': 'object' }]]"],
])('leaves options that %s to be moved by hand', (_, plugins) => {
  const { stdout, options } = initWith(['transform-define', 'dev-expression'], {
    'babel.config.js': `const values = { A: 1 }; exports.plugins = ${plugins};`,
  });
  expect(stdout).toMatch(/transform-define were not taken over.*\n {2}babel.config.js:1\n/);
  expect(options).toEqual(NAMES);
});

test('sets up the flags of an application that uses dev-expression too', () => {
  const { folder, options } = initWith(['dev-expression'], {
    'src/a.js': "import { isEnabled } from 'flags'; if (isEnabled('cart')) show();",
  });
  expect(options).toMatchObject({ ...NAMES, import: { module: 'flags' } });
  expect(readFile(folder, 'flags.json')).toContain('"cart": "dynamic"');
});

test.each([
  ['tsc', "import invariant from 'tiny-invariant'; invariant(cart, 'No cart');", /run Babel after it/],
  ['tsdx build', 'if (__DEV__) audit();', /tsdx, which keeps running.*\n.*"flagfold"/],
  ['rollup -c', "import warning from 'warning'; warning(cart, 'No cart');", /flagfold\/rollup/],
])('sets up a library that has no flags and no old plugin, under %s', (build, code, advice) => {
  const { status, stdout, folder } = initWith([], {
    'package.json': { scripts: { build } },
    'src/a.js': code,
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(advice)]);
  expect(flagfold(folder, ['check']).stdout).toContain('0 errors and 0 warnings in 1 file');
});

test("gives a library's lines, and none for the examples that depend on it", () => {
  const { stdout } = initWith([], {
    'package.json': { name: 'cart', scripts: { build: 'tsup' } },
    'src/a.js': 'if (__DEV__) audit();',
    'example/package.json': { scripts: { build: 'vite build' }, dependencies: { cart: '*' } },
  });
  expect(stdout).toMatch(/^(?![^]*vite)[^]*tsup/);
});

test('refuses a project that only has the words', () => {
  expect(initWith([], { 'src/a.js': "// __DEV__\nshow('invariant', toast.warning);" }).status).toBe(2);
});

test.each([
  [['unassert'], 'if (__DEV__) audit();'],
  [['unassert', 'dev-expression'], ''],
])('does not take over modules of %j where "dev": false would change %j', (plugins, code) => {
  const { stdout, options } = initWith(plugins, {
    '.babelrc': { plugins: [['unassert', { variables: ['check'] }]] },
    'src/a.js': code,
  });
  expect(stdout).toContain('unassert were not taken over');
  expect([options.assert, options.dev]).not.toContain(false);
  expect(options.devOnly).toBeUndefined();
});

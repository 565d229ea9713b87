// The tools that build plain scripts, and those that run them.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/folders.mjs';
import { PATIENCE } from '../support/watching.mjs';
import {
  attempt,
  documented,
  expectedFor,
  expectSwitch,
  markersIn,
  OPTIONS,
  project,
  shown,
  start,
  succeed,
  switchCart,
} from './project.mjs';

const MAIN = `import { isEnabled } from './barrel.js';
if (isEnabled('cart')) {
  console.log('CART_MARKER comes with the cart');
  globalThis.load = () => import('./lazy.js');
}
if (__DEV__) console.log('DEV_MARKER');
console.log('PLAIN_MARKER');`;

const APP = { 'src/main.js': MAIN, 'src/lazy.js': "globalThis.lazy = 'LAZY_MARKER comes with the cart';" };
// These tools leave NODE_ENV to the app, or have no minifier that would drop its branch.
const LIBRARY = { ...APP, 'flagfold.config.json': { ...OPTIONS, dev: false } };
const BABEL = { 'package.json': { name: 'shop' }, 'babel.config.json': { plugins: ['flagfold'] } };

const runs = (folder, file) => (isOn) =>
  expect(shown(succeed(folder, `node ${file}`))).toBe(expectedFor(isOn));

test.each([
  ['tsup', documented('tsup.config.js'), 'dist/main.js'],
  ['tsdown', documented('tsdown.config.js'), 'dist/main.mjs'],
  ['rollup -c', documented('rollup.config.mjs'), 'dist/main.js'],
])('%s', async (command, config, main) => {
  const folder = project({ ...LIBRARY, ...config });
  await expectSwitch(folder, command, ['dist'], runs(folder, main));
});

test('Rspack, with its persistent cache', async () => {
  const folder = project({
    ...APP,
    ...documented('rspack.config.mjs'),
    'package.json': { name: 'shop' },
    'cached.mjs': `import config from './rspack.config.mjs';
      export default { ...config, target: 'node', cache: { type: 'persistent' } };`,
  });
  await expectSwitch(folder, 'rspack build -c cached.mjs', ['dist'], runs(folder, 'dist/main.js'));
  expect(fs.readdirSync(path.join(folder, 'node_modules/.cache'))).not.toEqual([]);
});

test('Rsbuild, with its build cache', async () => {
  const folder = project({
    ...APP,
    ...documented('rsbuild.config.mjs'),
    'src/index.js': "import './main.js';",
    'cached.mjs': `import config from './rsbuild.config.mjs';
      export default { ...config, output: { target: 'node' }, performance: { buildCache: true } };`,
  });
  await expectSwitch(folder, 'rsbuild build -c cached.mjs', ['dist'], runs(folder, 'dist/index.js'));
  expect(fs.readdirSync(path.join(folder, 'node_modules/.cache'))).not.toEqual([]);
});

test('Metro, with the documented key', async () => {
  const folder = project({
    ...LIBRARY,
    ...BABEL,
    ...documented('metro.config.js', 'caches'),
    // Metro bundles each file that is imported, and it declares a `__DEV__` of its own in every bundle.
    'src/main.js': MAIN.replace(
      "import { isEnabled } from './barrel.js'",
      "const { isEnabled } = require('./flags')",
    ).replace('import(', 'require('),
    'src/flags.js': "exports.isEnabled = () => { throw new Error('UNFOLDED'); };",
    'build.js': `const Metro = require('metro');
      const fs = require('node:fs');
      const base = require('./metro.config.js');
      fs.writeFileSync('full.config.js', 'module.exports = ' + JSON.stringify({ ...base, projectRoot: __dirname, maxWorkers: 1, resolver: { useWatchman: false }, watchFolders: [require('node:path').resolve('../..')] }));
      Metro.loadConfig({ config: 'full.config.js' })
        .then((config) => Metro.runBuild(config, { entry: 'src/main.js', dev: false, minify: true }))
        .then(({ code }) => {
          fs.mkdirSync('dist');
          fs.writeFileSync('main.js', code);
          fs.writeFileSync('dist/main.js', code.replace('__DEV__=false', 'dev=false'));
        });`,
  });
  await expectSwitch(folder, 'env NODE_ENV=production node build.js', ['dist'], runs(folder, 'main.js'));
});

test('@babel/register, with the documented recipe', () => {
  const folder = project({
    ...LIBRARY,
    ...BABEL,
    ...documented('register.cjs', 'caches'),
    'src/main.js':
      "if (require('./flags').isEnabled('cart')) console.log('CART_MARKER comes with the cart'); console.log('PLAIN_MARKER');",
    'src/flags.js': '',
  });
  for (const isOn of [true, false]) {
    switchCart(folder, isOn);
    expect(shown(succeed(folder, 'node -r ./register.cjs src/main.js', { NODE_ENV: 'production' }))).toBe(
      expectedFor(isOn),
    );
  }
});

test("Rollup's watch mode, with the entry before @rollup/plugin-babel", async () => {
  const folder = project({
    ...LIBRARY,
    'rollup.config.mjs': `import { babel } from '@rollup/plugin-babel';
      import flagfold from 'babel-plugin-flagfold/rollup';
      export default { input: 'src/main.js', output: { dir: 'dist' }, plugins: [flagfold({ mode: 'production' }), babel({ babelHelpers: 'bundled' })] };`,
  });
  start(folder, 'rollup -c -w');
  const logs = () => shown(attempt(folder, 'node dist/main.js').stdout);
  await expect.poll(logs, PATIENCE).toBe(expectedFor(true));
  // A watcher starts to listen some time after its build has ended.
  await setTimeout(1000);
  switchCart(folder, false);
  await expect.poll(logs, PATIENCE).toBe(expectedFor(false));
});

test('Rollup says so when the commonjs plugin hides the uses', () => {
  const { 'rollup.config.mjs': config } = documented('rollup.config.mjs');
  const folder = project({
    'rollup.config.mjs': config,
    'late.mjs':
      "import config from './rollup.config.mjs'; export default { ...config, plugins: config.plugins.toReversed() };",
    'src/main.js': "if (!require('./flags.js').isEnabled('cart')) console.log('DEV_MARKER');",
  });
  expect(succeed(folder, 'rollup -c')).not.toContain('List flagfold before it');
  expect(markersIn(folder, 'dist')).not.toContain('DEV_MARKER');
  expect(succeed(folder, 'rollup -c late.mjs')).toContain('List flagfold before it');
});

test('Vitest, with its module cache', () => {
  const folder = project({
    'vitest.config.js': `import flagfold from 'babel-plugin-flagfold/vite';
      export default { plugins: [flagfold()], test: { fsModuleCache: true, fsModuleCachePath: 'cache' } };`,
    'src/cart.js':
      "import { isEnabled } from './barrel.js'; export const seen = [isEnabled('cart'), __DEV__].join();",
    'src/cart.test.js': `import { expect, test } from 'vitest';
      import { seen } from './cart.js';
      test('cart', () => expect(seen).toBe(process.env.EXPECTED));`,
  });
  for (const isOn of [true, false, true]) {
    writeFiles(folder, { 'flags.json': { cart: isOn } });
    expect(succeed(folder, 'vitest run', { EXPECTED: `${isOn},true` })).toMatch(/Tests +1 passed/);
    expect(fs.readdirSync(path.join(folder, 'cache')).length).toBeGreaterThan(1);
  }
});

// Folded, this would not type-check: `id` is not narrowed, `process` is unknown, and `note` is unused.
const TYPED = {
  'tsconfig.json': {
    compilerOptions: {
      target: 'es2022',
      module: 'esnext',
      moduleResolution: 'bundler',
      strict: true,
      noUnusedParameters: true,
      skipLibCheck: true,
      types: [],
    },
    include: ['src'],
  },
  'package.json': { name: 'shop' },
  'src/flags.d.ts': 'export function isEnabled(name: string): boolean;',
  'src/main.ts': `import invariant from 'tiny-invariant';
    import { isEnabled } from './flags';
    function label(id: string | undefined, note: string) {
      invariant(id, 'No id');
      return isEnabled('cart') ? 'CART_MARKER ' + note + id : id.trim();
    }
    console.log(label('PLAIN_MARKER', ''));`,
};

test.each([
  ['webpack --mode production', documented('webpack.config.mjs'), 'dist/main.js'],
  [
    'rspack build',
    {
      'rspack.config.mjs': documented('webpack.config.mjs')['webpack.config.mjs'].replace(
        '/webpack',
        '/rspack',
      ),
    },
    'dist/main.js',
  ],
  [
    'rsbuild build',
    {
      'rsbuild.config.mjs': `import flagfold from 'babel-plugin-flagfold/rspack';
        export default { source: { entry: { main: './src/main.ts' } }, output: { target: 'node', module: false },
          tools: { rspack: { module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] }, plugins: [flagfold()] } } };`,
    },
    'dist/main.js',
  ],
  [
    'rollup -c --external tiny-invariant',
    { ...documented('rollup.config.js for rollup-plugin-typescript2'), 'package.json': { type: 'module' } },
    'dist/main.js',
  ],
])('%s, beside a loader or a plugin that checks types', (command, config, main) => {
  const folder = project({ ...TYPED, ...config });
  for (const isOn of [true, false]) {
    switchCart(folder, isOn);
    succeed(folder, command);
    runs(folder, main)(isOn);
    expect(markersIn(folder, 'dist').includes('CART_MARKER')).toBe(isOn);
  }
  // Rspack's own command shows none of ts-loader's type errors, with or without flagfold.
  if (command === 'rspack build') return;
  writeFiles(folder, { 'src/main.ts': `${TYPED['src/main.ts']}\nlabel(1, '');` });
  expect(attempt(folder, command).status).not.toBe(0);
});

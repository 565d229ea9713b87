// Flags that pass through an export: in each host, behind each cache, and in the commands.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { makeApp } from '../support/app.mjs';
import { require } from '../support/babel.mjs';
import { BUNDLERS, readBundle, runWebpack, webpackConfig } from '../support/bundlers.mjs';
import { COMPILERS } from '../support/cases.mjs';
import { flagfold, jsonOf, problemsOf } from '../support/cli.mjs';
import { compile } from '../support/compile.mjs';
import { readFile, writeFiles } from '../support/folders.mjs';
import { environment } from '../support/projects.mjs';
import { run } from '../support/run.mjs';
import { PATIENCE } from '../support/watching.mjs';
import fs from 'node:fs';

const IMPORT = "import { isEnabled } from './flags.ts';\n";
const stateOf = (name) => ({ 'src/state.js': `${IMPORT}export const isNew = () => isEnabled('${name}');\n` });
const MAIN = {
  'src/main.js': "import { isNew } from './state.js';\nlog(isNew() ? 'the new side is shown' : 'old');\n",
};
const FOLLOW = { followExports: ['./src/state.js'] };
const app = (files, options = FOLLOW) => makeApp({ ...stateOf('off'), ...MAIN, ...files }, options);
const [NEW, OLD] = ['the new side is shown', 'old'];

/** The bundle holds one side alone, so the importer was folded. */
const sidesIn = (code) => [NEW, OLD].filter((side) => new RegExp(`['"]${side}['"]`).test(code)).join();

test.each(Object.keys(BUNDLERS))('in watch mode, %s folds the importer again', async (name) => {
  const folder = app();
  let code = '';
  onTestFinished(
    await BUNDLERS[name].watch(folder, {}, (error) => (code = error?.message ?? readBundle(folder).code)),
  );
  await expect.poll(() => sidesIn(code), PATIENCE).toBe(OLD);
  await setTimeout(500);
  writeFiles(folder, stateOf('on'));
  await expect.poll(() => sidesIn(code), PATIENCE).toBe(NEW);
  expect(await run(code)).toEqual([NEW]);
});

test.each([
  [
    'babel-loader',
    (cwd) => ({
      module: {
        rules: [
          {
            loader: require.resolve('babel-loader'),
            options: { cwd, plugins: ['flagfold'], cacheDirectory: `${cwd}/cache` },
          },
        ],
      },
    }),
  ],
  [
    'webpack',
    (cwd) => ({
      cache: { type: 'filesystem', cacheDirectory: `${cwd}/cache`, idleTimeout: 0 },
      plugins: [require('babel-plugin-flagfold/webpack')()],
    }),
  ],
])('the cache of %s, and cacheKey', async (_, more) => {
  const folder = app({ 'src/flags.ts': 'export const isEnabled = ask;' });
  const keys = new Set();
  for (const name of ['off', 'on', 'off']) {
    writeFiles(folder, stateOf(name));
    await runWebpack(webpackConfig(folder, more(folder)));
    expect(sidesIn(readBundle(folder).code)).toBe(name === 'on' ? NEW : OLD);
    keys.add(
      require('babel-plugin-flagfold/cache').cacheKey({ config: path.join(folder, 'flagfold.config.json') }),
    );
  }
  expect([keys.size, fs.existsSync(`${folder}/cache`)]).toEqual([2, true]);
});

test("Vite's dev server, where the importer still imports the file", async () => {
  const root = app({ 'src/main.js': `${MAIN['src/main.js']}log(isNew);` });
  const server = await vite.createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [require('babel-plugin-flagfold/vite')()],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const sides = async () => sidesIn((await server.transformRequest('/src/main.js')).code);
  expect(await sides()).toBe(OLD);
  await setTimeout(500);
  writeFiles(root, stateOf('on'));
  await expect.poll(sides, PATIENCE).toBe(NEW);
});

test.each([
  ['one project', '{ plugins: [flagfold()] }'],
  ['several projects', "{ test: { projects: [{ plugins: [flagfold()], test: { name: 'app' } }] } }"],
])("Vitest's watch mode, with %s", async (_, config) => {
  const folder = makeApp(
    {
      ...stateOf('off'),
      'src/flags.ts': 'export const isEnabled = () => {};',
      'src/main.test.js': `import { test } from 'vitest'; import { isNew } from './state.js';
        test('logs', () => console.log(isNew() ? 'SIDE new' : 'SIDE old', typeof isNew));`,
      'vitest.config.mjs': `import flagfold from 'babel-plugin-flagfold/vite'; export default ${config};`,
    },
    FOLLOW,
    ['vitest'],
  );
  const vitest = spawn('vitest', ['--watch'], { cwd: folder, env: environment() });
  onTestFinished(() => vitest.kill());
  let output = '';
  vitest.stdout.on('data', (chunk) => (output += chunk));
  const sides = () => output.match(/(?<=SIDE )\w+/g)?.join();
  await expect.poll(() => output, PATIENCE).toContain('Waiting for file changes');
  writeFiles(folder, stateOf('on'));
  await expect.poll(sides, PATIENCE).toContain(',');
  expect(sides()).toBe('old,new');
});

test.each(Object.entries(COMPILERS))('both files after %s', async (_, first) => {
  const state = `${IMPORT}export const isNew = isEnabled('off');\nexport function useCart() { return { isOn: isEnabled('on') }; }`;
  const cwd = app({ 'src/state.js': first(state) });
  const main =
    "import { isNew, useCart } from './state.js'; const { isOn } = useCart(); log(isNew || !isOn ? 'dead' : 'live');";
  const output = compile(first(main), {}, { cwd, file: 'src/main.js' });
  expect(output).not.toContain('dead');
  expect(await run(output, { modules: { './state.js': { useCart: () => ({}) } } })).toEqual(['live']);
});

test('check names the file to list, also where a barrel renames the export', () => {
  expect(problemsOf(app({ 'flags.json': { off: false } }, {}), 'check')).toEqual([
    'src/state.js:2:14 warning unfollowed-export',
  ]);
  const barrel = {
    'flags.json': { off: false },
    'src/lib.js': "export { isNew as isFresh } from './state.js';",
    'src/main.js': "import { isFresh } from './lib.js'; log(isFresh());",
  };
  expect(problemsOf(app(barrel), 'check')).toEqual(['src/lib.js:1:19 warning unfollowed-export']);
  expect(problemsOf(app(barrel, { followExports: ['./src/{state,lib}.js'] }), 'check')).toEqual([]);
});

test('init writes the list, and list and verify count the importer', () => {
  const folder = app({ 'dist/a.js': `log('${NEW}')`, '.gitignore': 'dist' });
  for (const name of ['flags.json', 'flagfold.config.json']) fs.rmSync(path.join(folder, name));
  flagfold(folder, ['init']);
  expect(JSON.parse(readFile(folder, 'flagfold.config.json'))).toMatchObject(FOLLOW);
  expect(jsonOf(folder, 'list').features[0].uses.map(({ file }) => file)).toEqual([
    'src/main.js',
    'src/state.js',
  ]);
  writeFiles(folder, { 'flags.json': { off: false } });
  expect(jsonOf(folder, 'verify', 'dist').features[0].result).toBe('shipped');
});

test.each([
  [['check'], { followExports: ['./src/*.mts'] }, /followExports\[0\]: ".\/src\/\*.mts" matches no script/],
  [['retire', 'on', '--value', 'grid'], FOLLOW, /"on" is a boolean flag/],
])('%j names the cause', (args, options, stderr) =>
  expect(flagfold(app({}, options), args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(stderr),
  }),
);

test('retire keeps the entry while a gate or a table still names it, and a value is set', () => {
  const folder = app({
    'flags.json': { off: false, layout: { value: 'grid', modes: { qa: { value: 'list' } } } },
    'src/routes.jsx':
      "import { Gate } from 'ui'; export default [{ path: '/', flag: 'layout' }, <Gate feature=\"off\">a</Gate>];",
  });
  expect(flagfold(folder, ['retire', 'off', '--write']).status).toBe(1);
  expect(flagfold(folder, ['retire', 'layout', '--value', 'list', '--write']).status).toBe(1);
  expect(JSON.parse(readFile(folder, 'flags.json'))).toEqual({ off: false, layout: { value: 'list' } });
});

// An edit of the flags file takes effect behind other tools' caches.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { require } from '../support/babel.mjs';
import { readBundle, runWebpack, watchWebpack, webpackConfig } from '../support/bundlers.mjs';
import { snippet } from '../support/docs.mjs';
import { readFile, writeFiles } from '../support/folders.mjs';
import { makeProject, output } from '../support/projects.mjs';
import { run } from '../support/run.mjs';
import { expectRebuilds } from '../support/watching.mjs';

const appWith = (files) =>
  makeProject({
    'package.json': {},
    '.babelrc': { plugins: ['flagfold'] },
    'flagfold.config.json': { import: { module: './src/flags' }, features: './flags.json' },
    'flags.json': { a: true },
    'src/flags.js': 'module.exports = () => null;',
    'src/main.js': "log(require('./flags')('a'));",
    ...files,
  });

const withLoader = (folder) => {
  const options = { cwd: folder, cacheDirectory: path.join(folder, 'cache') };
  return webpackConfig(folder, { module: { rules: [{ loader: require.resolve('babel-loader'), options }] } });
};

test("babel-loader's cache", async () => {
  const folder = appWith();
  for (const a of [true, false, true]) {
    writeFiles(folder, { 'flags.json': { a } });
    await runWebpack(withLoader(folder));
    expect(await run(readBundle(folder).code)).toEqual([String(a)]);
    expect(fs.readdirSync(path.join(folder, 'cache'))).not.toEqual([]);
  }
});

test('babel-loader in watch mode', async () => {
  const folder = appWith();
  // babel-loader watches the flags file only for a module that compiled, so a repair needs a saved source too.
  const source = { 'src/main.js': readFile(folder, 'src/main.js') };
  await expectRebuilds(folder, (onBuild) => watchWebpack(withLoader(folder), onBuild), source);
});

test('Jest, with the documented recipe', () => {
  const folder = appWith({
    'jest.config.js': snippet('docs/caches.md', 'jest.config.js'),
    'src/a.test.js': `test('a', () => {
      expect([require('./flags')('a'), __DEV__].join()).toBe(process.env.EXPECTED);
    });`,
  });
  for (const a of [true, false]) {
    writeFiles(folder, { 'flags.json': { a } });
    const command = ['jest', '--json', '--cacheDirectory', path.join(folder, 'cache')];
    expect(JSON.parse(output(folder, command, { env: { EXPECTED: `${a},true` } })).numPassedTests).toBe(1);
  }
});

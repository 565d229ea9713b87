// The esbuild entry beside other plugins, across builds, and on sources that have maps of their own.
import { build, context } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { require } from '../support/babel.mjs';
import { makeFolder, writeFiles } from '../support/folders.mjs';
import { PATIENCE } from '../support/watching.mjs';

const flagfold = require('babel-plugin-flagfold/esbuild');
const OPTIONS = {
  import: { module: 'flags', name: 'isEnabled' },
  features: './flags.json',
  mode: 'production',
  dev: false,
};
const IMPORT = "import { isEnabled } from 'flags';\n";

const config = (files, more, ...later) => ({
  absWorkingDir: makeFolder({ 'flags.json': { cart: 'dynamic' }, ...files }),
  ...{ bundle: true, write: false, outdir: 'dist', external: ['flags'], logLevel: 'silent' },
  plugins: [flagfold(OPTIONS), ...later],
  ...more,
});

const spy = (seen) => ({
  name: 'spy',
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /main/ }, () => void seen.push('resolve'));
    onLoad({ filter: /\.js$/ }, () => void seen.push('load'));
  },
});

test('a later plugin is asked about a file that stays, and that file still gets its warnings', async () => {
  const seen = [];
  const files = { 'flags.json': { cart: false }, 'main.js': `${IMPORT}isEnabled('cart');` };
  const { warnings } = await build(config(files, { entryPoints: ['main.js'] }, spy(seen)));
  expect(seen).toEqual(['resolve', 'load']);
  expect(warnings).toMatchObject([
    { text: expect.stringContaining('stays for its effect'), location: { line: 2 } },
  ]);
});

test.each([
  ['last', []],
  ['before another plugin', [spy([])]],
])('listed %s, it watches the flags file though it has changed no file', async (_, later) => {
  let output = '';
  const report = (api) => api.onEnd(({ outputFiles }) => void (output = outputFiles[0].text));
  const options = config(
    { 'main.js': `${IMPORT}log(isEnabled('cart'));` },
    { entryPoints: ['main.js'] },
    ...later,
  );
  const watcher = await context({
    ...options,
    plugins: [{ name: 'report', setup: report }, ...options.plugins],
  });
  try {
    await watcher.watch();
    await expect.poll(() => output, PATIENCE).toContain('"cart"');
    writeFiles(options.absWorkingDir, { 'flags.json': { cart: false } });
    await expect.poll(() => output, PATIENCE).toContain('log(false)');
  } finally {
    await watcher.dispose();
  }
});

test('one options object with stdin serves several builds, and stays as it was', async () => {
  const options = config({}, { stdin: { contents: 'log(__DEV__);' } });
  const before = { ...options };
  const idle = await context(options);
  for (const { outputFiles } of [await build(options), await build(options), await idle.rebuild()])
    expect(outputFiles.map(({ text }) => text)).toEqual([expect.stringContaining('log(false)')]);
  await idle.dispose();
  expect(options).toStrictEqual(before);
});

describe("a map's sources are those of a build without flagfold", () => {
  const plain = (source, more) => ({
    version: 3,
    sources: [source],
    sourcesContent: ['log'],
    names: [],
    mappings: 'AAAA',
    ...more,
  });
  const linked = (map, url = 'main.js.map') => ({
    'src/main.js': `log(__DEV__);\n//# sourceMappingURL=${url}`,
    [`src/${url}`]: map,
  });
  test.each([
    [
      'an index map',
      linked({ version: 3, sections: [{ offset: { line: 0, column: 0 }, map: plain('a.ts') }] }),
    ],
    ...['a#b.ts', 'a%20b.ts', 'webpack://shop/./a.ts', 'https://example.com/a.ts'].flatMap((source) => [
      [source, linked(plain(source))],
      [`${source} in a folder of maps`, linked(plain(source), 'maps/main.js.map')],
    ]),
    ['a stray %', linked(plain('100%.ts'))],
    [
      'a URL as the root',
      linked(plain('a.ts', { sourceRoot: 'https://example.com/src/' }), 'maps/main.js.map'),
    ],
    ['a folder as the root', linked(plain('a.ts', { sourceRoot: '../lib/' }), 'maps/main.js.map')],
    ['a file called a#b.js', { 'src/main.js': "import './a#b.js';", 'src/a#b.js': 'log(__DEV__);' }],
    ['a file called a%20b.js', { 'src/main.js': "import './a%20b.js';", 'src/a%20b.js': 'log(__DEV__);' }],
  ])('%s', async (_, files) => {
    const options = config(files, { entryPoints: ['src/main.js'], sourcemap: true });
    const sourcesWith = async (plugins) =>
      JSON.parse((await build({ ...options, plugins })).outputFiles[0].text).sources;
    expect(await sourcesWith(options.plugins)).toEqual(await sourcesWith([]));
  });
});

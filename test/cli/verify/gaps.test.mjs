// Where verify could not have seen a feature, and the look-alikes where it could.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CONFIG, IMPORT, makeApp } from '../../support/app.mjs';
import { require } from '../../support/babel.mjs';
import { runWebpack } from '../../support/bundlers.mjs';
import { jsonOf, problemsOf } from '../../support/cli.mjs';
import { makeFolder, readFile, writeFiles } from '../../support/folders.mjs';
import { appWith, build, GIFT, LIVE, verdictOf } from '../../support/verify.mjs';

const UNSEEN = 'unverified no-evidence';
const SILENT = "log(isEnabled('off') ? total * 1.25 : total);";
const SENTENCE = `if (isEnabled('off')) log('${GIFT}');`;

function editMap(folder, change) {
  const map = JSON.parse(readFile(folder, 'dist/main.js.map'));
  writeFiles(folder, { 'dist/main.js.map': { ...map, ...change(map) } });
}

test.each([
  ["log('/api/' + (isEnabled('off') ? 'v2' : 'v1'));", UNSEEN],
  ["const NEXT = 'v2';\nlog(NEXT, '/api/' + (isEnabled('off') ? NEXT : 'v1'));", UNSEEN],
  ["log('/api/' + (isEnabled('off') ? version : 'v1'));", 'absent'],
  ["function unused(a) { log(a); if (isEnabled('off')) run(a); }", UNSEEN],
  [`function unused(a) { log(a); ${SENTENCE} }`, 'absent'],
  ["log(function (a) { if (isEnabled('off')) { var more = run(a); } return log(more); });", 'absent'],
  [`${SILENT}\nlog('//# source' + 'MappingURL=other.map', '/*# sourceMappingURL=data:,' + a);`, 'absent'],
  [`${SENTENCE}\nlog('a\u2028b', first);\nlog(second, third);\nlog(fourth, fifth);\n\n`, 'absent'],
])('a right build of %j is %s', async (code, verdict) =>
  expect(verdictOf(await build(appWith(code)))).toBe(verdict),
);

test('a source that the build also holds as a data URL is not folded there', async () => {
  const folder = await build(appWith(SENTENCE));
  const copy = Buffer.from(readFile(folder, 'src/main.jsx')).toString('base64');
  writeFiles(folder, {
    'dist/index.html': `<link rel="modulepreload" href="data:text/javascript;base64,${copy}">`,
  });
  expect(verdictOf(folder)).toBe(UNSEEN);
});

test('a map does not switch the text search off', async () => {
  const folder = await build(appWith(SENTENCE));
  writeFiles(folder, { 'dist/main.js': `${readFile(folder, 'dist/main.js')}work('${GIFT}');` });
  expect(verdictOf(folder)).toBe('shipped');
});

test.each([
  [null, UNSEEN],
  ['../deleted/main.js', UNSEEN],
  ['webpack://app/webpack/runtime/load.js', 'absent'],
  ['../node_modules/kit/src/gone.ts', 'absent'],
])('a further source %j of a map gives %s', async (source, verdict) => {
  const folder = await build(appWith(SILENT));
  editMap(folder, ({ sources }) => ({ sources: [...sources, source] }));
  expect(verdictOf(folder)).toBe(verdict);
});

test("today's text says nothing of a stale build, until it is built again", async () => {
  const folder = await build(appWith("if (isEnabled('off')) log('The words of last week');"), {
    folds: false,
    sourcesContent: true,
  });
  writeFiles(folder, { 'src/main.jsx': `${IMPORT}log('${LIVE}');\n${SENTENCE}` });
  expect(verdictOf(folder)).toBe(UNSEEN);
  await build(folder, { sourcesContent: true });
  writeFiles(folder, { 'src/main.jsx': `${readFile(folder, 'src/main.jsx')}\n\n` });
  expect(verdictOf(folder)).toBe('absent');
});

test('a map may carry the folded text, but only that of this mode', async () => {
  const folder = appWith(`${SILENT}\nexport const size = 1;`);
  const source = readFile(folder, 'src/main.jsx');
  const verdictOn = async (value) => {
    writeFiles(folder, { 'src/main.jsx': source.replace(IMPORT, '').replace(SILENT, `log(${value});`) });
    await build(folder, { folds: false, sourcesContent: true });
    writeFiles(folder, { 'src/main.jsx': source });
    return verdictOf(folder);
  };
  expect(await verdictOn('total')).toBe('absent');
  expect(await verdictOn('\n  total,\n')).toBe('absent');
  expect(await verdictOn('total * 1.25')).toBe(UNSEEN);
});

test.each([
  [SENTENCE, 'absent'],
  [SILENT, UNSEEN],
])("a map that ends at React Compiler's output counts as none: %j", async (code, verdict) => {
  const folder = await build(appWith(code));
  editMap(folder, () => ({ sourcesContent: ['import { c as _c } from "react/compiler-runtime";'] }));
  expect(verdictOf(folder)).toBe(verdict);
});

const CHUNK = '"use strict";(self.webpackChunkapp=self.webpackChunkapp||[]).push([[7],{1(){},2:';

test.each([
  ['a.html', '<script type="module" crossorigin>run()</script>', UNSEEN],
  ['a.html', '<script defer>run()</script>', UNSEEN],
  ['a.html', '<script src="main.js"></script><script type="application/json">1</script>', 'absent'],
  ['a.html', '<script>countVisit()</script>', 'absent'],
  ['a.js', `${CHUNK}e=>{e.exports=JSON.parse('{"a":"it\\'s"}')}}]);`, 'absent'],
  ['a.js', `${CHUNK}e=>{e.exports=total*1.25}}]);`, UNSEEN],
])('beside a mapped script, %s with %j gives %s', async (name, text, verdict) => {
  const files = { 'index.html': '<script>\n  countVisit()\n</script>', [`dist/${name}`]: text };
  expect(verdictOf(await build(appWith(SILENT, files)))).toBe(verdict);
});

test('maps in a folder of their own are evidence, and are reported for what they carry', async () => {
  const folder = await build(appWith(SILENT), { sourcemap: 'external', sourcesContent: true });
  const map = readFile(folder, 'dist/main.js.map');
  fs.rmSync(path.join(folder, 'dist/main.js.map'));
  writeFiles(folder, { 'dist/maps/main.js.map': map, 'dist/maps/1a2b.map': map });
  expect([verdictOf(folder), ...problemsOf(folder, 'verify', 'dist')]).toEqual([
    'absent',
    'dist/maps/1a2b.map:1:1 warning in-source-map',
    'dist/maps/main.js.map:1:1 warning in-source-map',
  ]);
});

test('a live file called stories.js keeps what it imports', async () => {
  const files = {
    'src/stories.js': "import { card } from './card.js';\nlog(card);",
    'src/card.js': 'export const card = () => run(2);',
  };
  const code = "import './stories.js';\nimport { card } from './card.js';\nif (isEnabled('off')) card();";
  expect(verdictOf(await build(appWith(code, files)))).toBe('absent');
});

test('a live selector inside a dead one has not shipped', async () => {
  const files = {
    'src/app.css': '.button { color: blue }',
    'src/gift.js': "import './gift.css';\nexport const gift = () => run(2);",
    'src/gift.css': '.gift .button { color: red }',
  };
  const code = "import './app.css';\nimport { gift } from './gift.js';\nif (isEnabled('off')) gift();";
  expect(verdictOf(await build(appWith(code, files)))).toBe('absent');
});

describe('finds the sources', () => {
  const FLAGS = 'export const isEnabled = (name) => ask(name);';

  test("from a workspace's root, under webpack's context", async () => {
    const root = makeFolder({
      'package.json': { workspaces: ['apps/*'] },
      '.gitignore': 'dist',
      'flagfold.config.json': { ...CONFIG, import: { anywhere: 'isEnabled(*)' } },
      'flags.json': { off: false },
      'apps/admin/package.json': {},
      'apps/admin/src/main.js': 'start();',
      'apps/web/package.json': { name: 'web' },
      'apps/web/src/main.js': `log(first);\n${SILENT}`,
    });
    const verdictWith = async (plugins) => {
      await runWebpack({
        ...{ mode: 'production', context: path.join(root, 'apps/web/src'), entry: './main.js', plugins },
        ...{ output: { path: path.join(root, 'apps/web/dist') }, devtool: 'hidden-nosources-source-map' },
      });
      return jsonOf(root, 'verify', 'apps/web/dist').features[0].result;
    };
    const plugin = require('babel-plugin-flagfold/webpack')({
      config: path.join(root, 'flagfold.config.json'),
    });
    expect([await verdictWith([]), await verdictWith([plugin])]).toEqual(['shipped', 'absent']);
  });

  test.each([
    [
      "a tsconfig's paths",
      { 'app/tsconfig.json': { compilerOptions: { paths: { kit: ['../kit/index.js'] } } } },
      false,
    ],
    [
      "Yarn's Plug'n'Play",
      { '.pnp.cjs': '', 'app/package.json': { dependencies: { kit: 'workspace:*' } } },
      false,
    ],
    ['a map alone', {}, true],
  ])('of a library that is reached by %s', async (_, files, sourcemap) => {
    const root = makeApp({
      'package.json': { workspaces: ['*'] },
      '.gitignore': 'dist',
      'app/package.json': {},
      'app/flagfold.config.json': {
        import: { anywhere: 'isEnabled(*)' },
        features: { off: false },
        prune: true,
      },
      'app/src/main.jsx': `import 'kit';\nlog('${LIVE}');\nif (isEnabled('off')) log('The banner of the feature');`,
      'kit/package.json': { name: 'kit' },
      'kit/index.js': "import './gift.js';",
      'kit/gift.js': `${FLAGS}\n${SENTENCE}`,
      ...files,
    });
    const app = path.join(root, 'app');
    const plugins = [require('babel-plugin-flagfold/esbuild')({ include: 'src' })];
    // esbuild would read this file itself.
    fs.rmSync(path.join(root, '.pnp.cjs'), { force: true });
    await build(app, { sourcemap, plugins, packages: 'bundle', alias: { kit: '../kit/index.js' } });
    writeFiles(root, files);
    expect(readFile(app, 'dist/main.js')).toContain(GIFT);
    expect(readFile(app, 'dist/main.js')).not.toContain('The banner');
    expect(verdictOf(app)).toBe('shipped');
  });
});

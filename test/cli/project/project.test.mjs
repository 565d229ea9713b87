// The build and the commands see one project.
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CONFIG, IMPORT, makeApp } from '../../support/app.mjs';
import { BUNDLERS, readBundle } from '../../support/bundlers.mjs';
import { flagfold, jsonOf, problemsOf } from '../../support/cli.mjs';
import { compile } from '../../support/compile.mjs';
import { readFile } from '../../support/folders.mjs';
import { output } from '../../support/projects.mjs';
import { run } from '../../support/run.mjs';
import * as esbuild from 'esbuild';
import { require } from '../../support/babel.mjs';

const build = (cwd, file, options = {}) => compile(readFile(cwd, file), options, { cwd, file });
const usesOf = (folder) =>
  jsonOf(folder, 'list').features.flatMap(({ uses }) => uses.map(({ file }) => file));

test.each([[{ rootDir: 'src' }], [{}]])("a target in src matches tsc's output, with %j", async (more) => {
  const folder = makeApp({
    'tsconfig.json': { include: ['src'] },
    'tsconfig.cjs.json': { compilerOptions: { outDir: 'build', module: 'commonjs', types: [], ...more } },
    'src/names.ts': "export enum Flag { Off = 'off' }",
    'src/main.ts': `${IMPORT}import { Flag } from './names';\nlog(isEnabled('on'), isEnabled(Flag.Off));`,
  });
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    path.join(folder, 'tsconfig.cjs.json'),
    { noLib: true },
    ts.sys,
  );
  ts.createProgram(fileNames, options).emit();
  expect(await run(build(folder, 'build/main.js'))).toContain('true false');
});

const NAMES = {
  'src/main.js': `${IMPORT}import { NAME } from './name';\nlog(isEnabled(NAME));`,
  'src/name.js': "export const NAME = 'on';",
};
const browserMap = {
  'package.json': { browser: { './src/name.js': './src/other.js' } },
  'src/other.js': "export const NAME = 'off';",
};

test.each([
  ['a platform that differs', { 'src/name.web.js': "export const NAME = 'off';" }, 'asked on'],
  ['a browser map that differs', browserMap, 'asked on'],
  ['a platform that agrees', { 'src/name.ios.js': "export const NAME = 'on';" }, 'true'],
])('under Babel, a name from %s', async (_, files, first) => {
  const code = build(makeApp({ ...NAMES, ...files }), 'src/main.js', { onComputedName: 'ignore' });
  expect((await run(code, { modules: { './name': { NAME: 'on' } } }))[0]).toBe(first);
});

test.each(['vite', 'webpack', 'esbuild'])('%s says where a relative import leads', async (name) => {
  const folder = makeApp({
    ...NAMES,
    ...browserMap,
    'src/main.js': NAMES['src/main.js'].replace('./name', './name.js'),
  });
  await BUNDLERS[name].build(folder, {});
  expect(await run(readBundle(folder).code)).toEqual(['false']);
});

test("a bundler's own extensions decide", async () => {
  const absWorkingDir = makeApp({ ...NAMES, 'src/name.web.js': "export const NAME = 'off';" });
  const { outputFiles } = await esbuild.build({
    ...{ absWorkingDir, entryPoints: ['src/main.js'], bundle: true, write: false },
    ...{
      resolveExtensions: ['.web.js', '.js', '.ts'],
      plugins: [require('babel-plugin-flagfold/esbuild')()],
    },
  });
  expect(await run(outputFiles[0].text)).toEqual(['false']);
});

test.each([
  ['{ "extends": "./.nuxt/tsconfig.json" }', /extends ".\/.nuxt\/tsconfig.json", which is not there/],
  ['{ "compilerOptions": { "paths" } }', /tsconfig.json:1:\d+: syntax error/],
])('a tsconfig such as %s is named, and no alias is advised', (text, message) => {
  const folder = makeApp({
    'tsconfig.json': text,
    'src/a.ts': "import { isEnabled } from '@/flags'; isEnabled('on');",
  });
  const problem = jsonOf(folder, 'check').problems.find(({ rule }) => rule === 'unresolved-import');
  expect(problem.message).toMatch(message);
  expect(problem.message).not.toContain('alias');
});

test('the packages of a workspace share its config and flags', async () => {
  const use = (name) => `import { isEnabled } from '../../src/flags';\nlog(isEnabled('${name}'));\n`;
  const folder = makeApp({
    'package.json': { workspaces: ['apps/*'] },
    ...Object.fromEntries(['web', 'admin', 'own'].map((name) => [`apps/${name}/package.json`, { name }])),
    'apps/web/a.js': use('on'),
    'apps/web/docs/a.md': '',
    'apps/admin/a.js': use('on') + "log(isEnabled('off'));\n",
    'apps/own/a.js': use('on'),
    'apps/own/flagfold.config.json': {
      import: { ...CONFIG.import, module: '../../src/flags' },
      features: { on: false },
    },
  });
  expect(await run(build(path.join(folder, 'apps/web'), 'a.js'))).toEqual(['true']);
  const inner = path.join(folder, 'apps/web/docs');
  expect(problemsOf(inner, 'check')).toEqual([]);
  expect(jsonOf(inner, 'retire', 'on', '--write').changed.sort()).toEqual([
    '../../../flags.json',
    '../../admin/a.js',
    '../a.js',
  ]);
});

test('without git, the ignore rules are those that git would apply', () => {
  const use = "import { isEnabled } from '#flags'; log(isEnabled('on'));";
  const names = ['Debug/a.js', 'debug/a.js', 'build/a.js', 'src/build/a.js', 'src/build/b.gen.js'];
  const folder = makeApp({
    'package.json': { imports: { '#flags': './src/flags.ts' } },
    '.gitignore': 'debug\nbuild/\n*.gen.js\nnode_modules\n',
    'src/.gitignore': '!build/\n',
    ...Object.fromEntries(names.map((name) => [name, use])),
  });
  output(folder, ['mkfifo', 'src/pipe.js', 'notes']);
  const without = usesOf(folder);
  expect(flagfold(folder, ['retire', 'on']).status).toBe(0);
  output(folder, ['git', 'init']);
  expect([without, usesOf(folder)]).toEqual(Array(2).fill(['Debug/a.js', 'src/build/a.js']));
});

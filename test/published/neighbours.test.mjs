// Beside other tools' Babel plugins, as they are published.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { babel, flagfold, preset, require, ROOT } from '../support/babel.mjs';
import { flagfold as command, problemsOf } from '../support/cli.mjs';
import { babelOptions, FLAGS } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { exec, makeProject, packTarball } from '../support/projects.mjs';
import { installed } from '../support/published.mjs';
import { run } from '../support/run.mjs';

const tools = installed(
  '@lingui/babel-plugin-lingui-macro@5.5.1',
  'babel-plugin-module-resolver@5.0.2',
  '@babel/core@7.29.21',
);
const load = createRequire(path.join(tools, 'package.json'));
const IMPORT = "import { isEnabled } from 'flags';\n";

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => warn.mockRestore();
});

describe("Lingui's message ids", () => {
  const lingui = [
    load.resolve('@lingui/babel-plugin-lingui-macro'),
    {
      linguiConfig: {
        macro: { corePackage: ['@lingui/core/macro'], jsxPackage: ['@lingui/react/macro'] },
        runtimeConfigModule: { i18n: ['i', 'i18n'], Trans: ['i', 'Trans'], useLingui: ['i', 'useLingui'] },
      },
    },
  ];
  const gate = { module: 'flags', name: '<Feature name={*} children={$on} />' };
  const ours = [flagfold, { ...FLAGS, import: [FLAGS.import, gate], dev: false, prune: true }];
  const HEAD =
    "import { isEnabled, Feature } from 'flags'; import { t, plural } from '@lingui/core/macro'; import { Trans, useLingui } from '@lingui/react/macro';\n";
  const build = (code, plugins) =>
    babel.transformSync(HEAD + code, babelOptions({ file: 'a.jsx', plugins })).code;
  const idsIn = (code) => code.match(/(?<=id[=:] ?")[^"]+/g);

  test.each([
    ["log(<Trans>Ships {isEnabled('on') ? 'today' : 'tomorrow'}</Trans>)", 1],
    ["log(t`Ships ${isEnabled('on') ? 'today' : 'tomorrow'}`)", 1],
    ["log(plural(n, { one: `A ${isEnabled('on') ? 'gift' : 'box'}`, other: 'Many' }))", 1],
    ["const isNew = isEnabled('on'); log(t`Ships ${isNew ? 'today' : 'tomorrow'}`)", 1],
    [
      "function Page() { const { t } = useLingui(); return t`Ships ${isEnabled('on') ? 'today' : 'tomorrow'}` }",
      1,
    ],
    ['log(<Trans>Ships <Feature name="off">today</Feature></Trans>)', 1],
    ["log(t`In ${__DEV__ ? 'test' : 'earnest'}`)", 0],
    ["log(<Trans><a onClick={() => isEnabled('off') && go()}>Go</a></Trans>)", 0],
  ])('stay the same in %s', (code, warnings) => {
    const output = build(code, [ours, lingui]);
    expect(idsIn(output)).toEqual(idsIn(build(code, [lingui])));
    expect(idsIn(output)).toHaveLength(1);
    expect(warn).toHaveBeenCalledTimes(warnings);
    expect(output).not.toMatch(/__DEV__|go\(\)/);
  });

  test.each([
    ['in the advised order', "log(t`Ships ${isEnabled('on') ? 'today' : 'tomorrow'}`)", [lingui, ours]],
    ['outside the macro', "log(isEnabled('on') ? t`Ships today` : t`Ships tomorrow`)", [ours, lingui]],
  ])('a flag folds %s', (_, code, plugins) => {
    expect(build(code, plugins)).not.toContain('tomorrow');
    expect(warn).not.toHaveBeenCalled();
  });

  test('a global that is a whole placeholder is replaced, with a warning', () => {
    expect(build('log(t`In ${__DEV__}`)', [ours, lingui])).not.toContain('__DEV__');
    expect(warn.mock.calls).toEqual([[expect.stringContaining("list the macro's plugin before flagfold")]]);
  });
});

describe.each(['before', 'after'])('listed %s babel-plugin-module-resolver', (order) => {
  const code = "import { has } from '@app/lib';\nlog(has('on'), has('off'), has('dyn'));";
  const ours = [ROOT, { ...FLAGS, import: { module: './src/flags', name: 'isEnabled' }, prune: true }];
  const resolver = ['module-resolver', { alias: { '@app': './src' }, cwd: 'packagejson' }];
  const cwd = makeFolder({
    'package.json': {},
    '.babelrc': { plugins: order === 'before' ? [ours, resolver] : [resolver, ours] },
    'src/flags.js': 'export const isEnabled = () => true;',
    'src/lib.js': "export { isEnabled as has } from '@app/flags';",
    'src/app.js': code,
  });
  fs.symlinkSync(path.join(tools, 'node_modules'), path.join(cwd, 'node_modules'));

  test('an alias is followed, also inside a barrel', async () => {
    const output = babel.transformFileSync(path.join(cwd, 'src/app.js'), { cwd }).code;
    expect(await run(output, { modules: { './lib': { has: () => 'asked' } } })).toEqual(['true false asked']);
    expect(problemsOf(cwd, 'check')).toEqual([]);
  });

  test('retire edits the uses behind an alias', () => {
    expect(command(cwd, ['retire', 'on']).stdout).toContain("+log(true, has('off'), has('dyn'));");
  });
});

test("Jest hoists what it did without flagfold, and accepts dev in a mock's factory", () => {
  const folder = makeProject(
    {
      'package.json': { jest: { globals: { __DEV__: false } } },
      '.babelrc': {
        plugins: [['flagfold', { import: FLAGS.import, features: { on: true }, prune: true }]],
        presets: [preset('env', { targets: { node: 'current' } })],
      },
      'a.js': '',
      'b.js': 'export const b = 0;',
      'a.test.js': `import { check, isDev } from './a';
      import { b } from './b';
      import { isEnabled } from 'flags';
      jest.mock('./a', () => ({
        isDev: () => globalThis.__DEV__,
        check(value) { const invariant = require('tiny-invariant'); invariant(value, 'No value'); },
      }));
      if (isEnabled('on')) { jest.mock('./b', () => ({ b: 5 })); }
      test('runs', () => {
        expect([isDev(), b]).toEqual([false, 0]);
        expect(() => check(0)).toThrow(/^Invariant failed$/);
      });`,
    },
    ['tiny-invariant'],
  );
  expect(exec(folder, ['jest', '--no-cache'], { env: { NODE_ENV: 'test' } }).stderr).toMatch(
    /Tests: +1 passed/,
  );
});

test("what is folded inside a mock's factory passes Jest's hoisting", () => {
  const options = {
    import: [FLAGS.import, { module: 'flags', name: '<Feature name={*} children={$on} />' }],
    features: { on: true, layout: { value: { rows: 2 } } },
  };
  const folder = makeProject(
    {
      'package.json': { jest: { moduleNameMapper: { '^flags$': '<rootDir>/grid.js' } } },
      '.babelrc': {
        plugins: [['flagfold', options]],
        presets: [preset('react', { runtime: 'automatic' }), preset('env', { targets: { node: 'current' } })],
      },
      'grid.js': '',
      'page.js': '',
      'page.test.js': `import { renderToStaticMarkup } from 'react-dom/server';
      import { layout, Page } from './page';
      jest.mock('./page', () => {
        const { isEnabled, Feature } = require('flags');
        return { layout: () => isEnabled('layout'), Page: () => <Feature name="on"><b /></Feature> };
      });
      test('folded', () => expect([layout(), renderToStaticMarkup(<Page />)]).toEqual([{ rows: 2 }, '<b></b>']));`,
    },
    ['react', 'react-dom'],
  );
  expect(exec(folder, ['jest', '--no-cache']).stderr).toMatch(/Tests: +1 passed/);
});

test("Vite 6 has a worker's flags folded", async () => {
  const { build } = await import(path.join(installed('vite@6.4'), 'node_modules/vite/dist/node/index.js'));
  const root = makeFolder({
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': "new Worker(new URL('./worker.js', import.meta.url));",
    'worker.js': `${IMPORT}log(isEnabled('on'), isEnabled('off'));`,
  });
  const plugins = [require('babel-plugin-flagfold/vite')({ ...FLAGS, prune: true })];
  const { output } = await build({ root, configFile: false, logLevel: 'silent', plugins });
  expect(await run(String(output.find(({ fileName }) => fileName.includes('worker')).source))).toEqual([
    'true false',
  ]);
});

test.each(['2.6.14', '2.7.16'])('Vue %s is named in an error', (version) => {
  const folder = makeFolder({
    'package.json': {},
    'flagfold.config.json': FLAGS,
    'A.vue': `<script>${IMPORT}</script>`,
  });
  fs.symlinkSync(path.join(installed(`vue@${version}`), 'node_modules'), path.join(folder, 'node_modules'));
  expect(command(folder, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`has Vue ${version}`),
  });
});

test('a Babel older than 7.22 is named in an error', () => {
  const folder = makeFolder(
    { 'package.json': {}, 'a.js': `${IMPORT}log(isEnabled('on'));` },
    installed('@babel/core@7.20.12'),
  );
  expect(exec(folder, ['npm', 'install', '--legacy-peer-deps', '--no-audit', packTarball()]).status).toBe(0);
  for (const name of ['init', 'check'])
    expect(exec(folder, ['node_modules/.bin/flagfold', name])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/7\.22 or later, but finds 7\.20\.12/),
    });
});

// verify on real builds with source maps.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CONFIG, IMPORT, makeApp } from '../../support/app.mjs';
import { BUNDLERS, runWebpack, webpackConfig } from '../../support/bundlers.mjs';
import { flagfold, jsonOf, problemsOf } from '../../support/cli.mjs';
import { readFile, writeFiles } from '../../support/folders.mjs';
import { appWith, build, GIFT, verdictOf } from '../../support/verify.mjs';

const FEE = { 'src/fee.js': 'export const fee = (total) => total * 1.25 + 3;\n' };
const SILENT = "import { fee } from './fee.js';\nlog(isEnabled('off') ? fee(total) : total);";

test.each(Object.keys(BUNDLERS))(
  'a build by %s passes, and fails where the flag was not folded',
  async (name) => {
    const folder = makeApp({ ...FEE, 'src/main.js': IMPORT.replace('flags', 'flags.ts') + SILENT });
    await BUNDLERS[name].build(folder, {});
    const { problems, features } = jsonOf(folder, 'verify', 'build');
    expect(problems.map(({ rule }) => rule)).toEqual(['in-source-map']);
    expect(features).toEqual([
      {
        name: 'off',
        result: 'absent',
        by: 'map',
        reasons: [],
        files: ['src/fee.js'],
        branches: [{ file: 'src/main.js', line: 3, column: 24 }],
      },
    ]);
    await BUNDLERS[name].build(folder, { fold: false });
    expect(flagfold(folder, ['verify', 'build'])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/build\/main.js:\d+:\d+: error: .*"off".*src\/main.js:3.*\[shipped\]/),
    });
  },
);

const GATES = [
  '<Feature name={*} children={$on} fallback={$off} />',
  '<When is={$if} show={$on} />',
  'pick(*, $on, $off)',
];
const OPTIONS = { import: [CONFIG.import, ...GATES.map((name) => ({ module: 'gates', name }))] };

test.each([
  ['an else', "if (!isEnabled('off')) log(1); else run(2);"],
  ['the rest of a function', "log(() => {\n  log(a);\n  if (!isEnabled('off')) return;\n  run(2);\n});"],
  ['a case', "switch (isEnabled('off')) { case true: run(2); break; default: log(1); }"],
  ['a variable', "const isOn = isEnabled('off');\nlog(a && isOn ? run(2) : 1);"],
  [
    'a gate',
    'import { Feature } from \'gates\';\nlog(<p><Feature name="off" fallback={<i />}><Gift /></Feature></p>);',
  ],
  [
    'a gate with a test',
    "import { When } from 'gates';\nlog(<p><When is={isEnabled('off')} show={<Gift />} /></p>);",
  ],
  ['a gate that is called', "import { pick } from 'gates';\nlog(pick('off', Gift, Plain));"],
  [
    'a hook',
    "const useGift = () => ({ isOn: isEnabled('off') });\nconst { isOn } = useGift();\nif (isOn) run(2);",
  ],
])('code with no text is found, and is absent once folded: %s', async (_, code) => {
  const folder = appWith(code, {}, OPTIONS);
  expect(verdictOf(await build(folder, { folds: false }))).toBe('shipped');
  expect(verdictOf(await build(folder))).toBe('absent');
});

test('a branch is blamed only on the features that decide it', async () => {
  const code =
    "const shared = () => run(3);\nif (isEnabled('a')) shared();\nif (isEnabled('b')) shared(2);\nif (isEnabled('c')) run(4);";
  const folder = await build(appWith(code, { 'flags.json': { a: null, b: false, c: false } }));
  writeFiles(folder, { 'flags.json': { a: false, b: false, c: false } });
  expect(verdictOf(folder)).toBe('shipped, shipped, absent');
});

describe('a map is evidence only while it fits', () => {
  const edited = async (options, edit) => {
    const folder = await build(appWith(`${SILENT}\nlog(total, other);`, FEE), options);
    writeFiles(folder, { 'src/main.jsx': edit(readFile(folder, 'src/main.jsx')) });
    return [verdictOf(folder), ...problemsOf(folder, 'verify', 'dist')];
  };
  const UNFIT = ['unverified no-evidence', 'dist/main.js.map:1:1 warning unfit-source-map'];

  test.each([false, true])('a line is added, with sourcesContent %s', async (sourcesContent) =>
    expect(await edited({ sourcesContent }, (text) => `// New.\n${text}`)).toEqual(UNFIT),
  );

  test('other line ends change nothing', async () =>
    expect(await edited({}, (text) => text.replaceAll('\n', '\r\n'))).toEqual(['absent']));

  test('a damaged map, and one of whole lines', async () => {
    const folder = await build(appWith(SILENT, FEE), { folds: false });
    for (const map of [
      '{',
      { version: 3, sources: ['../src/main.jsx'], names: [], mappings: 'AAAA,CACA,CACA,CACA' },
    ]) {
      writeFiles(folder, { 'dist/main.js.map': map });
      expect([verdictOf(folder), ...problemsOf(folder, 'verify', 'dist')]).toEqual(UNFIT);
    }
  });

  test('a map with no mappings is none', async () => {
    const folder = await build(appWith(SILENT, FEE), { folds: false });
    writeFiles(folder, { 'dist/main.js.map': { version: 3, sources: ['../src/main.jsx'], mappings: '' } });
    expect(verdictOf(folder)).toBe('unverified no-evidence');
  });

  test("another build's map", async () => {
    const folder = await build(appWith(`${SILENT}\nlog(total, other, third);`, FEE));
    await build(folder, { folds: false, sourcemap: false });
    expect([verdictOf(folder), ...problemsOf(folder, 'verify', 'dist')]).toEqual(UNFIT);
  });

  test('the build may be moved, and its map may be inline', async () => {
    const folder = await build(appWith(SILENT, FEE), {
      folds: false,
      sourcemap: 'inline',
      outdir: 'a/b/dist',
    });
    fs.renameSync(path.join(folder, 'a/b/dist'), path.join(folder, 'dist'));
    expect(verdictOf(folder)).toBe('shipped');
  });

  test('a script without one counts, unless it is a plain copy', async () => {
    const folder = await build(appWith(SILENT, { ...FEE, 'public/a.js': 'track()', 'dist/a.js': 'track()' }));
    expect(verdictOf(folder)).toBe('absent');
    writeFiles(folder, { 'dist/a.js': 'other()' });
    expect(verdictOf(folder)).toBe('unverified no-evidence');
  });
});

const PAGE = { 'src/page.js': 'export default run(2);' };
const TEXTS = "import texts from './en.json';\nconst t = translator(texts);\n";
const EN = { 'src/en.json': { gift: { title: GIFT } } };
const STATE = { 'src/state.js': `${IMPORT}export const isNew = isEnabled('off');` };

test.each([
  ['log(<Cart hasGift={OFF} />);', 'passed-on'],
  ['cart({ hasGift: a && OFF });', 'passed-on'],
  ['const isOff = !OFF;\ncart(isOff);', 'passed-on'],
  ['log(class { hasGift = OFF; });', 'passed-on'],
  ['log(computed(() => OFF));', 'passed-on'],
  ['const show = { gift: OFF };\nObject.assign(show, a);\nif (show.gift) run();', 'passed-on'],
  ['// flagfold-ignore-next-line passed-on\ncart(OFF);', ''],
  ["cart(OFF ? a() : 'b', a || OFF, [OFF && b], <p>{OFF}</p>);", ''],
  ['const show = { gift: OFF };\nif (show.gift) cart(OFF);', ''],
  ["import { useMemo } from 'react';\nconst on = OFF;\nlog(useMemo(() => (on ? a : b), [on]));", ''],
  ["import { isNew } from './state';\nif (isNew) run();", 'passed-on', STATE],
  ["import { isNew } from './state';\nif (isNew) run();", '', STATE, { followExports: ['./src/state.js'] }],
  [
    "import { isNew } from './state';\ncart(isNew);",
    'passed-on',
    STATE,
    { followExports: ['./src/state.js'] },
  ],
  ["if (hasFeature('off') || hasFeature('other')) run();", 'unfolded'],
  ['if (props.flags.off) run();', 'unfolded'],
  ['const { off } = props.flags;\nif (off) run();', 'unfolded'],
  ['if (isEnabled(name)) run();', 'unfolded', {}, { onComputedName: 'ignore' }],
  ['// flagfold-ignore-next-line\nif (OFF) run();', 'unfolded'],
  ['emitter.off(name); // flags.off', ''],
  ["const Page = retry(() => import('./page'));\nif (OFF) log(Page);", 'left-behind', PAGE],
  ["const Page = retry(() => import('./page'));\nlog(Page);\nif (OFF) log(Page);", '', PAGE],
  [`${TEXTS}if (OFF) log(t('gift.title'));`, 'left-behind', EN],
  [`${TEXTS}log(t('gift.title'));\nif (OFF) log(t('gift.title'));`, '', EN],
  ['log(class { #gift() {} show() { log(a); if (OFF) this.#gift(); } });', 'left-behind'],
  ['log(class { #gift() {} show() { if (OFF) this.#gift(); log(this.#gift()); } });', ''],
  ["if (OFF) log('/gift.png');", 'left-behind', { 'public/gift.png': '\0a', 'dist/gift.png': '\0a' }],
])('%j gives the reason %j', async (code, rule, files, options) => {
  const folder = appWith(`${code}\nif (OFF) run(1);`.replaceAll('OFF', "isEnabled('off')"), files, options);
  expect(verdictOf(await build(folder))).toBe(rule ? `unverified ${rule}` : 'absent');
});

test('a read that the build has left is a reason, though its branch leaves no mapping', async () => {
  const folder = appWith("log(() => {\n  if (isEnabled('off')) return;\n  run();\n});");
  expect(verdictOf(await build(folder, { folds: false }))).toBe('unverified no-evidence unfolded');
  expect(flagfold(folder, ['verify', 'dist']).stdout).toMatch(
    /\n {2}src\/main.jsx:4:17: The build still reads the flag.*\[unfolded\]/,
  );
});

test.each(["if (isEnabled('off')) {\n  window.cart.gift();\n}", "if (isEnabled('off')) window.cart.gift();"])(
  "webpack's map of whole statements hides no branch: %j",
  async (code) => {
    const folder = makeApp({
      'src/flags.js': 'export const isEnabled = (name) => window.flags[name];',
      'src/main.js': `${IMPORT}log('Your basket is ready now');\n${code}\n`,
    });
    const output = { path: path.join(folder, 'dist') };
    await runWebpack(
      webpackConfig(folder, { output, optimization: {}, devtool: 'hidden-nosources-source-map' }),
    );
    expect(verdictOf(folder)).toBe('shipped');
  },
);

test('a package that only dead code uses is left behind without prune', async () => {
  const files = { 'node_modules/confetti/index.js': 'module.exports = () => burst();' };
  const code = "import confetti from 'confetti';\nif (isEnabled('off')) confetti();";
  const verdictWith = async (more, prune) =>
    verdictOf(await build(appWith(code + more, files, { prune }), { packages: 'bundle' }));
  expect([
    await verdictWith('', false),
    await verdictWith('', true),
    await verdictWith('confetti();', false),
  ]).toEqual(['unverified left-behind', 'absent', 'absent']);
});

test('a part of a package is left behind only if the build holds that part', async () => {
  const files = {
    'node_modules/kit/runtime.js': 'start();',
    'node_modules/kit/confetti.js': 'module.exports = () => burst();',
  };
  const code = "import confetti from 'kit/confetti';\nif (isEnabled('off')) confetti();";
  const options = { packages: 'bundle', inject: ['node_modules/kit/runtime.js'] };
  const verdictWith = async (prune) => verdictOf(await build(appWith(code, files, { prune }), options));
  expect([await verdictWith(false), await verdictWith(true)]).toEqual(['unverified left-behind', 'absent']);
});

test('an alias that only the bundler knows is followed', async () => {
  const verdictWith = async (code) =>
    verdictOf(
      await build(appWith(code, { ...FEE, 'src/live.js': "import { fee } from '~src/fee.js';\nlog(fee);" }), {
        alias: { '~src': './src' },
        packages: 'bundle',
      }),
    );
  expect(await verdictWith(`import './live.js';\n${SILENT}`)).toBe('absent');
  const folder = await build(appWith(SILENT.replace('./', '~src/'), FEE));
  expect(jsonOf(folder, 'verify', 'dist').features[0].files).toEqual(['src/fee.js']);
});

test('a map without mappings is no evidence, but is reported for the source that it carries', () => {
  const folder = makeApp({ ...FEE, 'src/main.js': IMPORT.replace('flags', 'flags.ts') + SILENT });
  const sourcesContent = [readFile(folder, 'src/main.js')];
  writeFiles(folder, {
    'build/main.js': 'log(total);',
    'build/main.js.map': { version: 3, sources: ['../src/main.js'], sourcesContent, names: [], mappings: '' },
  });
  const { problems, features } = jsonOf(folder, 'verify', 'build');
  expect(problems.map(({ rule }) => rule)).toEqual(['in-source-map']);
  expect(features).toMatchObject([{ result: 'unverified', by: 'text' }]);
});

import { describe, expect, test } from 'vitest';
import { IMPORT, makeApp } from '../support/app.mjs';
import { BUNDLERS } from '../support/bundlers.mjs';
import { flagfold, jsonOf, problemsOf } from '../support/cli.mjs';
import { writeFiles } from '../support/folders.mjs';

const GIFT = 'Wrap this order as a gift';
const MAIN = `${IMPORT.replace('flags', 'flags.ts')}import { tour } from './tour.js';\nlog(isEnabled('off') ? [tour, '${GIFT}'] : 'Your basket is ready now');`;
const APP = {
  'src/main.js': MAIN,
  'src/tour.js': "export const tour = ['Choose the “paper” for it', 'Your basket is ready now'];",
};
const resultsOf = (folder, ...more) =>
  Object.fromEntries(
    jsonOf(folder, 'verify', 'dist', ...more).features.map(({ name, result }) => [name, result]),
  );

test.each(Object.keys(BUNDLERS))(
  'a build by %s passes, and fails where the flag was not folded',
  async (name) => {
    const folder = makeApp(APP);
    await BUNDLERS[name].build(folder, {});
    const { errors, features } = jsonOf(folder, 'verify', 'build');
    expect([errors, features]).toEqual([
      0,
      [
        {
          name: 'off',
          result: 'absent',
          files: ['src/tour.js'],
          branches: [{ file: 'src/main.js', line: 3, column: 24 }],
        },
      ],
    ]);
    await BUNDLERS[name].build(folder, { fold: false });
    const { status, stdout } = flagfold(folder, ['verify', 'build']);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/build\/main.js:\d+:\d+: error: .*"off".*src\/(main|tour).js:\d.*\[shipped\]/),
    ]);
  },
);

test.each([
  ['escaped', { 'dist/a.js': 'x="Choose the \\u201Cpaper\\u201D for it"' }, 'shipped'],
  ['in a script of a page', { 'dist/a.html': `<script type=module>x=\`${GIFT}\`</script>` }, 'shipped'],
  ['in a rendered page', { 'dist/a.html': '<p>Choose the &#8220;paper&#x201d; for\n it</p>' }, 'shipped'],
  ['in joined markup', { 'dist/a.js': `x='<p><b>${GIFT}</b></p>'` }, 'shipped'],
  ['as a part of other text', { 'dist/a.js': `x="${GIFT} or not" // ${GIFT}` }, 'absent'],
  ['that a live file shares', { 'dist/a.js': `x="${GIFT}"`, 'src/en.json': { gift: GIFT } }, 'absent'],
  [
    'that only a test shares',
    { 'dist/a.js': `x="${GIFT}"`, 'src/a.test.js': `import './tour.js'; "${GIFT}"` },
    'shipped',
  ],
  [
    'that is dismissed',
    {
      'dist/a.js': `x="${GIFT}"`,
      'src/main.js': MAIN.replace('[tour,', '[tour,\n// flagfold-ignore-next-line\n'),
    },
    'absent',
  ],
  [
    'that a dependency shares',
    {
      'dist/a.js': `x="${GIFT}"`,
      'package.json': { dependencies: { kit: '1' } },
      'node_modules/kit/index.js': `"${GIFT}"`,
    },
    'absent',
  ],
  [
    'that is short',
    {
      'dist/a.js': 'x="Try again later"',
      'src/main.js': `${IMPORT}if (isEnabled('off')) log('Try again later');`,
    },
    'unverified',
  ],
])('text %s', (_, files, off) => expect(resultsOf(makeApp({ ...APP, ...files }))).toEqual({ off }));

test('each feature answers for its own text, in the mode that is asked for', () => {
  const folder = makeApp({
    'flags.json': { a: false, b: { state: false, modes: { staging: true } }, c: false },
    'src/main.js': `${IMPORT}if (isEnabled('a')) log('This is the first feature'); if (isEnabled('b')) log('This is the second feature');`,
    'dist/a.js': 'log("This is the second feature")',
  });
  expect(resultsOf(folder)).toEqual({ a: 'absent', b: 'shipped', c: 'unverified' });
  expect(resultsOf(folder, '--mode', 'staging')).toEqual({ a: 'absent', c: 'unverified' });
});

test("a Vue template's branch takes its component with it", () => {
  const folder = makeApp(
    {
      'src/App.vue': `<script setup>\n${IMPORT}import GiftBox from './GiftBox.vue';\n</script>\n<template><gift-box v-if="isEnabled('off')" /><p v-else>The plain basket is here</p></template>`,
      'src/GiftBox.vue': `<template>\n<p>${GIFT}</p></template>`,
      'dist/a.js': 'x="The plain basket is here"',
    },
    {},
    ['vue'],
  );
  expect(resultsOf(folder)).toEqual({ off: 'absent' });
  writeFiles(folder, { 'dist/b.js': `x="${GIFT}"` });
  expect(flagfold(folder, ['verify', 'dist']).stdout).toContain('src/GiftBox.vue:2:4');
});

test('globals that nothing sets, output that does not parse, and source maps', () => {
  const folder = makeApp({
    ...APP,
    'dist/guarded.js':
      'typeof __DEV__<"u"&&__DEV__&&a.__DEV__;function f(__DEV__){return __DEV__}"__DEV__";x={__DEV__:1}',
    'dist/missed.js': 'typeof __DEV__<"u"&&f();\nif(__DEV__)f(__FLAGFOLD_FEATURES__)',
    'dist/set.js': 'self.__FLAGFOLD_FEATURES__={}',
    'dist/torn.js': 'f(',
    'dist/z.js.map': {
      version: 3,
      sections: [{ map: { sources: ['../src/tour.js'], sourcesContent: [APP['src/tour.js']] } }],
    },
  });
  expect(problemsOf(folder, 'verify', 'dist')).toEqual([
    'dist/missed.js:2:4 error unreplaced',
    'dist/torn.js:1:3 error syntax-error',
    'dist/z.js.map:1:1 warning in-source-map',
  ]);
});

test.each(['dist', 'nowhere', '.'])('the folder %s is no build', (name) =>
  expect(flagfold(makeApp({ ...APP, 'dist/a.txt': '', 'a.js': '' }), ['verify', name]).status).toBe(2),
);

describe('modes', () => {
  const withModes = (names, options) =>
    makeApp(
      {
        'flags.json': Object.fromEntries(
          names.map((mode, index) => [`f${index}`, { state: true, modes: { [mode]: false } }]),
        ),
        'src/main.js': IMPORT + names.map((_, index) => `log(isEnabled('f${index}'));`).join(''),
      },
      options,
    );

  test('check names the slips, and no mode of your own', () => {
    const own = ['staging', 'staging', 'staging-eu', 'staging2', 'qa', 'preview', 'preproduction', 'testing'];
    const slips = ['prodution', 'Production', 'prod', 'dev', 'tset', 'stagin', 'stage'];
    const { problems } = jsonOf(withModes([...own, ...slips]), 'check');
    expect(problems.map(({ message }) => /"(.*?)"/.exec(message)[1])).toEqual(slips);
  });

  test.each(Object.keys(BUNDLERS))(
    '%s warns of a slip, and fails on a mode that is not listed',
    async (name) => {
      const warnings = [];
      await BUNDLERS[name].build(withModes(['production']), { mode: 'prod' }, (text) => warnings.push(text));
      expect(warnings).toEqual([expect.stringMatching(/"prod".*"production"/)]);
      await expect(BUNDLERS[name].build(withModes(['qa']), { modes: ['qa'] })).rejects.toThrow(
        /"production" is not in the "modes" option/,
      );
    },
  );

  test("the list need not hold the command's default mode", () =>
    expect(flagfold(withModes(['qa'], { modes: ['qa'] }), ['check']).status).toBe(0));
});

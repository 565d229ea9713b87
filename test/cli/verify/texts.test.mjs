// verify on builds without source maps.
import fs from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { IMPORT } from '../../support/app.mjs';
import { flagfold, problemsOf } from '../../support/cli.mjs';
import { writeFiles } from '../../support/folders.mjs';
import { appWith, GIFT, LIVE, verdictOf } from '../../support/verify.mjs';

const BRANCH = `if (isEnabled('off')) log('${GIFT}');`;
const HELD = { 'dist/a.js': `x="${GIFT}"` };
const IMPORTS_GIFT = "import { gift } from './gift';\nif (isEnabled('off')) gift();";
const GIFT_FILE = { 'src/gift.ts': `export type Paper = 1;\nexport const gift = () => log('${GIFT}');` };
const PNG = Buffer.from([0x89, 0, 1, 2, 3, 4, 5]);
const USES_PNG = "import image from './gift.png';\nif (isEnabled('off')) log(image);";
const dead = (code) => `if (isEnabled('off')) { ${code} }`;
const withLive = (code, files, ...more) =>
  appWith(code, { 'dist/live.js': `log("${LIVE}")`, ...files }, ...more);

test.each([
  [
    'escaped',
    dead("log('Choose the “paper” for it')"),
    { 'dist/a.js': 'x="Choose the \\u201Cpaper\\u201D for it"' },
  ],
  [
    'as an entity',
    dead("log('Here’s the café gift card')"),
    { 'dist/a.js': 'x="<p>Here&rsquo;s the caf&eacute; gift card"' },
  ],
  ['in a rendered page', BRANCH, { 'dist/a.html': `<p>${GIFT.replace(' ', '\n  ')}</p>` }],
  ['inside a longer string', BRANCH, { 'dist/a.js': `x="${GIFT} or not"` }],
  ['in a data file', BRANCH, { 'dist/a.rsc': `1:"${GIFT}"` }],
  ['in a .gz file', BRANCH, { 'dist/a.js.gz': gzipSync(HELD['dist/a.js']) }],
  ['in a .br file', BRANCH, { 'dist/a.js.br': brotliCompressSync(HELD['dist/a.js']) }],
  ['in node_modules', BRANCH, { 'dist/node_modules/own/a.js': HELD['dist/a.js'] }],
  ['in bytecode', BRANCH, { 'dist/a.hbc': Buffer.from(`\xc6\0${GIFT}\0`, 'latin1') }],
  [
    'as phrases, beside a sentence that was stripped',
    dead("console.debug('The panel has been opened'); log('Gift wrapping', 'Choose paper', 'Choose ribbon')"),
    { 'dist/a.js': 'x=["Gift wrapping","Choose paper","Choose ribbon"]' },
  ],
  [
    'that only a test shares',
    BRANCH,
    { ...HELD, 'src/a.test.js': `"${GIFT}"`, 'src/tests/data.js': `"${GIFT}"` },
  ],
  [
    'that only an old build shares',
    BRANCH,
    { ...HELD, '.gitignore': 'dist\nold\n', 'old/a.js': `"${GIFT}"` },
  ],
  [
    'of a file of which a type is live',
    `${IMPORTS_GIFT}\nimport './form';`,
    { ...HELD, ...GIFT_FILE, 'src/form.ts': "import { Paper } from './gift';\nlog(1 as Paper);" },
  ],
  [
    'of a file that an unused file imports',
    IMPORTS_GIFT,
    { ...HELD, ...GIFT_FILE, 'src/unused.ts': "import { gift } from './gift';\ngift();" },
  ],
  [
    'of a file that a config names',
    IMPORTS_GIFT,
    { ...HELD, ...GIFT_FILE, 'next.config.mjs': "export default { a: './src/gift' };" },
  ],
  ['of a file that a dead glob loads', dead("log(import.meta.glob('./gi*.ts'))"), { ...HELD, ...GIFT_FILE }],
  ['of a worker', dead("new Worker(new URL('./gift.ts', import.meta.url))"), { ...HELD, ...GIFT_FILE }],
  [
    'of a style sheet',
    IMPORTS_GIFT,
    {
      'src/gift.ts': "import './gift.css';\nexport const gift = f;",
      'src/gift.css': '.gift-box {\n  color: red;\n}',
      'dist/a.css': '.gift-box{color:red}',
    },
  ],
  ['of an image', USES_PNG, { 'src/gift.png': PNG, 'dist/1a2b.png': PNG }],
  [
    'of an inlined image',
    USES_PNG,
    { 'src/gift.png': PNG, 'dist/a.js': `x="data:image/png;base64,${PNG.toString('base64')}"` },
  ],
])('shipped: text %s', (_, code, files) => expect(verdictOf(withLive(code, files))).toBe('shipped'));

const TWO = dead(`log('${GIFT}', 'This other sentence is not there')`);

test.each([
  ['a data file', '', { 'src/en.json': { gift: GIFT } }],
  ['a template', '', { 'src/mail.hbs': `<p>${GIFT}</p>` }],
  ['joined strings', "log('Wrap this order ' + 'as a gift');", {}],
  ['joined constants', "const what = 'a gift';\nlog(`Wrap this order as ${what}`);", {}],
  [
    'a generated file',
    "import './generated/texts';",
    { '.gitignore': 'dist\ngenerated\n', 'src/generated/texts.js': `log('${GIFT}')` },
  ],
  ['a route that is called tests', "import './tests/page';", { 'src/tests/page.js': `log('${GIFT}')` }],
  [
    'a dependency',
    '',
    { 'package.json': { dependencies: { kit: '1' } }, 'node_modules/kit/index.js': `"${GIFT}"` },
  ],
])('a text that %s holds is no evidence either way', (_, code, files) => {
  expect(verdictOf(withLive(`${code}\n${TWO}`, { ...HELD, ...files }))).toBe('absent');
  expect(verdictOf(withLive(`${code}\n${BRANCH}`, { ...HELD, ...files }))).toBe('unverified no-evidence');
});

test.each([
  ['a clean build', BRANCH, {}, 'absent'],
  [
    'a dismissed text',
    TWO.replace(`'${GIFT}',`, `\n// flagfold-ignore-next-line\n'${GIFT}',\n`),
    HELD,
    'absent',
  ],
  [
    'a file that a second entry imports',
    `${IMPORTS_GIFT}\n${dead("log('This other sentence is not there')")}`,
    {
      ...GIFT_FILE,
      'src/admin.ts': "import { gift } from './gift';\ngift('Welcome to the back office');",
      'dist/a.js': `"${GIFT}","Welcome to the back office"`,
    },
    'absent',
  ],
  ['a short text', dead("log('Try again later')"), {}, 'unverified no-evidence'],
  [
    'a short text that is there',
    TWO.replace(GIFT, 'Try again later'),
    { 'dist/a.js': '"Try again later"' },
    'unverified no-evidence',
  ],
  ["an invariant's message", dead(`invariant(a, '${GIFT}')`), {}, 'unverified no-evidence'],
  ['a console call', dead(`console.log('${GIFT}')`), {}, 'unverified no-evidence'],
  ['a development check', dead(`if (__DEV__) log('${GIFT}')`), {}, 'unverified no-evidence'],
  [
    'an export that nothing imports',
    IMPORTS_GIFT,
    { 'src/gift.ts': `export const gift = f;\nexport const other = '${GIFT}';` },
    'unverified no-evidence',
  ],
  ['bytecode', BRANCH, { 'dist/a.hbc': Buffer.from([0xc6, 0x1f, 0, 0]) }, 'unverified unread-output'],
  ['a damaged archive', BRANCH, { 'dist/a.js.gz': 'torn' }, 'unverified unread-output'],
  ['a font', BRANCH, { 'dist/a.woff2': PNG }, 'absent'],
  ['another build', BRANCH, { 'dist/live.js': 'track("visit")' }, 'unverified other-build'],
])('%s', (_, code, files, verdict) => expect(verdictOf(withLive(code, files))).toBe(verdict));

test('a linked folder is read', () => {
  const folder = withLive(BRANCH, { '.gitignore': 'dist\nchunks\n', 'chunks/a.js': HELD['dist/a.js'] });
  fs.symlinkSync('../chunks', path.join(folder, 'dist/chunks'));
  fs.symlinkSync('.', path.join(folder, 'dist/loop'));
  expect(verdictOf(folder)).toBe('shipped');
});

test('each feature answers for its own text, in the mode that is asked for', () => {
  const folder = withLive(
    "if (isEnabled('a')) log('This is the first feature'); if (isEnabled('b')) log('This is the second feature');",
    {
      'flags.json': { a: false, b: { state: false, modes: { staging: true } }, c: false },
      'dist/a.js': '"This is the second feature"',
    },
  );
  expect(verdictOf(folder)).toBe('absent, shipped, unverified no-evidence');
  expect(verdictOf(folder, '--mode', 'staging')).toBe('absent, unverified no-evidence');
  const statusOf = (...names) => flagfold(folder, ['verify', 'dist', '--mode', 'staging', ...names]).status;
  expect(
    [
      [],
      ['--require'],
      ['--require', 'a'],
      ['--require', 'a', 'c'],
      ['--require', 'b'],
      ['--require', 'x'],
    ].map((each) => statusOf(...each)),
  ).toEqual([0, 1, 0, 1, 1, 2]);
});

test("a Vue template's branch takes its component with it, and v-show does not", () => {
  const app = (more) =>
    `<script setup>\n${IMPORT}import GiftBox from './GiftBox.vue';\n</script>\n<template><gift-box v-if="isEnabled('off')" /><p v-else ${more}>Plain</p></template>`;
  const folder = withLive(
    "import './App.vue';",
    { 'src/App.vue': app(''), 'src/GiftBox.vue': `<template>\n<p>${GIFT}</p></template>` },
    {},
    ['vue'],
  );
  expect(verdictOf(folder)).toBe('absent');
  writeFiles(folder, { 'src/App.vue': app('v-show="isEnabled(\'off\')"') });
  expect(verdictOf(folder)).toBe('unverified passed-on');
  writeFiles(folder, HELD);
  expect(flagfold(folder, ['verify', 'dist']).stdout).toContain('src/GiftBox.vue:2:4');
});

test('globals that nothing sets', () => {
  const folder = withLive(BRANCH, {
    'dist/guarded.js':
      'typeof __DEV__<"u"&&__DEV__&&a.__DEV__;function f(__DEV__){return __DEV__}"__DEV__";x={__DEV__:1}',
    'dist/missed.js': 'typeof __DEV__<"u"&&f();\nif(__DEV__)f(__FLAGFOLD_FEATURES__)',
    'dist/page.html': '<p>__DEV__</p><script>eval("f(__DEV__)//# sourceURL=a")</script>',
    'dist/set.js': 'self.__FLAGFOLD_FEATURES__={}',
    'dist/torn.js': 'f(__DEV__',
  });
  expect(problemsOf(folder, 'verify', 'dist')).toEqual([
    'dist/missed.js:2:4 error unreplaced',
    'dist/page.html:1:28 error unreplaced',
    'dist/torn.js:1:10 error syntax-error',
  ]);
});

test.each(['dist', 'nowhere', '.'])('the folder %s is no build', (name) =>
  expect(flagfold(appWith(BRANCH, { 'dist/a.txt': '', 'a.js': '' }), ['verify', name]).status).toBe(2),
);

// Objects can change: a member is decided only while every use of its object is a read.
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { IMPORT, makeApp } from '../support/app.mjs';
import { require } from '../support/babel.mjs';
import { flagfold, problemsOf } from '../support/cli.mjs';
import { readFile } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

const FOLLOW = { followExports: ['./src/state.*'] };
const FLAGS = { 'src/flags.ts': "export const isEnabled = (name: string) => name === 'on';" };

async function bundle(folder, plugins) {
  const settings = { absWorkingDir: folder, entryPoints: ['src/main.ts'], bundle: true, write: false };
  const { outputFiles, warnings } = await build({ ...settings, plugins, logLevel: 'silent' });
  return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) };
}

/** Builds with and without flagfold, requires the same logs, and says whether the disabled side is gone. */
async function isFolded(files) {
  const folder = makeApp({ ...FLAGS, ...files }, Object.keys(files).join().includes('state') ? FOLLOW : {});
  const { code } = await bundle(folder, [require('babel-plugin-flagfold/esbuild')({ mode: 'production' })]);
  const logs = await run(code);
  expect(logs, code).toEqual(await run((await bundle(folder, [])).code));
  expect(logs.join()).not.toContain('threw');
  return !code.includes('NEW');
}

const TABLE =
  "{ cart: isEnabled('off'), inner: { cart: isEnabled('off') }, list: [], title: 'a', safe: () => 1, force }";
const FORCE = 'const force = [function () { this.cart = true; }][0];\n';
const READ = "log(show.cart ? 'NEW' : 'old', show.inner.cart ? 'NEW' : 'old');";

const CHANGES = [
  'show.cart = true',
  'show.inner.cart = true',
  "show[['cart'][0]] = true",
  '[show.cart] = [true]',
  'Object.assign(show, { cart: true })',
  '((table) => (table.inner.cart = true))(show)',
  'const mine = log ? show : {}; mine.cart = true',
  'let mine; mine = show; mine.cart = true',
  'const { inner } = show; inner.cart = true',
  'const { cart, ...rest } = show; rest.inner.cart = true',
  '({ ...show }).inner.cart = true',
  'Object.values(show)[1].cart = true',
  '[{ show }][0].show.cart = true',
  '(() => show)().cart = true',
  'show.force()',
  'show.safe = show.force; show.safe()',
];
const READS = [
  "log(Object.keys(show), 'cart' in show, typeof show, show === log, !show); type Show = typeof show",
  'const mine = show, { inner } = mine; log(mine.cart, inner.cart)',
  "show.safe(); show.list.push(1); show.title = 'b'; log(show.cart, show.title)",
];

describe.each(
  Object.entries({
    'one file': (use) => ({
      'src/main.ts': `${IMPORT}${FORCE}const show = ${TABLE} as const; ${use}; ${READ}`,
    }),
    'the exporting file': (use) => ({
      'src/state.ts': `${IMPORT}${FORCE}export const show = ${TABLE} as const; ${use};`,
      'src/main.ts': `import './state'; import { show } from './state'; ${READ}`,
    }),
    'an importer': (use) => ({
      'src/state.ts': `${IMPORT}${FORCE}export const show = ${TABLE};`,
      'src/main.ts': `import { show } from './state'; ${use}; ${READ}`,
    }),
    'an importer of a namespace': (use) => ({
      'src/state.ts': `${IMPORT}${FORCE}export const show = ${TABLE};`,
      'src/lib.ts': "export * as State from './state';",
      'src/main.ts': `import { State } from './lib'; ${`${use}; ${READ}`.replace('{ show }', '{ table: show }').replace('].show', '].table').replaceAll('show', 'State.show')}`,
    }),
    CommonJS: (use) => ({
      'src/state.js': `const { isEnabled } = require('./flags'); ${FORCE} exports.show = ${TABLE};
        ${use
          .replace(/; type.*/, '')
          .replace('{ show }', '{ table: show }')
          .replace('].show', '].table')
          .replaceAll('show', 'exports.show')};`,
      'src/main.ts': `require('./state'); const { show } = require('./state'); ${READ}`,
    }),
  }),
)('in %s', (where, filesFor) => {
  test.each(CHANGES)('%s changes the table', async (use) =>
    expect(await isFolded(filesFor(use))).toBe(false),
  );
  test.each(where === 'CommonJS' ? READS.slice(0, 2) : READS)('%s only reads it', async (use) =>
    expect(await isFolded(filesFor(use))).toBe(true),
  );
});

test.each([
  ['module.exports = { cart: OFF, force() { this.cart = true; } }', false],
  ['module.exports = { cart: OFF, force() { module.exports.cart = true; } }', false],
  ['const api = (module.exports = { cart: OFF, force: () => (api.cart = true) })', false],
  ['function force() { this.cart = true; } exports.cart = OFF; exports.force = force', false],
  ['exports.cart = OFF; exports.force = () => Object.assign(exports, { cart: true })', false],
  [
    'exports = module.exports = {}; exports.cart = OFF; exports.force = function () { log(this.cart); }',
    true,
  ],
])('the CommonJS module "%s" folds: %s', async (code, folds) => {
  const files = {
    'src/state.js': `const { isEnabled } = require('./flags'); ${code.replace('OFF', "isEnabled('off')")}`,
    'src/main.ts': "const state = require('./state'); state.force(); log(state.cart ? 'NEW' : 'old');",
  };
  expect(await isFolded(files)).toBe(folds);
});

test('a frozen table keeps its own members, and not those of the objects in it', async () => {
  const main = (read) =>
    `import { show } from './state'; Object.assign(show.inner, { cart: true }); log(show, ${read} ? 'NEW' : 'old');`;
  const state = `${IMPORT}export const show = Object.freeze({ cart: isEnabled('off'), inner: { cart: isEnabled('off') } });`;
  expect(await isFolded({ 'src/state.ts': state, 'src/main.ts': main('show.cart') })).toBe(true);
  expect(await isFolded({ 'src/state.ts': state, 'src/main.ts': main('show.inner.cart') })).toBe(false);
});

test('a namespace is not its default export', async () => {
  const files = {
    'src/state.ts': `${IMPORT}export default isEnabled('on'); export const size = 3, isNew = isEnabled('off');`,
    'src/lib.ts': "export * as isNew from './state';",
    'src/main.ts': "import { isNew as State } from './lib'; log(State.size, State.isNew ? 'NEW' : 'old');",
  };
  expect(await isFolded(files)).toBe(true);
});

test.each([
  ["const Flag = { Cart: 'off' } as const;", {}],
  ["import { Flag } from './names';", { 'src/names.ts': "export const Flag = { Cart: 'off' } as const;" }],
])('a table of names can change too: %s', async (head, files) => {
  const main = `${IMPORT}${head} Object.assign(Flag, { Cart: 'on' }); log(isEnabled(Flag.Cart) ? 'NEW' : 'old');`;
  expect(await isFolded({ ...files, 'src/main.ts': main })).toBe(false);
});

test('an imported enum is a constant wherever it is passed', async () => {
  const main = `${IMPORT}import { Flag } from './names'; log(Flag, isEnabled(Flag.Cart) ? 'NEW' : 'old');`;
  expect(await isFolded({ 'src/names.ts': "export enum Flag { Cart = 'off' }", 'src/main.ts': main })).toBe(
    true,
  );
});

describe('a third file', () => {
  const app = (use, options) =>
    makeApp(
      {
        ...FLAGS,
        'flags.json': { off: false },
        'src/state.ts': `${IMPORT}export const show = { cart: isEnabled('off'), help: isEnabled('off') };\n`,
        'src/lib.ts': "export { show as table } from './state';\n",
        'src/main.ts':
          "import './third';\nimport { show } from './state';\nlog(show.cart ? 'NEW' : 'old', show.help ? 'HELP' : 'none');\n",
        'src/third.ts': `import { table } from './lib';\n${use};\n`,
      },
      options,
    );

  test.each([
    ['table.cart = true', 1, 1],
    ['log(table, table.cart)', 0, 1],
    ['log(table.cart, { ...table }); table.other = 1', 0, 0],
    ['// flagfold-ignore-next-line\ntable.cart = true', 0, 0],
  ])('with "%s" has %i warnings in a build, and %i in check', async (use, built, checked) => {
    const folder = app(use, FOLLOW);
    const { warnings } = await bundle(folder, [
      require('babel-plugin-flagfold/esbuild')({ mode: 'production' }),
    ]);
    expect(warnings).toHaveLength(built);
    expect(problemsOf(folder, 'check')).toEqual(
      Array(checked).fill(expect.stringMatching(/third\.ts.*flag-write|flag-write.*third\.ts/)),
    );
  });

  test('keeps retire from folding the member that it changes', async () => {
    const folder = app('table.cart = true');
    flagfold(folder, ['retire', 'off', '--write']);
    expect(readFile(folder, 'src/main.ts')).toContain("log(show.cart ? 'NEW' : 'old', 'none')");
    expect(await run((await bundle(folder, [])).code)).toEqual(['NEW none']);
  });
});

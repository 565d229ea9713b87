// What `check` reads, and what it says about a use that the build would miss.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { configWith, flagfold, jsonOf, problemsOf } from '../../support/cli.mjs';
import { writeFiles } from '../../support/folders.mjs';
import { makeProject, output } from '../../support/projects.mjs';

const OPTIONS = { import: { module: 'flags', name: 'isEnabled' }, features: { cart: true } };
const use = (name) => `import { isEnabled } from 'flags';\nlog(isEnabled('${name}'));\n`;
const projectWith = (files, packages) =>
  makeProject(
    { 'package.json': {}, 'flagfold.config.json': OPTIONS, 'src/a.js': use('cart'), ...files },
    packages,
  );

describe('a use that the build would miss', () => {
  test('a function that is passed only features is reported, with the target to add', () => {
    const folder = projectWith({
      'src/b.js':
        "import { useGate } from './hooks'; import { t } from 'i18n';\nshow(useGate(1, 'cart')); t('cart');",
      'src/c.js': "import { t } from 'i18n'; t('Save');",
    });
    const target = '{"module":"./src/hooks","name":"useGate(_, *)"}';
    expect(jsonOf(folder, 'check').problems).toMatchObject([
      { file: 'src/b.js', line: 2, rule: 'unmatched-call', message: expect.stringContaining(target) },
    ]);
    writeFiles(folder, {
      'flagfold.config.json': { ...OPTIONS, import: [OPTIONS.import, JSON.parse(target)] },
    });
    expect(problemsOf(folder, 'check')).toEqual([]);
  });

  test.each([
    ["export enum Flag { Cart = 'cart' }", 'Flag', 'Flag.Cart'],
    ["export const names = Object.freeze({ shop: { basket: 'cart' } })", 'names', 'names.shop.basket'],
    ["export const basket = 'cart' as const", 'basket', 'basket'],
    ["export { basket as renamed } from './more'", 'renamed', 'renamed'],
  ])('an unlisted function is reported where its name comes from "%s"', (names, imported, argument) => {
    const folder = projectWith({
      'src/names.ts': names,
      'src/more.ts': "export const basket = 'cart';",
      'src/page.ts': `import { ${imported} } from './names';\nif (hasFeature(shop, ${argument})) log();`,
    });
    expect(problemsOf(folder, 'check')).toContain('src/page.ts:2:22 warning unmatched-call');
  });

  test('an auto-import, an alias that leads nowhere and a typo behind a barrel are reported', () => {
    const folder = projectWith({
      'src/auto.js': "isEnabled('cart');",
      'src/alias.js': use('cart').replace("'flags'", "'@/flags'"),
      'src/lib.js': "export { isEnabled as has } from 'flags';",
      'src/typo.js': "import { has } from './lib';\nhas('crat'); has('cart');",
    });
    expect(problemsOf(folder, 'check')).toEqual(
      expect.arrayContaining([
        'src/alias.js:1:10 warning unresolved-import',
        'src/auto.js:1:11 warning unmatched-call',
        expect.stringMatching(/^src\/typo.js:2:5 /),
      ]),
    );
  });
});

describe('in a workspace', () => {
  const folder = makeProject({
    'package.json': { workspaces: ['packages/*'] },
    'packages/app/package.json': { dependencies: { ui: '*' } },
    'packages/app/flagfold.config.json': { ...OPTIONS, features: { cart: true, menu: true } },
    'packages/app/a.js': use('cart'),
    'packages/ui/package.json': { name: 'ui' },
    'packages/ui/.babelrc': configWith({ ...OPTIONS, features: { menu: true } }),
    'packages/ui/a.js': use('menu'),
    'packages/ui/b.js': use('cart'),
    'scripts/c.js': use('typo'),
  });
  fs.symlinkSync('../packages/ui', path.join(folder, 'node_modules/ui'));

  test("the root uses each package's config, and counts no file that has none", () => {
    expect(jsonOf(folder, 'check')).toMatchObject({ files: 3, uncovered: ['scripts/c.js'] });
    expect(problemsOf(folder, 'check')).toContain('packages/ui/b.js:2:15 error unknown-feature');
  });

  test('a flag that a dependency uses is not unused', () => {
    expect(problemsOf(path.join(folder, 'packages/app'), 'check')).toEqual([]);
  });
});

test('it reads what git would list, and a glob picks only sources', () => {
  const folder = projectWith({
    '.gitignore': 'src/t*',
    'src/tracked.js': use('x'),
    'src/local.js': use('y'),
    'src/notes.md': use('z'),
  });
  output(folder, ['git', 'init', '-q']);
  output(folder, ['git', 'add', '-f', 'src/tracked.js']);
  writeFiles(folder, { '.git/info/exclude': 'local.js' });
  for (const paths of [[], ['src/*']])
    expect(problemsOf(folder, 'check', ...paths)).toEqual(['src/tracked.js:2:15 error unknown-feature']);
});

test("a Vue file is read with the project's own compiler", () => {
  const files = {
    'src/A.vue': `<script setup lang="ts">\n${use('cart')}</script>\n<template>\n  <p v-if="isEnabled('crat')" />\n</template>`,
  };
  expect(problemsOf(projectWith(files, ['vue']), 'check')).toEqual(['src/A.vue:6:22 error unknown-feature']);
  const env = { NODE_PATH: '' };
  expect(flagfold(projectWith(files), ['check'], { env }).stdout).toContain(
    'vue/compiler-sfc, which is not installed',
  );
});

test('a typo in the path of the flag module is reported', () => {
  const options = { ...OPTIONS, import: { module: './src/flgas', name: 'isEnabled' } };
  const missing = (files) =>
    jsonOf(projectWith({ 'flagfold.config.json': options, ...files }), 'check').problems.filter(
      ({ rule, file }) => rule === 'unresolved-import' && file === 'flagfold.config.json',
    );
  expect(missing({})).toMatchObject([{ message: expect.stringContaining('"./src/flgas"') }]);
  expect(missing({ 'src/flgas.js': 'export const isEnabled = () => true;' })).toEqual([]);
});

test('U+2028 ends no line of a report', () => {
  const folder = projectWith({ 'src/b.js': `log('\u2028');\n${use('typo')}` });
  expect(problemsOf(folder, 'check')).toEqual(['src/b.js:3:15 error unknown-feature']);
});

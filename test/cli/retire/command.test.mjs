import fs from 'node:fs';
import path from 'node:path';
import { check as isFormatted } from 'prettier';
import { describe, expect, test } from 'vitest';
import { configWith, flagfold, jsonOf } from '../../support/cli.mjs';
import { readFile, readFiles } from '../../support/folders.mjs';
import { disturbedBy } from '../../support/faults.mjs';
import { exec, installExample, makeProject, output } from '../../support/projects.mjs';

const OPTIONS = { import: { module: './src/flags', name: 'isEnabled' }, features: './flags.json' };
const IMPORT = "import { isEnabled } from './flags.js';\n";
const USE = `${IMPORT}export const price = isEnabled('cart') ? 1 : 2;\n`;
const FLAGS = '{\n  // Stays.\n  "other": null,\n  // Goes.\n  "cart": "enabled"\n}\n';

const projectWith = (files, packages) =>
  makeProject(
    {
      'package.json': { type: 'module' },
      'flagfold.config.json': OPTIONS,
      'flags.json': FLAGS,
      'src/flags.js': 'export const isEnabled = (name) => Boolean(name);\n',
      'src/app.js': USE,
      ...files,
    },
    packages,
  );
const retire = (folder, ...args) => flagfold(folder, ['retire', 'cart', '--write', ...args]);

test('without --write it prints a diff that git applies, and changes nothing', () => {
  const files = { 'src/a b.js': `\ufeff${USE.replaceAll('\n', '\r\n')}`, 'src/c.js': USE.trim() };
  const [dry, wet] = [projectWith(files), projectWith(files)];
  const before = readFiles(dry);
  const { status, stdout, stderr } = flagfold(dry, ['retire', 'cart']);
  expect([status, readFiles(dry)]).toEqual([0, before]);
  expect(stderr).toContain('would change 4 files');
  output(dry, ['git', 'apply'], { input: stdout });
  expect(retire(wet).status).toBe(0);
  expect(readFiles(dry)).toEqual(readFiles(wet));
  expect(readFiles(wet)).toMatchObject({
    'flags.json': '{\n  // Stays.\n  "other": null\n}\n',
    'src/a b.js': '\ufeffexport const price = 1;\r\n',
  });
});

test.each([
  [['retire'], 'name a flag'],
  [['retire', 'crat'], 'Did you mean "cart"?'],
  [['retire', 'other'], '--as enabled or --as disabled'],
])('cannot run %j', (args, message) => {
  expect(flagfold(projectWith(), args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('--expired picks the flags for which check gives the command', () => {
  const folder = projectWith({
    'flags.json': { cart: { state: false, expires: '2020-01-01' }, other: true },
  });
  expect(flagfold(folder, ['check']).stdout).toContain('"flagfold retire cart"');
  expect(jsonOf(folder, 'retire', '--expired', '--write').flags).toEqual([
    { name: 'cart', as: 'disabled', isRemoved: true },
  ]);
  expect(readFile(folder, 'src/app.js')).toBe('export const price = 2;\n');
});

describe('across files', () => {
  const LIB = {
    'src/app.js':
      "import { isNew, useNew } from './lib.js';\nconsole.log(isNew && useNew() ? 'new' : 'old');\n",
    'src/lib.js': "export { isNew } from './state.js';\nexport * from './state.js';\n",
    'src/state.js': `${IMPORT}export const isNew = isEnabled('cart');\nexport const useNew = () => isEnabled('cart');\nexport const kept = 1;\n`,
  };

  test('a decided export is followed into its importers, and goes', () => {
    const folder = projectWith(LIB);
    expect(retire(folder).status).toBe(0);
    expect(output(folder, ['node', 'src/app.js'])).toBe('new');
    expect(Object.values(readFiles(folder)).join()).not.toMatch(/isNew|useNew/);
  });

  test("it stays where a package's entry exports it", () => {
    const folder = projectWith({ ...LIB, 'package.json': { type: 'module', exports: './dist/lib.js' } });
    retire(folder);
    expect(readFile(folder, 'src/state.js')).toContain('export const isNew = true;');
  });

  test("the flag's member of an enum goes", () => {
    const folder = projectWith({
      'src/names.ts': "export enum Flag {\n  Cart = 'cart',\n  Other = 'other',\n}\n",
      'src/app.js': `${IMPORT}import { Flag } from './names';\nexport default isEnabled(Flag.Cart) && isEnabled(Flag.Other);\n`,
    });
    retire(folder);
    expect(readFile(folder, 'src/names.ts')).toBe("export enum Flag {\n  Other = 'other',\n}\n");
  });
});

describe('files that lose their last importer', () => {
  const OLD = {
    'src/app.js': `${IMPORT}import { old } from './old.js';\nimport { shared } from './shared.js';\nexport default isEnabled('cart') ? 1 : old(shared);\n`,
    'src/old.js': "export { old } from './deeper.js';\n",
    'src/deeper.js': 'export const old = () => 2;\n',
    'src/shared.js': 'export const shared = 3;\n',
    'src/later.js': "export default () => import('./shared.js');\n",
    'src/unused.js': 'export {};\n',
  };

  test('are named, and --delete-files removes them in turn', () => {
    const folder = projectWith(OLD);
    expect(jsonOf(folder, 'retire', 'cart').orphans).toEqual(['src/deeper.js', 'src/old.js']);
    retire(folder, '--delete-files');
    expect(fs.readdirSync(path.join(folder, 'src'))).toEqual([
      'app.js',
      'flags.js',
      'later.js',
      'shared.js',
      'unused.js',
    ]);
  });

  test.each([
    [
      'a test',
      { 'src/old.test.js': "import './old.js';\n" },
      /old.test.js:1:1: Only tests still import src\/old.js/,
    ],
    ["a package's entry", { 'package.json': { exports: { './old': './src/old.js' } } }, /Retired/],
  ])('stay for %s', (_, files, report) => {
    const folder = projectWith({ ...OLD, ...files });
    expect(retire(folder, '--delete-files').stdout).toMatch(report);
    expect(Object.keys(readFiles(folder))).toEqual(expect.arrayContaining(['src/old.js', 'src/deeper.js']));
  });
});

describe('a use that is left keeps the entry, decided', () => {
  test.each([
    [
      'an ignored line',
      { 'src/b.js': `${IMPORT}// flagfold-ignore-next-line\nisEnabled('cart');\n` },
      'src/b.js:3:11',
    ],
    [
      'an unmatched call',
      { 'src/b.js': "import { useGate } from 'sdk';\nuseGate('cart');\n" },
      'src/b.js:2:9',
    ],
    ['a define', { 'flagfold.config.json': { ...OPTIONS, define: { CART: { $flag: 'cart' } } } }, '$flag'],
    [
      "a Vue file's markup",
      {
        'src/A.vue': `<script setup>\n${IMPORT}const n = isEnabled('cart') ? 1 : 2;\n</script>\n<template><p v-if="isEnabled('cart')">{{ n }}</p></template>\n`,
      },
      'src/A.vue:5:30',
    ],
  ])('%s', (_, files, place) => {
    const folder = projectWith(files, ['vue']);
    expect(retire(folder, '--as', 'disabled')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(place),
    });
    expect(readFiles(folder)).toMatchObject({
      'flags.json': FLAGS.replace('enabled', 'disabled'),
      'src/app.js': 'export const price = 2;\n',
    });
    if ('src/A.vue' in files) expect(readFile(folder, 'src/A.vue')).toContain(`${IMPORT}const n = 2;\n`);
    expect(flagfold(folder, ['check']).status).toBe(0);
  });
});

test('features in a script config are listed, and not edited', () => {
  const config = `module.exports = ${JSON.stringify(configWith({ ...OPTIONS, features: { cart: true } }))};\n`;
  const folder = projectWith({ 'babel.config.cjs': config });
  expect(retire(folder).stdout).toMatch(/babel.config.cjs:1:\d+: Remove the feature "cart" by hand/);
  expect(readFile(folder, 'babel.config.cjs')).toBe(config);
});

describe('nothing is lost', () => {
  /** Runs the command with a piece of code that disturbs Node's `fs`. */
  const retireWith = (folder, code) => flagfold(folder, ['retire', 'cart', '--write'], disturbedBy(code));

  test('a possible use that does not parse stops the run', () => {
    const folder = projectWith({ 'src/b.js': `${USE}(` });
    const before = readFiles(folder);
    expect(retire(folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('src/b.js:3:2') });
    expect(readFiles(folder)).toEqual(before);
  });

  test('a file that has changed since it was read stops the run', () => {
    const folder = projectWith({ 'src/b.js': USE });
    const before = readFiles(folder);
    const editsAfterReading = `const read = fs.readFileSync; let isDone;
      fs.readFileSync = (file, ...rest) => {
        const text = read(file, ...rest);
        if (String(file).endsWith('src/b.js') && !isDone) isDone = !fs.appendFileSync(file, '// new');
        return text;
      };`;
    expect(retireWith(folder, editsAfterReading)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has changed'),
    });
    expect(readFiles(folder)).toEqual({ ...before, 'src/b.js': `${USE}// new` });
  });

  test('if one write fails, the others are put back', () => {
    const folder = projectWith({ 'src/z.js': USE });
    const before = readFiles(folder);
    const diskIsFull = `const rename = fs.renameSync;
      fs.renameSync = (from, to) => { if (to.endsWith('z.js')) throw new Error('no space'); rename(from, to); };`;
    expect(retireWith(folder, diskIsFull)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Every file is as it was'),
    });
    expect(readFiles(folder)).toEqual(before);
  });

  test('a file keeps its encoding, its mode and its links', () => {
    const encodings = { 'src/wide.js': 'utf16le', 'src/old.js': 'latin1' };
    const bytes = (text, encoding) =>
      Buffer.from(`${encoding === 'latin1' ? '' : '\ufeff'}${text}// Größe\n`, encoding);
    const folder = projectWith(
      Object.fromEntries(Object.entries(encodings).map(([name, encoding]) => [name, bytes(USE, encoding)])),
    );
    const at = (name) => path.join(folder, name);
    fs.chmodSync(at('src/old.js'), 0o751);
    fs.symlinkSync('app.js', at('src/soft.js'));
    fs.linkSync(at('src/app.js'), at('node_modules/hard.js'));
    expect(retire(folder).status).toBe(0);
    for (const [name, encoding] of Object.entries(encodings))
      expect(fs.readFileSync(at(name))).toEqual(bytes('export const price = 1;\n', encoding));
    expect(fs.statSync(at('src/old.js')).mode & 0o777).toBe(0o751);
    expect([fs.readlinkSync(at('src/soft.js')), fs.statSync(at('src/app.js')).nlink]).toEqual(['app.js', 2]);
  });

  test('it writes nothing outside the project or in node_modules', () => {
    const use = "import { isEnabled } from 'flags';\nisEnabled('cart');\n";
    const outside = projectWith({ 'b.js': use });
    const config = { ...OPTIONS, import: [OPTIONS.import, { module: 'flags', name: 'isEnabled' }] };
    const folder = projectWith({ 'flagfold.config.json': config, 'node_modules/v/index.js': use });
    fs.symlinkSync(path.join(outside, 'b.js'), path.join(folder, 'src/b.js'));
    expect(retire(folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('outside the project'),
    });
    expect([readFile(outside, 'b.js'), readFile(folder, 'node_modules/v/index.js')]).toEqual([use, use]);
  });
});

test.each(['enabled', 'disabled'])(
  'an example passes tsc and Prettier with its flags retired as %s',
  async (state) => {
    const folder = installExample('rollout');
    const args = ['retire', 'voice-search', 'debug-panel', '--as', state, '--write', '--delete-files'];
    expect(flagfold(folder, args).status).toBe(0);
    expect(exec(folder, ['tsc', '--noUnusedLocals'])).toMatchObject({ status: 0, stdout: '' });
    expect(readFile(folder, 'src/page.ts')).not.toMatch(/voice-search|debug-panel/);
    for (const filepath of ['src/page.ts', 'flags.json'])
      expect(
        await isFormatted(readFile(folder, filepath), { filepath, singleQuote: true, printWidth: 110 }),
      ).toBe(true);
  },
);

test('a one-word flag that is written as a member, and an export that lost its last importer, are named', () => {
  const folder = projectWith({
    'src/app.js': `${IMPORT}import { fee, tax } from './sums.js';\nexport const price = isEnabled('cart') ? tax : fee;\n`,
    'src/sums.js': 'export const tax = 1;\nexport const fee = 2;\n',
    'src/debug.js': 'export const show = (settings) => settings.cart;\n',
  });
  expect(jsonOf(folder, 'retire', 'cart').review).toMatchObject([
    { file: 'src/debug.js', message: 'This still contains "cart".' },
    { file: 'src/sums.js', line: 2, message: 'Nothing imports fee any more.' },
  ]);
});

test("a design system's own export of styled counts as the library's", () => {
  const folder = projectWith({
    'src/ui.js': "export { styled } from '@mui/material/styles';\n",
    'src/app.js': `${IMPORT}import { styled } from './ui.js';\nconst Old = styled('p')({});\nexport default isEnabled('cart') ? 'p' : Old;\n`,
  });
  retire(folder);
  expect(readFile(folder, 'src/app.js')).toBe("export default 'p';\n");
});

test('two notes on one line are both reported', () => {
  const folder = makeProject({
    'package.json': {},
    'flagfold.config.json': { import: { module: 'flags', name: 'on' }, features: { csv: 'disabled' } },
    'src/sum.js':
      "import { on } from 'flags';\nexport function sum(a, b) {\n  return on('csv') ? a + b : 0;\n}\n",
  });
  expect(jsonOf(folder, 'retire', 'csv').review.map(({ message }) => message)).toEqual([
    'a is no longer used.',
    'b is no longer used.',
  ]);
});

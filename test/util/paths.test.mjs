import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { require } from '../support/babel.mjs';
import { makeFolder } from '../support/folders.mjs';

const { readFollowExports } = require('./build/options/globs.js');
const { normalisePath, realPath } = require('./build/util/paths.js');
const { findSources } = require('./build/cli/project/sources.js');

test.each([
  ['C:/app/node_modules/flagfold/dist/errors.mjs', 'C:\\app\\node_modules\\flagfold\\dist\\errors.mjs'],
  ['c:\\app\\src/../main.ts', 'C:\\app\\main.ts'],
  ['\\\\?\\C:\\app', 'C:\\app'],
  ['//server/share/app', '\\\\server\\share\\app'],
])('on Windows, %s is %s', (file, expected) => expect(normalisePath(file, path.win32)).toBe(expected));

test('elsewhere, a backslash and a colon are parts of a name', () =>
  expect(normalisePath('c:\\a', path.posix)).toBe('c:\\a'));

test('a real path has no links, and a missing file keeps its path', () => {
  const folder = makeFolder({ 'a/b.js': '' });
  fs.symlinkSync('a', path.join(folder, 'link'));
  const reals = ['link/b.js', 'link/c.js'].map((name) =>
    path.relative(folder, realPath(path.join(folder, name))),
  );
  expect(reals).toEqual(['a/b.js', 'link/c.js']);
});

const FILES = ['src/(shop)/[...id]/a.ts', 'src/(shop)/b.ts', 'src/(shop)/c.ts', 'src/d.ts', 'src/old/e.ts'];

test.each([
  [['src/(shop)/*'], 'b c'],
  [['src/(shop)'], 'a b c'],
  [['src/(shop)/[...id]/*.ts'], 'a'],
  [['src/(shop)/[bx].ts'], 'b'],
  [['src/@(old|new)/*', 'src/{d,x}.ts'], 'd e'],
  [['src/**', '!src/(shop)'], 'd e'],
  [['!src/*/c.ts', 'src/!(old)/*'], 'b'],
])('followExports and the command both take %j for %s', (globs, names) => {
  const folder = makeFolder(Object.fromEntries(FILES.map((file) => [file, ''])));
  const namesOf = (files) =>
    files
      .map((file) => path.basename(file, '.ts'))
      .sort()
      .join(' ');
  const absolute = globs.map((glob) => glob.replace('src', `${folder}/src`));
  expect([readFollowExports(globs, folder, () => {}), findSources(absolute)].map(namesOf)).toEqual([
    names,
    names,
  ]);
});

test('followExports needs more than exceptions', () =>
  expect(() => readFollowExports(['!src/old'], makeFolder(), () => {})).toThrow('only exceptions'));

// The one reading of a glob, for `include`, `exclude`, `followExports`, a feature's `files` and the command's paths.
import fs from 'node:fs';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { SCRIPT, SCRIPT_EXTENSIONS, stemOf, withSlashes } from '../util/filenames';
import { realPath } from '../util/paths';
import { printable, quote } from '../util/quoting';
import { isPlainFile, LISTING } from '../util/versions';
import { walkFolder } from '../util/walk';
import { checkList, checkText, OptionError } from './check';

interface Glob {
  /** The folder or file that its plain start names. Nothing outside that can match. */
  readonly base: string;
  /** How many folders below `base` a match may lie. */
  readonly depth: number;
  readonly matches: (file: string) => boolean;
}

/** `!pattern` takes files back out. `!(a|b)` is a glob of its own. */
export const isException = (text: string): boolean => /^!(?!\()/.test(text);

/** Routers name folders `(shop)` and `[...slug]`, which a glob would read as a group and a class. Both readings count. */
function readingsOf(glob: string): string[] {
  const withGroups = glob.replace(/(?<![@!+*?\\])\(([^/|()]*)\)/g, '\\($1\\)');
  return [withGroups, withGroups.replace(/(?<!\\)[[\]]/g, '\\$&')];
}

/** A plain path matches all that is below it. With `withContents`, and as an exception, so does each folder that a glob matches. */
export function compileGlob(text: string, folder: string, withContents = isException(text)): Glob {
  const steps = text
    .slice(Number(isException(text)))
    .replace(/\/$/, '')
    .split('/');
  const plain = fs.existsSync(path.resolve(folder, steps.join('/')))
    ? -1
    : steps.findIndex((step) => /[*?[{(]/.test(step));
  const base = path.resolve(folder, plain < 0 ? steps.join('/') : [...steps.slice(0, plain), '.'].join('/'));
  const glob = plain < 0 ? '**' : steps.slice(plain).join('/');
  // Most builds have no glob, and then the library is never loaded.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const picomatch = require('picomatch') as typeof Picomatch;
  const matches = picomatch(
    readingsOf(glob).flatMap((each) => (withContents ? [each, `${each}/**`] : each)),
    { dot: true },
  );
  return {
    base,
    depth: glob.includes('**') ? Infinity : glob.split('/').length - 1,
    matches: (file) => (file === base ? plain < 0 : matches(withSlashes(path.relative(base, file)))),
  };
}

/** Drops the files that the exceptions among `texts` match. */
export function withoutExceptions(
  files: readonly string[],
  texts: readonly string[],
  folder: string,
): string[] {
  const exceptions = texts.filter(isException).map((text) => compileGlob(text, folder));
  return files.filter((file) => !exceptions.some(({ matches }) => matches(file)));
}

// The `followExports` option: paths and globs, turned into files.

/** The scripts at most `depth` folders down. */
function scriptsIn(base: string, depth: number, watch: (file: string) => void): string[] {
  const wants = (file: string, isFolder: boolean): boolean => {
    const name = path.basename(file);
    if (name === 'node_modules' || name.startsWith('.')) return false;
    if (!isFolder) return SCRIPT.test(name) && !/\.d\.\w+$/.test(name) && isPlainFile(file);
    if (path.relative(base, file).split(path.sep).length > depth) return false;
    watch(file + LISTING);
    return true;
  };
  watch(base + LISTING);
  return walkFolder(base, { wants, onUnreadable: () => {} });
}

function filesAt(text: string, folder: string, watch: (file: string) => void): string[] {
  const written = path.resolve(folder, text);
  const stems = [written, stemOf(written), path.join(written, 'index')];
  const file = stems
    .flatMap((stem) => ['', ...SCRIPT_EXTENSIONS].map((extension) => stem + extension))
    .find((each) => SCRIPT.test(each) && isPlainFile(each));
  if (file !== undefined) return [file];
  const { base, depth, matches } = compileGlob(text, folder);
  return scriptsIn(base, depth, watch).filter(matches);
}

export function readFollowExports(value: unknown, folder: string, watch: (file: string) => void): string[] {
  const texts = checkList(['followExports'], value ?? [], checkText);
  const found = texts.flatMap((text, index) => {
    if (isException(text)) return [];
    const files = filesAt(text, folder, watch);
    if (files.length > 0) return files.sort();
    throw new OptionError(
      ['followExports', index],
      `${quote(text)} matches no script. Paths start from ${printable(folder)}.`,
    );
  });
  // An exception may leave out the extension, as a path may.
  const exceptions = texts.filter(isException).flatMap((text) => [text, `${text}.*`]);
  if (found.length === 0 && exceptions.length > 0)
    throw new OptionError(['followExports'], 'it has only exceptions. List the files to follow too.');
  return withoutExceptions(found, exceptions, folder).map(realPath);
}

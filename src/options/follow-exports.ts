// The `followExports` option: paths and globs, turned into files.
import fs from 'node:fs';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { SCRIPT, SCRIPT_EXTENSIONS } from '../tree/parse';
import { checkList, checkText, OptionError, type KeyPath } from './check';
import { withSlashes } from './paths';
import { printable, quote } from './quoting';
import { isPlainFile, LISTING, namesIn } from './versions';

/** The scripts at most `depth` folders down. */
function scriptsIn(folder: string, depth: number, watch: (file: string) => void): string[] {
  watch(folder + LISTING);
  return namesIn(folder).flatMap((name) => {
    const file = path.join(folder, name);
    if (name === 'node_modules' || name.startsWith('.')) return [];
    if (SCRIPT.test(name) && isPlainFile(file)) return /\.d\.\w+$/.test(name) ? [] : [file];
    return depth > 0 && fs.lstatSync(file).isDirectory() ? scriptsIn(file, depth - 1, watch) : [];
  });
}

function filesAt(text: string, folder: string, watch: (file: string) => void): string[] {
  const spelt = path.resolve(folder, text);
  const stems = [spelt, spelt.replace(SCRIPT, ''), path.join(spelt, 'index')];
  const file = stems
    .flatMap((stem) => ['', ...SCRIPT_EXTENSIONS].map((extension) => stem + extension))
    .find((each) => SCRIPT.test(each) && isPlainFile(each));
  if (file !== undefined) return [file];
  // Only a glob needs the library.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const picomatch = require('picomatch') as typeof Picomatch;
  const { base, glob } = picomatch.scan(text);
  const root = path.resolve(folder, base);
  const matches = picomatch(glob || '**');
  const depth = !glob || glob.includes('**') ? Infinity : glob.split('/').length - 1;
  return scriptsIn(root, depth, watch).filter((each) => matches(withSlashes(path.relative(root, each))));
}

export function readFollowExports(value: unknown, folder: string, watch: (file: string) => void): string[] {
  const read = (at: KeyPath, item: unknown): string[] => {
    const text = checkText(at, item);
    const files = filesAt(text, folder, watch);
    if (files.length === 0)
      throw new OptionError(at, `${quote(text)} matches no script. Paths start from ${printable(folder)}.`);
    return files.map((file) => fs.realpathSync.native(file)).sort();
  };
  return checkList(['followExports'], value ?? [], read).flat();
}

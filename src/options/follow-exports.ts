// The `followExports` option: paths and globs, turned into files.
import fs from 'node:fs';
import path from 'node:path';
import { SCRIPT, SCRIPT_EXTENSIONS } from '../tree/parse';
import { checkList, checkText, OptionError } from './check';
import { globOf, isException, withoutExceptions } from './globs';
import { realPath } from './paths';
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
  const { base, depth, matches } = globOf(text, folder);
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

// The `include` and `exclude` options.
import path from 'node:path';
import { types } from 'node:util';
import { withSlashes } from '../util/filenames';
import { isInDependency } from '../util/specifiers';
import { checkList, checkText, isList, type KeyPath } from './check';
import type { WrittenOptions } from './config-file';
import { compileGlob, isException } from './globs';

type PathTest = (file: string) => boolean;

function readPathPattern(
  at: KeyPath,
  pattern: unknown,
  root: string,
): { test: PathTest; isException: boolean } {
  if (types.isRegExp(pattern))
    return { test: (file) => withSlashes(file).search(pattern) >= 0, isException: false };
  const text = checkText(at, pattern);
  // `**/node_modules/**` also means the folders outside the root, and those above it.
  const folders = /^!?\*\*/.test(text) ? [root, path.parse(root).root] : [root];
  const globs = folders.map((folder) => compileGlob(text, folder, true));
  return { test: (file) => globs.some(({ matches }) => matches(file)), isException: isException(text) };
}

/** A pattern that starts with `!` takes files back out of what the others, or else the default, have picked. */
function readPatterns(
  options: WrittenOptions,
  name: 'include' | 'exclude',
  byDefault: (root: string, file: string) => boolean,
): PathTest {
  return options.read(name, (value, folders) => {
    // Bundlers follow links.
    const root = folders.at(-1)!;
    const read = (at: KeyPath, item: unknown): ReturnType<typeof readPathPattern> =>
      readPathPattern(at, item, root);
    const patterns =
      value === undefined
        ? undefined
        : isList(value)
          ? checkList([name], value, read)
          : [read([name], value)];
    const picks = patterns?.filter((each) => !each.isException) ?? [];
    const exceptions = patterns?.filter((each) => each.isException) ?? [];
    const usesDefault = !patterns || (picks.length === 0 && exceptions.length > 0);
    return (file) =>
      (usesDefault ? byDefault(root, file) : picks.some(({ test }) => test(file))) &&
      !exceptions.some(({ test }) => test(file));
  });
}

export function pathFilter(options: WrittenOptions): PathTest {
  const isIncluded = readPatterns(options, 'include', () => true);
  const isExcluded = readPatterns(options, 'exclude', isInDependency);
  return (file) => isIncluded(file) && !isExcluded(file);
}

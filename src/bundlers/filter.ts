// The `include` and `exclude` options.
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { types } from 'node:util';
import { checkList, checkText, isList, optional, type KeyPath } from '../options/check';

type Test = (file: string) => boolean;

const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

export function pathFilter(include: unknown, exclude: unknown, folder: string): Test {
  // Bundlers follow links.
  const root = fs.realpathSync(folder);
  const relative = (file: string): string => withSlashes(path.relative(root, file));

  function readPattern(at: KeyPath, pattern: unknown): Test {
    if (types.isRegExp(pattern)) return (file) => withSlashes(file).search(pattern) >= 0;
    const glob = checkText(at, pattern).replace(/\/$/, '');
    const matches = picomatch([glob, `${glob}/**`], { dot: true });
    return (file) => matches(relative(file)) || matches(withSlashes(file));
  }

  function readPatterns(at: KeyPath, value: unknown): Test {
    const tests = isList(value) ? checkList(at, value, readPattern) : [readPattern(at, value)];
    return (file) => tests.some((test) => test(file));
  }

  const isIncluded = optional(['include'], include, readPatterns) ?? (() => true);
  const isExcluded =
    optional(['exclude'], exclude, readPatterns) ??
    ((file: string) => /(^|\/)node_modules\//.test(relative(file)));
  return (file) => isIncluded(file) && !isExcluded(file);
}

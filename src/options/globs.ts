// The one reading of a glob, for `include`, `exclude`, `followExports` and the command's paths.
import fs from 'node:fs';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { withSlashes } from './paths';

export interface Glob {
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
export function globOf(text: string, folder: string, withContents = isException(text)): Glob {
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
  const exceptions = texts.filter(isException).map((text) => globOf(text, folder));
  return files.filter((file) => !exceptions.some(({ matches }) => matches(file)));
}

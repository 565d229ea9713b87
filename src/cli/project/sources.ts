// Which files the command reads: those that git would list.
import ignore, { type Ignore } from 'ignore';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { compileGlob, isException, withoutExceptions } from '../../options/globs';
import { projectFoldersOf, topFolderOf } from '../../options/packages';
import { readText } from '../../options/text-file';
import { attempt } from '../../util/attempt';
import { withSlashes } from '../../util/filenames';
import { foldersUpFrom, isInside } from '../../util/paths';
import { quote } from '../../util/quoting';
import { isPlainFile } from '../../util/versions';
import { walkFolder } from '../../util/walk';

const SOURCE = /(?<!\.d)\.[cm]?ts$|\.([cm]?js|[jt]sx|vue|svelte|astro)$/;
const NEVER = /(^|\/)(node_modules|\.git|\.yarn|\.pnp\.[^/]*)(\/|$)/;

export const isSource = (file: string): boolean => SOURCE.test(file);

/** The rules of one .gitignore, and the folder in which they hold. */
type Rules = readonly [folder: string, rules: Ignore];

function rulesIn(folder: string): Rules[] {
  const text = attempt(() => readText(path.join(folder, '.gitignore')));
  // git minds the letter case of a rule.
  return text === undefined ? [] : [[folder, ignore({ ignorecase: false }).add(text)]];
}

/** The nearest file's rules come last, and decide. The folders above `file` are known not to be ignored. */
function isIgnored(all: readonly Rules[], file: string, isFolder: boolean): boolean {
  const verdicts = all.map(([from, rules]) => {
    const steps = withSlashes(path.relative(from, file)).split('/');
    const name = steps.join('/') + (isFolder ? '/' : '');
    const verdict = rules.test(name);
    if (!verdict.ignored || steps.length === 1) return verdict;
    // These rules may ignore a folder above it, which a nearer `!build/` has taken back.
    const above = steps.slice(0, -1).map(
      (_, index) =>
        `!/${steps
          .slice(0, index + 1)
          .join('/')
          .replace(/[*?[\]\\]/g, '\\$&')}/`,
    );
    return ignore({ ignorecase: false }).add(rules).add(above).test(name);
  });
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

/** Lists a folder without git. With `outer` undefined, no .gitignore is read. */
export function listWithoutGit(folder: string, outer?: readonly Rules[]): string[] {
  const rules = new Map([[folder, outer ? [...outer, ...rulesIn(folder)] : []]]);
  const wants = (file: string, isFolder: boolean): boolean => {
    const above = rules.get(path.dirname(file)) ?? [];
    if (NEVER.test(path.basename(file)) || isIgnored(above, file, isFolder)) return false;
    if (isFolder && outer) rules.set(file, [...above, ...rulesIn(file)]);
    return true;
  };
  // git passes over a folder that it may not open, too.
  return walkFolder(folder, { wants, onUnreadable: () => {} });
}

const rulesAbove = (folder: string): Rules[] => {
  const above = isInside(process.cwd(), folder)
    ? foldersUpFrom(folder).filter((each) => isInside(topFolderOf(process.cwd()), each))
    : projectFoldersOf(folder);
  return above.slice(1).reverse().flatMap(rulesIn);
};

function listedIn(folder: string): string[] {
  const args = ['ls-files', '--cached', '--others', '--exclude-standard', '--exclude=node_modules', '-z'];
  const { status, stdout } = spawnSync('git', args, { cwd: folder, encoding: 'utf8', maxBuffer: Infinity });
  const names =
    status === 0
      ? [...new Set(stdout.split('\0'))].filter((name) => name !== '' && name !== './' && !NEVER.test(name))
      : [];
  if (names.length === 0) return listWithoutGit(folder, rulesAbove(folder));
  // git names a submodule or another repository as one entry.
  return names.flatMap((name) => {
    const file = path.resolve(folder, name);
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    return !stats ? [] : stats.isDirectory() ? listedIn(file) : [file];
  });
}

export interface Listed {
  /** A link is among them only if it leads to a file that is not listed itself. */
  readonly files: readonly string[];
  /** The file or folder that each link leads to. */
  readonly links: ReadonlyMap<string, string>;
}

/** Everything in a folder that git would list. */
export function listFolder(folder: string): Listed {
  const all = listedIn(path.resolve(folder)).sort();
  const listed = new Set(all);
  const links = new Map<string, string>();
  const files = all.filter((file) => {
    const stats = fs.lstatSync(file);
    if (!stats.isSymbolicLink()) return stats.isFile();
    if (fs.existsSync(file)) links.set(file, fs.realpathSync(file));
    return isPlainFile(file) && !listed.has(links.get(file)!);
  });
  return { files, links };
}

export const listFiles = (folder: string): readonly string[] => listFolder(folder).files;

function sourcesAt(name: string): string[] {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (stats?.isFile()) return [path.resolve(name)];
  const { base: folder, matches } = compileGlob(name, '.');
  const pick = (files: readonly string[]): string[] =>
    files.filter((file) => isSource(file) && matches(file));
  const exists = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const found = exists ? pick(listFiles(folder)) : [];
  // A folder that is named on the command line is read even if git ignores all of it, as it does a build's output.
  const sources = found.length === 0 && stats ? pick(listWithoutGit(folder).filter(isPlainFile)) : found;
  if (sources.length > 0) return sources;
  throw new InputError(
    stats ? `there are no scripts in ${quote(name)}.` : `there is no file or folder ${quote(name)}.`,
  );
}

/** The sources in files, folders and globs, without those that a `!pattern` matches. */
export function findSources(paths: readonly string[]): string[] {
  const picks = paths.filter((name) => !isException(name));
  const found = (picks.length === 0 && paths.length > 0 ? ['.'] : picks).flatMap(sourcesAt);
  return withoutExceptions([...new Set(found)], paths, '.').sort();
}

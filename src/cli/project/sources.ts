// Which files the command reads: those that git would list.
import ignore, { type Ignore } from 'ignore';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { compileGlob, isException, withoutExceptions } from '../../options/globs';
import { projectFoldersOf, topFolderOf } from '../../options/packages';
import { readText } from '../../options/text-file';
import { attempt } from '../../util/attempt';
import { withSlashes } from '../../util/filenames';
import { foldersUpFrom, holds, isInside, shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { isPlainFile } from '../../util/versions';
import { walkFolder } from '../../util/walk';
import { askGit, repositoryOf } from './git';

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

export const describeUnreadable = (file: string, cause: string): string =>
  `${shortPath(file) || '.'} cannot be read (${cause.split(',')[0]}). Make it readable, or have git ignore it.`;

/** Lists a folder without git. With `outer` undefined, no .gitignore is read. */
export function listWithoutGit(
  folder: string,
  outer?: readonly Rules[],
  passedOver: Record<'gaps' | 'ignored', string[]> = { gaps: [], ignored: [] },
): string[] {
  const rules = new Map([[folder, outer ? [...outer, ...rulesIn(folder)] : []]]);
  const wants = (file: string, isFolder: boolean): boolean => {
    const above = rules.get(path.dirname(file)) ?? [];
    if (NEVER.test(path.basename(file))) return false;
    if (isIgnored(above, file, isFolder)) {
      passedOver.ignored.push(file);
      return false;
    }
    if (isFolder && outer) rules.set(file, [...above, ...rulesIn(file)]);
    return true;
  };
  return walkFolder(folder, {
    wants,
    onUnreadable: (inner, { message }) => passedOver.gaps.push(describeUnreadable(inner, message)),
  });
}

const rulesAbove = (folder: string): Rules[] => {
  const above = isInside(process.cwd(), folder)
    ? foldersUpFrom(folder).filter((each) => isInside(topFolderOf(process.cwd()), each))
    : projectFoldersOf(folder);
  return above.slice(1).reverse().flatMap(rulesIn);
};

/** `refusal` is why git gave no list, if it failed. */
function walkInPlaceOfGit(folder: string, gaps: string[], refusal: string | undefined): string[] {
  const ignored: string[] = [];
  const files = listWithoutGit(folder, rulesAbove(folder), { gaps, ignored });
  const root = repositoryOf(folder);
  if (refusal === undefined || root === undefined) return files;
  if (ignored.length > 0 || holds(root, '.git/info/sparse-checkout'))
    gaps.push(`Only git knows which ignored or missing files are tracked, and it failed: ${refusal}`);
  return files;
}

function listedIn(folder: string, gaps: string[]): string[] {
  const args = ['ls-files', '-t', '--cached', '--others', '--exclude-standard', '--exclude=node_modules'];
  const { entries, messages } = askGit(folder, args);
  // Each entry is a tag, a space and a name. The tag is `S` where a sparse checkout may have left the file out.
  const tags = new Map(entries?.map((entry) => [entry.slice(2), entry[0]]));
  const names = [...tags.keys()].filter((name) => name !== './' && !NEVER.test(name));
  if (names.length === 0)
    return walkInPlaceOfGit(folder, gaps, entries ? undefined : messages.split('\n')[0]);
  for (const [, name = '', cause = ''] of messages.matchAll(/could not open directory '(.*)': (.*)/g))
    gaps.push(describeUnreadable(path.resolve(repositoryOf(folder) ?? folder, name), cause));
  const missing: string[] = [];
  const files = names.flatMap((name) => {
    const file = path.resolve(folder, name);
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!stats && tags.get(name) === 'S') missing.push(shortPath(file));
    if (!stats?.isDirectory()) return stats ? [file] : [];
    // git names a submodule or another repository as one entry.
    if (attempt(() => fs.readdirSync(file).length) === 0)
      gaps.push(`The submodule ${shortPath(file)} is not checked out. Run "git submodule update --init".`);
    return listedIn(file, gaps);
  });
  if (missing.length > 0)
    gaps.push(`A sparse checkout leaves out files such as ${missing[0]}. Run "git sparse-checkout disable".`);
  return files;
}

export interface Listed {
  /** Why further files may be there, each with its fix. */
  readonly gaps: readonly string[];
  /** A link is among them only if it leads to a file that is not listed itself. */
  readonly files: readonly string[];
  /** The file or folder that each link leads to. */
  readonly links: ReadonlyMap<string, string>;
}

/** Everything in a folder that git would list. */
export function listFolder(folder: string): Listed {
  const gaps: string[] = [];
  const all = listedIn(path.resolve(folder), gaps).sort();
  const listed = new Set(all);
  const links = new Map<string, string>();
  const files = all.filter((file) => {
    const stats = fs.lstatSync(file);
    if (!stats.isSymbolicLink()) return stats.isFile();
    if (fs.existsSync(file)) links.set(file, fs.realpathSync(file));
    return isPlainFile(file) && !listed.has(links.get(file)!);
  });
  return { files, links, gaps };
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

// Which files the command reads: those that git would list.
import ignore, { type Ignore } from 'ignore';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { InputError, quote } from '../options/check';

const SOURCE = /(?<!\.d)\.[cm]?ts$|\.([cm]?js|[jt]sx|vue|svelte)$/;
const NEVER = /(^|\/)(node_modules|\.git|\.yarn|\.pnp\.[^/]*)(\/|$)/;

export const isSource = (file: string): boolean => SOURCE.test(file);

const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/** The rules of one .gitignore, and the folder in which they hold. */
type Rules = readonly [folder: string, rules: Ignore];

function rulesIn(folder: string): Rules[] {
  const file = path.join(folder, '.gitignore');
  return fs.existsSync(file) ? [[folder, ignore().add(fs.readFileSync(file, 'utf8'))]] : [];
}

/** Walks a folder without git. With `outer` undefined, no .gitignore is read. */
function walk(folder: string, outer: readonly Rules[] | undefined): string[] {
  const all = outer && [...outer, ...rulesIn(folder)];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    const verdicts = (all ?? []).map(([from, rules]) =>
      rules.test(withSlashes(path.relative(from, file)) + (entry.isDirectory() ? '/' : '')),
    );
    if (
      NEVER.test(entry.name) ||
      verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored
    )
      return [];
    return entry.isDirectory() ? walk(file, all) : [file];
  });
}

function rulesAbove(folder: string): Rules[] {
  const parent = path.dirname(folder);
  return parent !== folder && isInside(process.cwd(), parent)
    ? [...rulesAbove(parent), ...rulesIn(parent)]
    : [];
}

export function isInside(folder: string, file: string): boolean {
  const way = path.relative(folder, file);
  return way.split(path.sep)[0] !== '..' && !path.isAbsolute(way);
}

function listedIn(folder: string): string[] {
  const args = ['ls-files', '--cached', '--others', '--exclude-standard', '--exclude=node_modules', '-z'];
  const { status, stdout } = spawnSync('git', args, { cwd: folder, encoding: 'utf8', maxBuffer: Infinity });
  const names =
    status === 0
      ? [...new Set(stdout.split('\0'))].filter((name) => name !== '' && name !== './' && !NEVER.test(name))
      : [];
  if (names.length === 0) return walk(folder, rulesAbove(folder));
  // git names a submodule or another repository as one entry.
  return names.flatMap((name) => {
    const file = path.resolve(folder, name);
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    return !stats ? [] : stats.isDirectory() ? listedIn(file) : [file];
  });
}

/** Every file in a folder that git would list. A link counts only if it leads to a file that is not listed itself. */
export function listFiles(folder: string): string[] {
  const files = listedIn(path.resolve(folder));
  const listed = new Set(files);
  const isOwnFile = (file: string): boolean =>
    !fs.lstatSync(file).isSymbolicLink() ||
    (fs.existsSync(file) && fs.statSync(file).isFile() && !listed.has(fs.realpathSync(file)));
  return files.filter(isOwnFile).sort();
}

function sourcesAt(name: string): string[] {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (stats?.isFile()) return [path.resolve(name)];
  const { base, glob } = stats ? { base: name, glob: '**' } : picomatch.scan(name);
  const folder = path.resolve(base);
  const matches = picomatch(glob || '**', { dot: true });
  const pick = (files: string[]): string[] =>
    files.filter((file) => isSource(file) && matches(withSlashes(path.relative(folder, file))));
  const exists = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const found = exists ? pick(listFiles(folder)) : [];
  // A folder that is named on the command line is read even if git ignores all of it, as it does a build's output.
  const sources = found.length === 0 && stats ? pick(walk(folder, undefined)) : found;
  if (sources.length > 0) return sources;
  throw new InputError(
    stats ? `there are no scripts in ${quote(name)}.` : `there is no file or folder ${quote(name)}.`,
  );
}

/** The sources at `paths`, or else in the working folder. */
export function findSources(paths: readonly string[]): string[] {
  return paths.length === 0 ? listFiles('.').filter(isSource) : [...new Set(paths.flatMap(sourcesAt))].sort();
}

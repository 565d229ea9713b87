// Where a file lies: in which folder, package and workspace.
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './attempt';
import { readLooseJson } from '../options/json-file';
import { isRelative } from './specifiers';

/**
 * The one form in which absolute paths are compared. On Windows, Vite writes `C:/app`, Node writes `C:\app`, and a
 * shell may start in `c:\app`.
 */
export const normalisePath = (file: string, system = path): string =>
  system.sep === '/'
    ? file
    : system.normalize(file).replace(/^(?:\\\\\?\\)?([a-z]:)/i, (_, drive: string) => drive.toUpperCase());

/** The path with its links resolved, and on Windows its short names, letter case and mapped drives. A missing file keeps its path. */
export const realPath = (file: string): string =>
  normalisePath(attempt(() => fs.realpathSync.native(file)) ?? file);

export const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/** A path as messages give it: from the working folder. */
export const shortPath = (file: string): string => withSlashes(path.relative('.', file));

export function isInside(folder: string, file: string): boolean {
  const way = path.relative(folder, file);
  return way.split(path.sep)[0] !== '..' && !path.isAbsolute(way);
}

/** The folder and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

export const holds = (folder: string, ...names: string[]): boolean =>
  names.some((name) => fs.existsSync(path.join(folder, name)));

export const manifestOf = (folder: string): Record<string, unknown> =>
  readLooseJson(path.join(folder, 'package.json'));

export const packageFolderOf = (file: string): string | undefined =>
  foldersUpFrom(path.dirname(file)).find((folder) => holds(folder, 'package.json'));

export const isWorkspace = (folder: string): boolean =>
  holds(folder, 'pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json') ||
  (holds(folder, 'package.json') && 'workspaces' in manifestOf(folder));

/** The root of the workspace or repository that contains `folder`, or else of its package. */
export function topFolderOf(folder: string): string {
  const folders = foldersUpFrom(folder);
  const dependencies = folders.findIndex((each) => path.basename(each) === 'node_modules');
  const own = dependencies < 0 ? folders : folders.slice(0, dependencies);
  return (
    own.find((each) => holds(each, '.git') || isWorkspace(each)) ??
    own.find((each) => holds(each, 'package.json')) ??
    folder
  );
}

/** The folder and each one above it, as far as the top of its project. */
export function projectFoldersOf(folder: string): string[] {
  const top = topFolderOf(folder);
  return foldersUpFrom(folder).filter((each) => isInside(top, each));
}

/** The path from a folder to a file, as an import's specifier. */
export function specifierFrom(folder: string, file: string): string {
  const way = withSlashes(path.relative(folder, file));
  return isRelative(way) || path.isAbsolute(way) ? way : `./${way}`;
}

/** A file of flagfold itself. It finds its package by name, since the build moves this code about. */
export const packageFile = (name: string): string =>
  realPath(path.join(require.resolve('babel-plugin-flagfold/package.json'), '..', name));

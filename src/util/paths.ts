// Where a file lies: in which folder, package and workspace.
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './attempt';
import { withSlashes } from './filenames';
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

export const packageFolderOf = (file: string): string | undefined =>
  foldersUpFrom(path.dirname(file)).find((folder) => holds(folder, 'package.json'));

/** The path from a folder to a file, as an import's specifier. */
export function specifierFrom(folder: string, file: string): string {
  const way = withSlashes(path.relative(folder, file));
  return isRelative(way) || path.isAbsolute(way) ? way : `./${way}`;
}

/** A file of flagfold itself. It finds its package by name, since the build moves this code about. */
export const packageFile = (name: string): string =>
  realPath(path.join(require.resolve('babel-plugin-flagfold/package.json'), '..', name));

// The package and the workspace around a folder, which say where a config may be.
import path from 'node:path';
import { foldersUpFrom, holds, isInside } from '../util/paths';
import { readLooseJson } from './json-file';

export const manifestOf = (folder: string): Record<string, unknown> =>
  readLooseJson(path.join(folder, 'package.json'));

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

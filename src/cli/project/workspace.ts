// The packages of a workspace, as their package.json files show them.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isRecord } from '../../options/check';
import { manifestOf } from '../../options/packages';
import { isInstalled } from '../../util/specifiers';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export function dependenciesOf(folder: string, fields = DEPENDENCY_FIELDS): string[] {
  const manifest = manifestOf(folder);
  return fields.flatMap((field) => {
    const names = manifest[field];
    return isRecord(names) ? Object.keys(names) : [];
  });
}

/** The real folders of the packages that this one depends on, and in turn of those that `namesOf` gives for them. */
export function packagesBelow(root: string, namesOf: (folder: string) => string[]): string[] {
  const folders = new Set([fs.realpathSync(root)]);
  for (const folder of folders) {
    const homes = createRequire(path.join(folder, 'package.json')).resolve.paths('any') ?? [];
    for (const name of folder === fs.realpathSync(root) ? dependenciesOf(folder) : namesOf(folder)) {
      if (name === 'babel-plugin-flagfold') continue;
      const link = homes.map((home) => path.join(home, name)).find((candidate) => fs.existsSync(candidate));
      if (link) folders.add(fs.realpathSync(link));
    }
  }
  return [...folders].slice(1);
}

/** The folders of the packages that are linked into this one, and into those in turn. */
export const linkedPackagesOf = (root: string): string[] =>
  packagesBelow(root, (folder) => (isInstalled(folder) ? [] : dependenciesOf(folder))).filter(
    (folder) => !isInstalled(folder),
  );

/** The folder of each package.json in the list. */
export const packagesAmong = (files: readonly string[]): string[] =>
  files.filter((file) => path.basename(file) === 'package.json').map((file) => path.dirname(file));

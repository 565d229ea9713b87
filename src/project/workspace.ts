// The packages of a workspace, as their package.json files show them.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isRecord } from '../options/check';
import { manifestOf } from '../options/paths';

export function dependenciesOf(folder: string): string[] {
  const manifest = manifestOf(folder);
  return ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'].flatMap((field) => {
    const names = manifest[field];
    return isRecord(names) ? Object.keys(names) : [];
  });
}

/** The folders of the packages that are linked into this one, and into those in turn. */
export function linkedPackagesOf(root: string): string[] {
  const folders = new Set([fs.realpathSync(root)]);
  for (const folder of folders) {
    const homes = createRequire(path.join(folder, 'package.json')).resolve.paths('any') ?? [];
    for (const name of dependenciesOf(folder).filter((other) => other !== 'babel-plugin-flagfold')) {
      const link = homes.map((home) => path.join(home, name)).find((candidate) => fs.existsSync(candidate));
      const real = link && fs.realpathSync(link);
      if (real && !real.split(path.sep).includes('node_modules')) folders.add(real);
    }
  }
  return [...folders].slice(1);
}

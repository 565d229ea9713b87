// Whether an installed dependency holds a text too, and so may be what put it into the build.
import fs from 'node:fs';
import { isRecord } from '../options/check';
import { isInstalled } from '../options/modules';
import { manifestOf } from '../options/paths';
import { isPlainFile } from '../options/versions';
import { walkFolder } from '../project/sources';
import { packagesBelow } from '../project/workspace';

const BUILD_TOOL = /^(@babel\/|@types\/|typescript$|eslint|prettier$)/;

export function heldByDependencies(home: string, texts: readonly string[]): Set<string> {
  const held = new Set<string>();
  const folders =
    texts.length > 0
      ? packagesBelow(
          home,
          (folder, name) => !BUILD_TOOL.test(name) && (!isInstalled(folder) || isNeededToRun(folder, name)),
        )
      : [];
  for (const folder of folders.filter(isInstalled)) {
    for (const file of walkFolder(folder).filter(
      (each) => /\.([cm]?js|json)$/.test(each) && isPlainFile(each),
    )) {
      const bytes = fs.readFileSync(file);
      for (const text of texts) if (bytes.includes(text)) held.add(text);
      if (held.size === texts.length) return held;
    }
  }
  return held;
}

function isNeededToRun(folder: string, name: string): boolean {
  const { dependencies } = manifestOf(folder);
  return isRecord(dependencies) && name in dependencies;
}

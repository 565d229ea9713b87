// Which files a build may be made from: the project's own, and those of the libraries beside it.
import path from 'node:path';
import { manifestOf } from '../../options/packages';
import { attempt } from '../../util/attempt';
import { holds, isInside } from '../../util/paths';
import { isInstalled, isRelative } from '../../util/specifiers';
import type { Project } from '../project';
import { ImportIndex } from '../project/import-index';
import { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { dependenciesOf, linkedPackagesOf, packagesAmong } from '../project/workspace';

/** The workspace's packages that the project depends on. Yarn's Plug'n'Play makes no links to them. */
export function findLinkedPackages(project: Project): string[] {
  const { home, top } = project;
  if (!holds(top, '.pnp.cjs')) return linkedPackagesOf(home);
  const members = new Map(
    packagesAmong(project.list(top).files).map((each) => [manifestOf(each).name, each]),
  );
  const folders = new Set([home]);
  for (const folder of folders)
    for (const name of dependenciesOf(folder)) folders.add(members.get(name) ?? home);
  return [...folders].slice(1);
}

/** Reads `files`, and each file outside the project's folder that they import, as by a tsconfig's `paths`. */
export function indexInputs(
  { home }: Project,
  files: Iterable<string>,
  isInput: (file: string) => boolean,
): ImportIndex {
  const sources = new Map<string, SourceFile>();
  const index = new ImportIndex(sources, true);
  const queue = new Set(files);
  const asked = new Set<string>();
  for (const file of queue) {
    const source = attempt(() => SourceFile.read(file));
    if (source) sources.set(file, source);
    if (!source || !isSource(file)) continue;
    const folder = path.dirname(file);
    for (const specifier of index.pathsOf(source)) {
      const key = isRelative(specifier)
        ? path.resolve(folder, specifier)
        : `${index.modules.tsconfigFor(file)?.file}\0${specifier}`;
      if (asked.has(key) || (isRelative(specifier) && key.startsWith(home + path.sep))) continue;
      asked.add(key);
      if (!index.modules.mayBeOwn(specifier, file)) continue;
      for (const other of index.modules.filesOf(specifier, file))
        if (!isInside(home, other) && !isInstalled(other) && isInput(other)) queue.add(other);
    }
  }
  return index;
}

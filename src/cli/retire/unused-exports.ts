// The exports that lost their last importer in this run, in files that stay.
import { wordTest } from '../../compile/mentions';
import type { Position } from '../../util/lines';
import { positionOfExport } from '../project/exports';
import { isSource } from '../project/sources';
import type { Disk } from './disk';
import { reachOf, type Link } from './exports';
import type { Users } from './users';

/** A name that more files contain is taken to be still in use, since finding its importers means parsing them. */
const MOST_MENTIONS = 6;

/** `orphans` are the files that are to go. */
export function findUnusedExports(
  all: Users,
  disk: Disk,
  orphans: ReadonlySet<string>,
): (Position & { message: string })[] {
  const links = new Map<string, Link>();
  const staying = [...disk.sources.values()].filter(({ file }) => isSource(file) && !orphans.has(file));
  for (const source of disk.sources.values()) {
    if (!isSource(source.file) || !(source.isChanged || orphans.has(source.file))) continue;
    const left = orphans.has(source.file) ? undefined : all.index.importsOf(source)?.named;
    const lost = [...(all.index.importsOf(source, 'original')?.named ?? [])].flatMap(([module, { reads }]) =>
      [...reads].filter((name) => !left?.get(module)?.reads.has(name)).map((name) => ({ module, name })),
    );
    for (const { module, name } of lost) {
      const { hops } = all.index.modules.routeOf({ module, via: 'import', path: [name] }, source.file);
      const last = hops.findLast((hop) => hop.specifier !== undefined && hop.path.length === 1);
      const [home, exported] = [disk.sources.get(last?.file ?? ''), last?.path[0]];
      if (home && exported && !orphans.has(home.file) && disk.isOwn(home.file))
        links.set(`${home.file} ${exported}`, { source: home, name: exported });
    }
  }
  return [...links.values()].flatMap((link) => {
    const { source, name } = link;
    const hasName = wordTest([name]);
    if (
      !hasName(source.text) ||
      (name !== 'default' &&
        staying.filter(({ text }) => text.includes(name) && hasName(text)).length > MOST_MENTIONS)
    )
      return [];
    const users = reachOf(all, link, 'text').users.filter(({ file }) => !orphans.has(file));
    return users.length > 0
      ? []
      : { ...positionOfExport(source.file, name, source.text), message: `Nothing imports ${name} any more.` };
  });
}

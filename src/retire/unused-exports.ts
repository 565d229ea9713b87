// The exports that lost their last importer in this run, in files that stay.
import type { Origin } from '../analysis/origins';
import { TOOLS } from '../compile/standalone';
import { positionOfExport } from '../project/exports';
import { wordTest } from '../project/findings';
import { isSource } from '../project/sources';
import { References } from '../references';
import type { Position } from '../tree/lines';
import { Disk } from './disk';
import { Draft } from './draft';
import { reachOf, type Link } from './exports';
import { Retirement } from './retirement';

/** A name that more files spell is taken to be still in use, since finding its importers means parsing them. */
const MOST_SPELLERS = 6;

function importsOf(draft: Draft, text: string): Map<string, Origin> {
  try {
    const { scan, origins } = new References(TOOLS.t, draft.parseWhole(text).program);
    const all = scan.bindings.flatMap((binding) =>
      binding.kind === 'import' ? (origins.ofBinding(binding) ?? []) : [],
    );
    return new Map(
      all
        .filter(({ path }) => path.length === 1)
        .map((origin) => [`${origin.module} ${origin.path[0]}`, origin]),
    );
  } catch {
    return new Map();
  }
}

/** `orphans` are the files that are to go. */
export function findUnusedExports(
  { importers, modules }: Retirement,
  disk: Disk,
  orphans: ReadonlySet<string>,
): (Position & { message: string })[] {
  const links = new Map<string, Link>();
  const staying = [...disk.drafts.values()].filter(({ file }) => isSource(file) && !orphans.has(file));
  for (const draft of disk.drafts.values()) {
    if (!isSource(draft.file) || !(draft.isChanged || orphans.has(draft.file))) continue;
    const left = importsOf(draft, orphans.has(draft.file) ? '' : draft.text);
    for (const [key, origin] of importsOf(draft, draft.original)) {
      const hops = left.has(key) ? [] : modules.routeOf(origin, draft.file).hops;
      const { file = '', path } =
        hops.findLast((hop) => hop.specifier !== undefined && hop.path.length === 1) ?? {};
      const home = disk.drafts.get(file);
      if (home && !orphans.has(file) && disk.isOwn(file))
        links.set(`${file} ${path![0]}`, { draft: home, name: path![0]! });
    }
  }
  return [...links.values()].flatMap((link) => {
    const { draft, name } = link;
    const isSpelt = wordTest([name]);
    if (
      !isSpelt(draft.text) ||
      (name !== 'default' &&
        staying.filter(({ text }) => text.includes(name) && isSpelt(text)).length > MOST_SPELLERS)
    )
      return [];
    const users = reachOf(importers, link, 'text').users.filter(({ file }) => !orphans.has(file));
    return users.length > 0
      ? []
      : { ...positionOfExport(draft.file, name, draft.text), message: `Nothing imports ${name} any more.` };
  });
}

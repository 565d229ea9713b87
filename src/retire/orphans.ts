// The files that lost their last importer in this run, and in turn those that only they import.
import type { Draft } from './draft';
import { isEntry } from './entries';
import { specifiersIn, type Importers } from './importers';

export interface Orphans {
  readonly files: readonly string[];
  /** The files that stay only for these tests. */
  readonly tested: ReadonlyMap<string, readonly string[]>;
}

const TEST = /[./\\](test|spec|stories|cy)\.\w+$|[/\\](__tests__|__mocks__|tests?)[/\\]/;

/** `isOwn` says whether a file belongs to the project. `root` is the project's folder. */
export function findOrphans(
  drafts: ReadonlyMap<string, Draft>,
  importers: Importers,
  isOwn: (file: string) => boolean,
  root: string,
): Orphans {
  const importsOf = (draft: Draft, specifiers: Iterable<string>): string[] =>
    [...specifiers].flatMap((specifier) => importers.resolve(specifier, draft) ?? []).filter(isOwn);
  const bereft = new Set<string>();
  for (const draft of drafts.values()) {
    if (!draft.isChanged) continue;
    const left = specifiersIn(draft.file, draft.text);
    const lost = [...specifiersIn(draft.file, draft.original)].filter((specifier) => !left.has(specifier));
    for (const file of importsOf(draft, lost)) bereft.add(file);
  }

  const orphans = new Set<string>();
  const importersOf = (file: string): string[] =>
    [...new Set(importers.of(file).map(({ draft }) => draft.file))].filter((other) => !orphans.has(other));

  /** The file and all that import it in turn, if nothing but what this run cut off leads to them. */
  function groupOf(start: string): Set<string> | undefined {
    const group = new Map<string, string[]>();
    for (const stack = [start]; stack.length > 0;) {
      const file = stack.pop()!;
      if (group.has(file)) continue;
      const others = importersOf(file);
      if (
        (others.length === 0 && !bereft.has(file)) ||
        drafts.get(file)?.text.startsWith('#!') ||
        isEntry(file)
      )
        return undefined;
      group.set(file, others);
      stack.push(...others);
    }
    // Files that imported only each other before this run are not its orphans.
    const cutOff = new Set([...group.keys()].filter((file) => bereft.has(file)));
    for (const importer of cutOff)
      for (const [file, others] of group) if (others.includes(importer)) cutOff.add(file);
    return cutOff.size === group.size ? cutOff : undefined;
  }

  for (const start of bereft) {
    for (const file of (!orphans.has(start) && groupOf(start)) || []) {
      orphans.add(file);
      const draft = drafts.get(file);
      for (const imported of draft ? importsOf(draft, specifiersIn(file, draft.text)) : []) {
        // It is looked at again, now that it has lost another importer.
        if (!orphans.has(imported)) bereft.delete(imported);
        bereft.add(imported);
      }
    }
  }

  const tested = new Map<string, string[]>();
  for (const file of bereft) {
    const others = orphans.has(file) ? [] : importersOf(file);
    if (others.length > 0 && others.every((other) => TEST.test(other.slice(root.length))))
      tested.set(file, others);
  }
  return { files: [...orphans].sort(), tested };
}

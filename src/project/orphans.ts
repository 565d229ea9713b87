// The files that lost their last importer in this run, and in turn those that only they import.
import path from 'node:path';
import { shortPath } from '../options/paths';
import { positionAt, type Position } from '../tree/lines';
import { isEntry } from './entries';
import type { Importer, Importers, Version } from './importers';
import { ProjectFile } from './project-file';

/** A file that lost an importer, and stays although no code of the product is known to import it. */
export interface Kept {
  readonly file: string;
  /** Where to look. */
  readonly at: Position;
  readonly message: string;
}

export interface Orphans {
  readonly files: readonly string[];
  readonly kept: readonly Kept[];
}

export interface Graph<D extends ProjectFile> {
  readonly drafts: ReadonlyMap<string, D>;
  readonly importers: Importers<D>;
  /** Whether a file belongs to the project. */
  readonly isOwn: (file: string) => boolean;
  readonly root: string;
  readonly links: ReadonlyMap<string, string>;
  /** The files that could not be read, and so may import anything. */
  readonly unread: readonly string[];
}

const TEST = /[./\\](test|spec|stories|story|cy)\.\w+$|[/\\](__tests__|__mocks__|tests?|cypress|e2e)[/\\]/;

export const isTest = (root: string, file: string): boolean =>
  TEST.test(path.sep + path.relative(root, file));

/** Why a file may be in use though nothing imports it. */
function hiddenUseOf<D extends ProjectFile>(
  { drafts, importers, links, unread, root }: Graph<D>,
  file: string,
): string | undefined {
  const draft = drafts.get(file);
  const imports = draft && importers.importsOf(draft, 'text');
  const link = [...links].find(([, target]) => target === file)?.[0];
  if (link !== undefined) return `${shortPath(link)} is a link to it`;
  if (imports?.isAmbient) return 'it declares globals or augments a module';
  if (isTest(root, file) && /\.(test|spec|stories|story|cy)\.\w+$/.test(file))
    return 'a test runner may load it';
  return unread.length > 0 ? `${shortPath(unread[0]!)} cannot be read, and may use it` : undefined;
}

export function findOrphans<D extends ProjectFile>(graph: Graph<D>): Orphans {
  const { drafts, importers, isOwn, root } = graph;
  const importsOf = (draft: D, which: Version): string[] =>
    [...(importers.importsOf(draft, which)?.specifiers ?? [])]
      .flatMap((specifier) => importers.resolve(specifier, draft))
      .filter(isOwn);
  const bereft = new Set<string>();
  for (const draft of drafts.values()) {
    if (draft.text === draft.original) continue;
    const left = importers.importsOf(draft, 'text')?.specifiers;
    for (const specifier of importers.importsOf(draft, 'original')?.specifiers ?? [])
      if (!left?.has(specifier))
        for (const file of importers.resolve(specifier, draft).filter(isOwn)) bereft.add(file);
  }

  const known = new Map<string, Importer<D>[]>();
  const usersOf = (file: string): Importer<D>[] =>
    (known.get(file) ?? known.set(file, importers.of(file)).get(file)!).filter(
      ({ draft }) => !orphans.has(draft.file),
    );
  const isEntryPoint = (file: string): boolean =>
    Boolean(drafts.get(file)?.text.startsWith('#!')) || isEntry(file);
  const orphans = new Set<string>();
  const importersOf = (file: string): string[] => [...new Set(usersOf(file).map(({ draft }) => draft.file))];

  /** The file and all that import it in turn, if nothing but what this run cut off leads to them. */
  function groupOf(start: string): Set<string> | undefined {
    const group = new Map<string, string[]>();
    for (const stack = [start]; stack.length > 0;) {
      const file = stack.pop()!;
      if (group.has(file)) continue;
      const others = importersOf(file);
      if ((others.length === 0 && !bereft.has(file)) || isEntryPoint(file) || hiddenUseOf(graph, file))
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
      for (const imported of draft ? importsOf(draft, 'text') : []) {
        // It is looked at again, now that it has lost another importer.
        if (!orphans.has(imported)) bereft.delete(imported);
        bereft.add(imported);
      }
    }
  }

  const kept = [...bereft]
    .filter((file) => !orphans.has(file) && !isEntryPoint(file))
    .flatMap((file): Kept[] => {
      const users = usersOf(file);
      const isInTest = ({ draft }: Importer<D>): boolean => isTest(root, draft.file);
      const name = shortPath(file);
      if (users.some((user) => !user.doubt && !isInTest(user))) return [];
      const hidden = hiddenUseOf(graph, file);
      if (users.length === 0)
        return hidden
          ? [
              {
                file,
                at: { file: name, line: 1, column: 1 },
                message: `Nothing imports this file any more. It is kept, since ${hidden}.`,
              },
            ]
          : [];
      const doubt = users.find((user) => !isInTest(user));
      return (doubt ? [doubt] : users).map(({ draft, doubt: { offset = 0, reason = '' } = {} }) => ({
        file,
        at: positionAt(shortPath(draft.file), draft.text, doubt ? offset : 0),
        message: doubt
          ? `${name} is kept, since this ${reason}. Delete it if nothing loads it.`
          : `Only tests still import ${name}. Delete both, if nothing else needs it.`,
      }));
    });
  return { files: [...orphans].sort(), kept };
}

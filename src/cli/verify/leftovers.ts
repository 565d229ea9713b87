// A feature's code that may stay in a build though all its branches are folded. So each piece needs evidence of its own.
import path from 'node:path';
import picomatch from 'picomatch';
import type { Range } from '../../engine/print/source';
import { stateIn } from '../../options/features';
import { manifestOf } from '../../options/packages';
import { cached } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';
import type { Instance } from '../project';
import { isTest } from '../project/entries';
import type { Importer, ImportIndex } from '../project/import-index';
import { findOwnFiles } from '../project/own-files';
import type { Reachability } from '../project/reachability';
import { isSource } from '../project/sources';
import { cluesInFile, NEVER_BUILT, type Clue } from './clues';
import {
  findDeadFiles,
  findImportChain,
  FoldedGraph,
  withoutFiles,
  type FileBlame,
  type Folding,
} from './dead-files';
import type { DeadPart } from './dead-part';

/** Why it may stay. */
export type Cause =
  /** It is a declaration that may have side effects, or such a declaration imports it. */
  | { readonly kind: 'declaration' }
  | { readonly kind: 'barrel' }
  | { readonly kind: 'unpruned' }
  /** The feature lists it in `files`, or only such files import it. */
  | { readonly kind: 'owned'; readonly chain: () => readonly string[] | undefined };

export interface Leftover {
  readonly file: string;
  /** Undefined where it is the whole file. */
  readonly part?: DeadPart & { readonly tokens: readonly Range[] };
  readonly cause: Cause;
  readonly clues: readonly Clue[];
  /** Those of the clues that stay while any of it does. */
  readonly telling: readonly Clue[];
  /**
   * What maps must show, where no text does. Nothing, for a file that goes with its importer. A `mapping`, for one that
   * bundlers keep or do not map, so that its absence from the maps is itself a gap. Neither helps for one that
   * live code uses, since a bundler may inline its values without a trace. That needs to lose its `importer`.
   */
  readonly needs: 'nothing' | 'no-gaps' | 'mapping' | 'importer';
}

/** Whether the `sideEffects` field of its package lets a bundler drop the file. */
function isDeclaredPure(file: string): boolean {
  const folder = packageFolderOf(file);
  const { sideEffects } = folder === undefined ? {} : manifestOf(folder);
  if (!Array.isArray(sideEffects)) return sideEffects === false;
  const globs = sideEffects.map((glob) => `**/${String(glob).replace(/^\.\//, '')}`);
  return !picomatch.isMatch(withSlashes(path.relative(folder!, file)), globs, { dot: true });
}

/** It `isFirst` if code that stays imports it, and not only other leftovers. */
export function leftoverFile(
  index: ImportIndex,
  file: string,
  cause: Cause,
  isFirst: boolean,
  isLoaded = true,
): Leftover {
  const source = index.sources.get(file);
  const { clues = [], sideEffects = [] } = source ? cluesInFile(source, index) : {};
  if (sideEffects.length > 0 && isLoaded && !isDeclaredPure(file)) {
    const telling = clues.filter(({ offset }) =>
      sideEffects.some(({ start, end }) => offset >= start && offset < end),
    );
    return { file, cause, clues, telling, needs: 'mapping' };
  }
  const needs = !isFirst || !source ? 'nothing' : isSource(file) ? 'no-gaps' : 'mapping';
  return { file, cause, clues, telling: clues, needs };
}

type Blamed = [Leftover, ReadonlySet<string>];

/** The files that only dead code needs, and that a barrel or a declaration which `prune` must keep still imports. */
export function findLeftoverFiles(folding: Folding, dead: Reachability): Blamed[] {
  const { index } = folding;
  const graph = new FoldedGraph(folding, true);
  const { blame } = findDeadFiles(graph, graph.lost);
  const causes = new Map<string, Cause>();
  const files = [...blame.keys()].filter((file) => !dead.cutOff.has(file));
  for (const file of files)
    if (
      [...index.importersOf(file)].some(
        ({ source, parsed }) => parsed?.reexports.length && !blame.has(source.file),
      )
    )
      causes.set(file, { kind: 'barrel' });
  const firsts = new Set(causes.keys());
  for (const [file, cause] of causes) for (const next of graph.importsOf(file)) causes.set(next, cause);
  return files.map((file) => [
    leftoverFile(
      index,
      file,
      causes.get(file) ?? { kind: 'declaration' },
      firsts.has(file) || graph.lost.has(file),
    ),
    blame.get(file)!,
  ]);
}

/** The files that the disabled features list as their own, and those that only these import. */
export function findOwnedFiles(
  { project, index }: Folding,
  instances: readonly Instance[],
  graph: FoldedGraph,
  dead: Reachability & { blame: FileBlame },
): Blamed[] {
  const mayBeBuilt = (file: string): boolean =>
    !NEVER_BUILT.test(file) && (!isTest(project.top, file) || dead.isReached(file));
  const owned: FileBlame = new Map();
  for (const { settings } of instances)
    for (const [name, feature] of settings.features ?? [])
      if (stateIn(feature, settings.mode) === 'disabled')
        for (const file of findOwnFiles(project, settings, feature).filter(mayBeBuilt))
          cached(owned, file, () => new Set()).add(name);
  if (owned.size === 0) return [];
  const unblamed = [...graph.lost.keys()].map((file): [string, Set<string>] => [file, new Set()]);
  const { blame, cutOff } = findDeadFiles(withoutFiles(graph, owned), new Map([...unblamed, ...owned]));
  return [...blame].map(([file, names]) => {
    const users = [...graph.usersOf(file)];
    const isLoaded = dead.isReached(file) && (users.length > 0 || graph.isRoot(file));
    // One that nothing imports may be an entry.
    const isFirst = isLoaded
      ? graph.isRoot(file) || users.some((user) => !cutOff.has(user))
      : isSource(file) && index.importersOf(file).next().done === true;
    const chain = (): string[] | undefined => (isLoaded ? findImportChain(graph, dead, file) : undefined);
    const leftover = leftoverFile(index, file, { kind: 'owned', chain }, isFirst, isLoaded);
    const usesIt = ({ source, parsed }: Importer): boolean =>
      users.includes(source.file) && !cutOff.has(source.file) && parsed?.reexports.length === 0;
    const isUsed = isLoaded && isSource(file) && [...index.importersOf(file)].some(usesIt);
    return [
      isUsed ? { ...leftover, needs: 'importer' } : leftover,
      new Set([...names].filter((name) => !dead.blame.get(file)?.has(name))),
    ];
  });
}

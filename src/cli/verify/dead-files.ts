// The files that a fold cuts off from the product, and the features to blame for each.
//
// Only the run-time imports of the product keep a file live. That differs on purpose from `retire`, where any doubt keeps
// a file: here a doubt must not hide one.
import path from 'node:path';
import { TOOLS } from '../../compile/standalone';
import { cached } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';
import { isInstalled } from '../../util/specifiers';
import type { Project } from '../project';
import { COMPONENT } from '../project/components';
import { isEntry, isTest } from '../project/entries';
import { pathsIn, type Importer, type ImportIndex } from '../project/import-index';
import { specifierOf } from '../project/imports';
import { findCutOff, type Graph, type Reachability } from '../project/reachability';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { routeOfExport, usersThroughBarrels } from './barrels';
import { ASSET } from './clues';
import type { DeadCode } from './dead-code';
import { textAt } from './texts';

const USUAL_ENTRY =
  /^(src\/|app\/)?(main|index|app|server|client|entry|worker|cli)([.-]\w+)*\.\w+$|\.html?$/i;

/** The files other than scripts whose paths a bundler follows. */
const IMPORTS_BY_TEXT = /\.(html?|mdx|s?css|sass|less|styl|vue|svelte|astro)$/;

/** The features to blame for each file. */
export type FileBlame = Map<string, Set<string>>;

export interface Folding {
  readonly project: Project;
  readonly index: ImportIndex;
  readonly folded: ReadonlyMap<SourceFile, DeadCode>;
  /** Whether the build shows that it holds a file. That tells an entry from an unused file. */
  readonly isBuilt: (source: SourceFile) => boolean;
}

/** The product's imports after the fold. With `cutsLeftovers`, what only dead code needs counts as gone, though it stays. */
export class FoldedGraph implements Graph {
  /** The files that dead code imports itself. */
  readonly lost: FileBlame = new Map();
  /** Each source's dead imports: the specifiers, and the offsets of those that are computed. */
  private readonly dropped = new Map<SourceFile, Set<string | number>>();
  private readonly index: ImportIndex;

  constructor(
    private readonly folding: Folding,
    private readonly cutsLeftovers: boolean,
  ) {
    this.index = folding.index;
    for (const [source, code] of folding.folded) this.cut(source, code);
  }

  *usersOf(file: string): Generator<string> {
    const { index, dropped } = this;
    // A barrel that a glob loads may be read whole.
    const isPublic = (barrel: string): boolean =>
      this.isRoot(barrel) || !index.patternsFor(barrel).next().done;
    if (this.cutsLeftovers)
      yield* usersThroughBarrels(index, file, (each) => this.importersOf(each), isPublic);
    else for (const { source } of this.importersOf(file)) yield source.file;
    for (const { source, computed } of index.patternsFor(file))
      if (!computed.isFromPackage && !dropped.get(source)?.has(computed.offset)) yield source.file;
  }

  importsOf(file: string): string[] {
    const source = this.index.sources.get(file);
    if (!source) return [];
    const named = this.index.importsOf(source)?.named;
    const specifiers = [
      ...(named?.keys() ?? []),
      ...(IMPORTS_BY_TEXT.test(file) ? pathsIn(source.text) : []),
    ];
    const loaded = specifiers.filter((each) => named?.get(each)?.isRuntime ?? true);
    return [
      ...loaded.flatMap((each) => this.index.resolve(each, source)),
      ...loaded.flatMap((each) => this.behindBarrels(source, each, [...(named?.get(each)?.reads ?? [])])),
      ...this.matching(source, () => true),
    ].filter((each) => !isInstalled(each));
  }

  /** Another package's entry is live only if something imports it. */
  isRoot(file: string): boolean {
    const { instances, home } = this.folding.project;
    return (
      instances.some(({ settings }) => settings.followed.targetFiles.includes(file)) ||
      (isEntry(file) && (!this.lost.has(file) || packageFolderOf(file) === home))
    );
  }

  isInUse(file: string): boolean {
    const { project, folded, isBuilt } = this.folding;
    const source = this.index.sources.get(file);
    const name = withSlashes(path.relative(packageFolderOf(file) ?? project.home, file));
    return (
      !!source &&
      !isTest(project.top, file) &&
      (USUAL_ENTRY.test(name) || folded.has(source) || isBuilt(source))
    );
  }

  private *importersOf(file: string): Generator<Importer> {
    for (const importer of this.index.importersOf(file)) {
      const { source, specifier, parsed } = importer;
      const loads = parsed?.isRuntime ?? (IMPORTS_BY_TEXT.test(source.file) || isSource(source.file));
      if (!loads || this.dropped.get(source)?.has(specifier)) continue;
      yield {
        ...importer,
        parsed: this.folding.folded.get(source)?.imports.withoutLeftovers.get(specifier) ?? parsed,
      };
    }
  }

  private matching(source: SourceFile, isWanted: (offset: number) => boolean): string[] {
    const { index } = this;
    return (index.importsOf(source)?.computed ?? [])
      .filter((each) => !each.isFromPackage && isWanted(each.offset))
      .flatMap((each) => [...index.sources.keys()].filter((file) => index.matches(each, source, file)));
  }

  private behindBarrels(source: SourceFile, specifier: string, names: readonly string[]): string[] {
    return (this.cutsLeftovers ? this.index.resolve(specifier, source) : []).flatMap((file) =>
      names.flatMap((name) => routeOfExport(this.index, file, name).slice(1)),
    );
  }

  private cut(source: SourceFile, { nodes, leftBehind, imports, references }: DeadCode): void {
    const gone = cached(this.dropped, source, () => new Set());
    const remaining = this.cutsLeftovers ? imports.withoutLeftovers : imports.folded;
    for (const [place, names] of this.cutsLeftovers ? [...nodes, ...leftBehind] : nodes) {
      const { node } = place;
      const text = COMPONENT.test(source.file) ? textAt(place) : undefined;
      const specifier = specifierOf(node) ?? (text && ASSET.test(text) ? text : undefined);
      const { module, path: [read] = [] } = references.origins.of(node) ?? {};
      const files =
        module !== undefined && read !== undefined ? this.behindBarrels(source, module, [read]) : [];
      if (specifier !== undefined && !remaining.get(specifier)?.isRuntime) {
        gone.add(specifier);
        files.push(...this.index.resolve(specifier, source));
      } else if (TOOLS.t.isExpression(node) && typeof node.start === 'number') {
        gone.add(node.start);
        files.push(...this.matching(source, (offset) => offset === node.start));
      }
      for (const file of files.filter((each) => !isInstalled(each)))
        for (const name of names) cached(this.lost, file, () => new Set()).add(name);
    }
  }
}

/** Searches from the files that have `lost` an importer. A dead file hands its blame on to the dead files that it imports. */
export function findDeadFiles(graph: Graph, lost: FileBlame): Reachability & { blame: FileBlame } {
  const result = findCutOff(graph, new Set(lost.keys()));
  const blame: FileBlame = new Map();
  function spread(file: string, name: string): void {
    const queue = new Set([file]);
    for (const next of queue) {
      if (!result.cutOff.has(next) || blame.get(next)?.has(name)) continue;
      cached(blame, next, () => new Set()).add(name);
      for (const imported of graph.importsOf(next)) queue.add(imported);
    }
  }
  for (const [file, names] of lost) for (const name of names) spread(file, name);
  return { ...result, blame };
}

/** The graph in which nothing keeps the `owned` files, so that what only they import is cut off too. */
export const withoutFiles = (graph: Graph, owned: FileBlame): Graph => ({
  usersOf: (file) => (owned.has(file) ? [] : graph.usersOf(file)),
  importsOf: (file) => graph.importsOf(file),
  isRoot: (file) => !owned.has(file) && graph.isRoot(file),
  isInUse: (file) => !owned.has(file) && graph.isInUse(file),
});

/** The shortest chain of imports to a file from an entry, which comes first. Undefined if live code does not reach it. */
export function findImportChain(
  graph: Graph,
  { isReached }: Reachability,
  file: string,
): string[] | undefined {
  const chains = new Map(isReached(file) ? [[file, [file]]] : []);
  for (const [next, chain] of chains) {
    const users = graph.isRoot(next) ? [] : [...graph.usersOf(next)].filter(isReached);
    if (users.length === 0) return chain;
    for (const user of users) if (!chains.has(user)) chains.set(user, [user, ...chain]);
  }
  // The entry is part of a cycle.
  return [...chains.values()].at(-1);
}

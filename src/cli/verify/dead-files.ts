// The files that a fold cuts off from the product, and the features to blame for each.
//
// Only the run-time imports of the product keep a file live. That differs on purpose from `retire`, where any doubt keeps
// a file: here a doubt must not hide one.
import path from 'node:path';
import { cached } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';
import { isInstalled } from '../../util/specifiers';
import type { Project } from '../project';
import { COMPONENT } from '../project/components';
import { isEntry, isTest } from '../project/entries';
import { pathsIn, type ImportIndex } from '../project/import-index';
import { specifierOf } from '../project/imports';
import { findCutOff, type Graph, type Reachability } from '../project/reachability';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { ASSET } from './clues';
import type { DeadCode } from './dead-code';
import { textAt } from './texts';

const USUAL_ENTRY =
  /^(src\/|app\/)?(main|index|app|server|client|entry|worker|cli)([.-]\w+)*\.\w+$|\.html?$/i;
/** The files other than scripts whose paths a bundler follows. */
const IMPORTS_BY_TEXT = /\.(html?|mdx|s?css|sass|less|styl|vue|svelte|astro)$/;

export interface Folding {
  readonly project: Project;
  readonly index: ImportIndex;
  readonly folded: ReadonlyMap<SourceFile, DeadCode>;
  /** Whether the build shows that it holds a file. That tells an entry from an unused file. */
  readonly isBuilt: (source: SourceFile) => boolean;
}

/** With `cutsLeftovers`, the declarations that are left behind count as dead too. */
export function findDeadFiles(
  { project, index, folded, isBuilt }: Folding,
  cutsLeftovers: boolean,
): Reachability & { blame: Map<string, Set<string>> } {
  const listed = [...index.sources.keys()];
  const isOwn = (file: string): boolean => !isInstalled(file);
  const matching = (source: SourceFile, isWanted: (offset: number) => boolean): string[] =>
    (index.importsOf(source)?.computed ?? [])
      .filter((each) => !each.isFromPackage && isWanted(each.offset))
      .flatMap((each) => listed.filter((file) => index.matches(each, source, file)));
  const blame = new Map<string, Set<string>>();
  const dropped = new Map<SourceFile, Set<string | number>>();
  for (const [source, { nodes, leftBehind, imports }] of folded) {
    const gone = cached(dropped, source, () => new Set());
    for (const [place, names] of cutsLeftovers ? [...nodes, ...leftBehind] : nodes) {
      const text = COMPONENT.test(source.file) ? textAt(place) : undefined;
      const specifier = specifierOf(place.node) ?? (text && ASSET.test(text) ? text : undefined);
      const offset = place.node.type.endsWith('Expression') ? (place.node.start ?? -1) : -1;
      const isDropped =
        specifier !== undefined &&
        !(cutsLeftovers ? imports.withoutLeftovers : imports.folded).has(specifier);
      const files = isDropped
        ? index.resolve(specifier, source)
        : offset < 0
          ? []
          : matching(source, (each) => each === offset);
      gone.add(isDropped ? specifier : offset);
      for (const file of files.filter(isOwn))
        for (const name of names) cached(blame, file, () => new Set()).add(name);
    }
  }
  const homes = project.instances.flatMap(({ settings }) => settings.followed.targetFiles);
  const graph: Graph = {
    *usersOf(file) {
      for (const { source, specifier, parsed } of index.importersOf(file)) {
        const loads = parsed?.isRuntime ?? (IMPORTS_BY_TEXT.test(source.file) || isSource(source.file));
        if (loads && !dropped.get(source)?.has(specifier)) yield source.file;
      }
      for (const { source, computed } of index.patternsFor(file))
        if (!computed.isFromPackage && !dropped.get(source)?.has(computed.offset)) yield source.file;
    },
    importsOf(file) {
      const source = index.sources.get(file);
      if (!source) return [];
      const named = index.importsOf(source)?.named;
      const specifiers = [
        ...(named?.keys() ?? []),
        ...(IMPORTS_BY_TEXT.test(file) ? pathsIn(source.text) : []),
      ];
      const loaded = specifiers.filter((each) => named?.get(each)?.isRuntime ?? true);
      return [
        ...loaded.flatMap((each) => index.resolve(each, source)),
        ...matching(source, () => true),
      ].filter(isOwn);
    },
    // Another package's entry is live only if something imports it.
    isRoot: (file) =>
      homes.includes(file) || (isEntry(file) && (!blame.has(file) || packageFolderOf(file) === project.home)),
    isInUse: (file) => {
      const source = index.sources.get(file);
      const name = withSlashes(path.relative(packageFolderOf(file) ?? project.home, file));
      return (
        !!source &&
        !isTest(project.top, file) &&
        (USUAL_ENTRY.test(name) || folded.has(source) || isBuilt(source))
      );
    },
  };
  const result = findCutOff(graph, new Set(blame.keys()));
  for (const file of blame.keys()) if (!result.cutOff.has(file)) blame.delete(file);
  // A dead file hands its blame on to the dead files that it imports.
  const queue = new Set(blame.keys());
  for (const file of queue) {
    queue.delete(file);
    for (const imported of [...graph.importsOf(file)].filter((each) => result.cutOff.has(each))) {
      const names = cached(blame, imported, () => new Set());
      const { size } = names;
      for (const name of blame.get(file) ?? []) names.add(name);
      if (names.size > size) queue.add(imported);
    }
  }
  return { ...result, blame };
}

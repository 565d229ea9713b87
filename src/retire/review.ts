// Removes the names and entries of the flags that have no use left, and lists what a person should look at.
import type { Decided } from '../options/features';
import type { Settings } from '../options/settings';
import { positionOfEntry, type FeatureEntry } from '../project/features';
import type { Position } from '../tree/lines';
import { removeDeclarations } from './declarations';
import { isDefinedFrom, retireDefinition } from './definitions';
import { Disk } from './disk';
import type { Note, SourceFile } from '../project/source-file';
import { Retirement } from './retirement';
import { mentionFinder } from './uses';

export interface Item extends Position {
  readonly message: string;
  /** The flag that this use keeps alive. */
  readonly flag?: string;
  readonly kind?: Note['kind'];
}

export type Values = ReadonlyMap<string, Decided>;

export function finish(
  disk: Disk,
  retirement: Retirement,
  entries: readonly FeatureEntry[],
  all: readonly Settings[],
  values: Values,
  files: ReadonlySet<string>,
): Item[] {
  const sources = (): SourceFile[] =>
    [...disk.sources.values()].filter((source) => files.has(source.file) || source.isChanged);
  const review: Item[] = [];
  const targets = all.flatMap(({ flagTargets }) => flagTargets);
  const finders = new Map([...values.keys()].map((flag) => [flag, mentionFinder(flag, targets)]));
  const left = new Set<string>();
  for (const [flag, state] of values) {
    const own = entries.filter(({ name }) => name === flag);
    if (all.some((settings) => isDefinedFrom(settings, flag)))
      review.push({
        ...positionOfEntry(own[0]!),
        flag,
        message: 'The "define" option reads this feature with $flag.',
      });
    const isUsedIn = (source: SourceFile): boolean =>
      [...source.notes, ...finders.get(flag)!(source)].some((note) => note.flag === flag);
    if (review.some((item) => item.flag === flag) || sources().some(isUsedIn)) left.add(flag);
    else removeDeclarations(retirement, flag, state, all);
    for (const entry of own)
      review.push(
        ...retireDefinition(disk, entry, state, left.has(flag)).map((item): Item => ({
          ...item,
          kind: 'edit',
        })),
      );
  }
  const homes = new Set(all.map(({ flagsFile }) => flagsFile?.file));
  for (const source of sources()) {
    const mentions = [...finders].flatMap(([flag, find]) =>
      left.has(flag) && homes.has(source.file) ? [] : find(source),
    );
    for (const { offset, message, flag, kind } of [
      ...source.notes.toSorted((a, b) => Number(!a.kind) - Number(!b.kind)),
      ...mentions,
    ])
      review.push({ ...source.positionOf(offset), message, flag, kind });
  }
  // One item for each line is enough, and a use that is left comes first.
  const keyOf = ({ file, line }: Item): string => `${file}:${line}`;
  const taken = new Set(review.filter(({ flag }) => flag !== undefined).map(keyOf));
  return review.filter(
    (item) => item.flag !== undefined || (!taken.has(keyOf(item)) && taken.add(keyOf(item))),
  );
}

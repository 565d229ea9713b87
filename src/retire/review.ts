// Removes the names and entries of the flags that have no use left, and lists what a person should look at.
import type { Decided } from '../options/features';
import { shortPath } from '../options/paths';
import type { Settings } from '../options/settings';
import { positionOfEntry, type FeatureEntry } from '../project/features';
import { Lines, type Position } from '../tree/lines';
import { isDefinedFrom, retireDefinition } from './definitions';
import { Disk } from './disk';
import { Draft } from './draft';
import { Retirement } from './retirement';
import { mentionFinder } from './uses';

export interface Item extends Position {
  readonly message: string;
  /** The flag that this use keeps alive. */
  readonly flag?: string;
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
  const drafts = (): Draft[] =>
    [...disk.drafts.values()].filter((draft) => files.has(draft.file) || draft.isChanged);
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
    const isUsedIn = (draft: Draft): boolean =>
      [...draft.notes, ...finders.get(flag)!(draft)].some((note) => note.flag === flag);
    if (review.some((item) => item.flag === flag) || drafts().some(isUsedIn)) left.add(flag);
    else retirement.removeNames(flag, all);
    for (const entry of own) review.push(...retireDefinition(disk, entry, state, left.has(flag)));
  }
  const homes = new Set(all.map(({ flagsFile }) => flagsFile?.file));
  for (const draft of drafts()) {
    const mentions = [...finders].flatMap(([flag, find]) =>
      left.has(flag) && homes.has(draft.file) ? [] : find(draft),
    );
    const notes = [...draft.notes, ...mentions];
    if (notes.length === 0) continue;
    const [file, lines] = [shortPath(draft.file), new Lines(draft.text)];
    for (const { offset, message, flag } of notes)
      review.push({ file, ...lines.positionOf(offset), message, flag });
  }
  // One item for each line is enough, and a use that is left comes first.
  const keyOf = ({ file, line }: Item): string => `${file}:${line}`;
  const taken = new Set(review.filter(({ flag }) => flag !== undefined).map(keyOf));
  return review.filter(
    (item) => item.flag !== undefined || (!taken.has(keyOf(item)) && taken.add(keyOf(item))),
  );
}

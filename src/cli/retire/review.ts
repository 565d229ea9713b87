// Removes the names and entries of the flags that have no use left, and lists what a person should look at.
import type { Decided } from '../../options/features';
import type { Settings } from '../../options/settings';
import type { Position } from '../../util/lines';
import { positionOfEntry, type FeatureEntry } from '../project/features';
import type { Note, SourceFile } from '../project/source-file';
import { removeDeclarations } from './declarations';
import { isDefinedFrom, retireDefinition } from './definitions';
import type { Disk } from './disk';
import type { Retirement } from './retirement';
import { mentionFinder } from './uses';

export interface ReviewItem extends Position {
  readonly message: string;
  /** The flag that this use keeps alive. */
  readonly flag?: string;
  readonly kind?: Note['kind'];
}

export type Values = ReadonlyMap<string, Decided>;

/** `files` are those that may use the flags. */
export function finishFlags(
  disk: Disk,
  retirement: Retirement,
  entries: readonly FeatureEntry[],
  all: readonly Settings[],
  values: Values,
  files: ReadonlySet<string>,
): ReviewItem[] {
  // Removing a definition changes further files, so this is asked anew each time.
  const sources = (): SourceFile[] =>
    [...disk.sources.values()].filter((source) => files.has(source.file) || source.isChanged);
  const targets = all.flatMap(({ flagTargets }) => flagTargets);
  const flags = [...values].map(([flag, state]) => ({ flag, state, find: mentionFinder(flag, targets) }));
  const items: ReviewItem[] = [];
  const stillUsed = new Set<string>();

  for (const { flag, state, find } of flags) {
    const own = entries.filter(({ name }) => name === flag);
    const isDefined = all.some((settings) => isDefinedFrom(settings, flag));
    const message = 'The "define" option reads this feature with $flag.';
    if (isDefined) items.push({ ...positionOfEntry(own[0]!), flag, message });
    const isUsedIn = (source: SourceFile): boolean =>
      [...source.notes, ...find(source)].some((note) => note.flag === flag);
    if (isDefined || sources().some(isUsedIn)) stillUsed.add(flag);
    else removeDeclarations(retirement, flag, state, all);
    for (const entry of own)
      for (const item of retireDefinition(disk, entry, state, stillUsed.has(flag)))
        items.push({ ...item, kind: 'edit' });
  }

  const named: ReviewItem[] = [];
  const flagsFiles = new Set(all.map(({ flagsFile }) => flagsFile?.file));
  for (const source of sources()) {
    const notes = source.notes.toSorted((a, b) => Number(!a.kind) - Number(!b.kind));
    const mentions = flags.flatMap(({ flag, find }) =>
      stillUsed.has(flag) && flagsFiles.has(source.file) ? [] : find(source),
    );
    const itemOf = ({ offset, message, flag, kind }: Note): ReviewItem => ({
      ...source.positionOf(offset),
      message,
      flag,
      kind,
    });
    for (const note of notes) items.push(itemOf(note));
    for (const note of mentions) named.push(itemOf(note));
  }
  return withoutRepeats(items, named);
}

/** Each use that is left stays. Any other item is said once for its line, and a mention only on a line with nothing else. */
function withoutRepeats(items: readonly ReviewItem[], mentions: readonly ReviewItem[]): ReviewItem[] {
  const said = new Set<string>();
  const isNew = (key: string): boolean => !said.has(key) && !!said.add(key);
  const lineOf = ({ file, line }: ReviewItem): string => `${file}:${line}`;
  const kept = items.filter((item) => item.flag !== undefined || isNew(`${lineOf(item)} ${item.message}`));
  for (const item of [...kept, ...mentions.filter(({ flag }) => flag !== undefined)]) said.add(lineOf(item));
  return [...kept, ...mentions.filter((item) => item.flag !== undefined || isNew(lineOf(item)))];
}

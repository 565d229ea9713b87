// Removes the names and entries of the flags that have no use left, and lists what a person should look at.
import path from 'node:path';
import type { Decided } from '../../options/features';
import type { Settings } from '../../options/settings';
import type { Position } from '../../util/lines';
import { isTest } from '../project/entries';
import { positionOfEntry, type FeatureEntry } from '../project/features';
import type { Note, SourceFile } from '../project/source-file';
import type { ListedUse } from '../project/uses/types';
import { removeDeclarations } from './declarations';
import { isDefinedFrom, retireDefinition } from './definitions';
import type { Disk } from './disk';
import type { Retirement } from './retirement';
import { findNameAsString, mentionFinder } from './uses';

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
  uses: readonly ListedUse[],
): ReviewItem[] {
  // Removing a definition changes further files, so this is asked anew each time.
  const sources = (): SourceFile[] =>
    [...disk.sources.values()].filter((source) => files.has(source.file) || source.isChanged);
  const flagsFiles = new Set(all.map(({ flagsFile }) => flagsFile?.file));
  const flags = [...values.keys()].map((flag) => ({ flag, find: mentionFinder(flag) }));
  const items: ReviewItem[] = [];
  const stillUsed = new Set<string>();

  for (const [flag, state] of values) {
    const own = entries.filter(({ name }) => name === flag);
    const isDefined = all.some((settings) => isDefinedFrom(settings, flag));
    const message = 'The "define" option reads this feature with $flag.';
    if (isDefined) items.push({ ...positionOfEntry(own[0]!), flag, message });
    const isUsed = (): boolean => sources().some(({ notes }) => notes.some((note) => note.flag === flag));
    const computed = uses.find(
      ({ name, at, settings }) =>
        name === undefined &&
        settings.features?.has(flag) &&
        !isTest(disk.project.top, path.resolve(at.file)),
    );
    if (!isDefined && !isUsed()) {
      const before = computed
        ? [...disk.sources.values()].map((source) => ({
            source,
            text: source.text,
            notes: [...source.notes],
          }))
        : [];
      removeDeclarations(retirement, flag, state, all);
      const holdersOf = (source: SourceFile): Note[] =>
        computed && !flagsFiles.has(source.file)
          ? findNameAsString(disk.project.top, source, flag, computed)
          : [];
      // The flag stays, so its name stays in the enums and the types that declare it too.
      const holders = sources().filter((source) => holdersOf(source).length > 0);
      if (holders.length > 0)
        for (const { source, text, notes } of before) Object.assign(source, { text, notes });
      for (const source of holders) source.notes.push(...holdersOf(source));
    }
    if (isDefined || isUsed()) stillUsed.add(flag);
    for (const entry of own)
      for (const item of retireDefinition(disk, entry, state, stillUsed.has(flag)))
        items.push({ ...item, kind: 'edit' });
  }

  const named: ReviewItem[] = [];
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
  for (const item of kept) said.add(lineOf(item));
  return [...kept, ...mentions.filter((item) => isNew(lineOf(item)))];
}

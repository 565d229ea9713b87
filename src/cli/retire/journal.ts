// Changes all the files or none. A journal holds their old content meanwhile, so even a killed run can be undone.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { attempt } from '../../util/attempt';
import { isInside, realPath, shortPath } from '../../util/paths';
import { checkIsUnchanged, draftOf, overwrite, writeAtomically } from '../project/files';
import { withLock } from '../project/lock';

export interface Change {
  readonly file: string;
  readonly before: Buffer;
  /** Undefined for a file that is deleted. */
  readonly after: Buffer | undefined;
}

/** Paths are from the journal's folder, and contents are in base64. */
interface Journal {
  readonly pid: number;
  readonly entries: readonly { name: string; mode: number; before: string; after?: string }[];
}

const journalIn = (top: string): string => path.join(top, '.flagfold-retire.json');

const base64Of = (file: string): string | undefined => attempt(() => fs.readFileSync(file, 'base64'));

/** Puts back each file that is as the run left it. One that was edited since then stays. */
function undo(top: string, { pid, entries }: Journal): void {
  const lost: string[] = [];
  for (const { name, mode, before, after } of entries.toReversed()) {
    const file = path.resolve(top, name);
    const [bytes, draft] = [Buffer.from(before, 'base64'), draftOf(realPath(file), pid)];
    try {
      if (!isInside(top, realPath(path.dirname(file))) || !isInside(top, realPath(file))) continue;
      // While a file is written in place, its draft is a copy of the old content.
      if (base64Of(draft) === before) overwrite(file, bytes);
      fs.rmSync(draft, { force: true });
      if (base64Of(file) !== after) continue;
      if (after === undefined) fs.writeFileSync(file, bytes, { mode, flag: 'wx', flush: true });
      else writeAtomically(file, bytes, { pid });
    } catch {
      lost.push(shortPath(file));
    }
  }
  if (lost.length > 0)
    throw new InputError(
      `These could not be put back: ${lost.join(', ')}. ${shortPath(journalIn(top))} holds their old content, and the next run with --write restores it.`,
    );
  fs.rmSync(journalIn(top), { force: true });
}

export const hasStoppedRun = (top: string): boolean => fs.existsSync(journalIn(top));

/** Returns whether there was such a run. */
export const undoStoppedRun = (top: string): Promise<boolean> =>
  withLock(journalIn(top), () => {
    if (!hasStoppedRun(top)) return false;
    const text = fs.readFileSync(journalIn(top), 'utf8');
    // No file is touched before the journal is whole.
    undo(top, attempt(() => JSON.parse(text) as Journal) ?? { pid: 0, entries: [] });
    return true;
  });

const reasonOf = (error: unknown): string =>
  error instanceof InputError ? error.reason : `${(error as Error).message}.`;

export const applyChanges = (top: string, changes: readonly Change[]): Promise<void> =>
  withLock(journalIn(top), () => {
    for (const { file, before } of changes) checkIsUnchanged(file, before);
    const { pid } = process;
    const entries = changes.map(({ file, before, after }) => ({
      name: path.relative(top, file),
      mode: fs.statSync(file).mode,
      before: before.toString('base64'),
      after: after?.toString('base64'),
    }));
    let begun = 0;
    try {
      fs.writeFileSync(journalIn(top), JSON.stringify({ pid, entries }), { mode: 0o600, flush: true });
      for (const { file, before, after } of changes) {
        begun++;
        // Another hard link of this file has had its turn.
        if (after?.equals(fs.readFileSync(file))) continue;
        if (after) writeAtomically(file, after, { expected: before });
        else {
          checkIsUnchanged(file, before);
          fs.rmSync(file);
        }
      }
    } catch (error) {
      const failure = `cannot write ${shortPath(changes[begun - 1]?.file ?? journalIn(top))}: ${reasonOf(error)}`;
      try {
        undo(top, { pid, entries: entries.slice(0, begun) });
      } catch (second) {
        throw new InputError(`${failure} ${reasonOf(second)}`);
      }
      throw new InputError(`${failure} Every file is as it was.`);
    }
    fs.rmSync(journalIn(top));
  });

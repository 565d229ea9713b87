// The project's files as drafts, and the all-or-nothing way back to the disk.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../options/check';
import { isInDependency } from '../options/modules';
import { isInside, shortPath } from '../options/paths';
import { Project } from '../project';
import { decodeSource, writeAtomically, type Decoded } from '../project/files';
import { isSource } from '../project/sources';
import { attempt } from '../tree/attempt';
import { Draft } from './draft';

const LOCK_FILE = /(-lock\.(json|yaml)|\.lockb?|shrinkwrap\.json)$/;
const MOST_BYTES = 2e6;

const isWithin = (folder: string, file: string): boolean =>
  isInside(folder, file) && !isInDependency(folder, file);

export class Disk {
  readonly drafts = new Map<string, Draft>();
  /** The files that could not be opened. */
  readonly unread: string[] = [];
  private readonly encoders = new Map<Draft, Decoded['encode']>();

  /** `shared` are the files of other packages that read the same flags file. */
  constructor(
    private readonly project: Project,
    private readonly shared: ReadonlySet<string>,
  ) {}

  /** Whether a file may be written: it lies in the project, links followed, and in no dependency. */
  isOwn(file: string): boolean {
    const real = fs.realpathSync.native(file);
    return this.shared.has(real) || isWithin(this.project.home, real);
  }

  /** A flags file may stand above the package that reads it. */
  mayConfigure(file: string): boolean {
    return isWithin(this.project.top, fs.realpathSync.native(file));
  }

  /** Undefined for a file that is no source and holds no text that people write. */
  open(file: string, isNeeded = isSource(file)): Draft | undefined {
    if (this.drafts.has(file)) return this.drafts.get(file);
    let bytes: Buffer;
    try {
      if (!isNeeded && (LOCK_FILE.test(file) || fs.statSync(file).size > MOST_BYTES)) return undefined;
      bytes = fs.readFileSync(file);
    } catch {
      return void this.unread.push(file);
    }
    const { text, encode } = decodeSource(bytes);
    if (!isNeeded && text.includes('\0')) return undefined;
    const draft = new Draft(file, text);
    this.drafts.set(file, draft);
    this.encoders.set(draft, encode);
    return draft;
  }

  bytesOf(draft: Draft, which: 'text' | 'original'): Buffer {
    return this.encoders.get(draft)!(draft[which]);
  }

  /** Writes the drafts and deletes the files, or else leaves all of them as they were. */
  commit(changed: readonly Draft[], deleted: readonly string[]): void {
    for (const draft of [...changed, ...deleted.flatMap((file) => this.drafts.get(file) ?? [])]) {
      if (!fs.existsSync(draft.file) || !fs.readFileSync(draft.file).equals(this.bytesOf(draft, 'original')))
        throw new InputError(
          `${shortPath(draft.file)} has changed since it was read. Nothing was written. Run the command again.`,
        );
    }
    const undo: [file: string, restore: () => void][] = [];
    const aside = (file: string): string =>
      path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.deleted`);
    let current = '';
    try {
      for (const draft of changed) {
        current = draft.file;

        const original = this.bytesOf(draft, 'original');
        undo.push([
          current,
          () => void (fs.readFileSync(draft.file).equals(original) || writeAtomically(draft.file, original)),
        ]);
        writeAtomically(current, this.bytesOf(draft, 'text'));
      }
      for (const file of deleted) {
        fs.renameSync((current = file), aside(file));
        undo.push([file, () => fs.renameSync(aside(file), file)]);
      }
    } catch (error) {
      const lost = undo
        .filter(([, restore]) => !attempt(() => (restore(), true)))
        .map(([file]) => shortPath(file));
      const outcome =
        lost.length === 0 ? 'Every file is as it was.' : `These could not be put back: ${lost.join(', ')}.`;
      const reason = error instanceof InputError ? error.reason : `${(error as Error).message}.`;
      throw new InputError(`cannot write ${shortPath(current)}: ${reason} ${outcome}`);
    }
    for (const file of deleted) fs.rmSync(aside(file));
  }
}

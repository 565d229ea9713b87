// The project's files in memory, and the all-or-nothing way back to the disk.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { isInDependency } from '../../util/specifiers';
import { isInside, shortPath } from '../../util/paths';
import type { Project } from '../project';
import { writeAtomically } from '../project/files';
import { attempt } from '../../util/attempt';
import { SourceFile } from '../project/source-file';

const isWithin = (folder: string, file: string): boolean =>
  isInside(folder, file) && !isInDependency(folder, file);

export class Disk {
  readonly sources = new Map<string, SourceFile>();
  /** The files that could not be opened. */
  readonly unread: string[] = [];

  /** `shared` are the files of other packages that read the same flags file. */
  constructor(
    readonly project: Project,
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
  open(file: string, isNeeded?: boolean): SourceFile | undefined {
    try {
      const source = this.sources.get(file) ?? SourceFile.read(file, isNeeded);
      if (source) this.sources.set(file, source);
      return source;
    } catch {
      return void this.unread.push(file);
    }
  }

  /** Writes the sources and deletes the files, or else leaves all of them as they were. */
  commit(changed: readonly SourceFile[], deleted: readonly string[]): void {
    for (const source of [...changed, ...deleted.flatMap((file) => this.sources.get(file) ?? [])]) {
      if (!fs.existsSync(source.file) || !fs.readFileSync(source.file).equals(source.encode(source.original)))
        throw new InputError(
          `${shortPath(source.file)} has changed since it was read. Nothing was written. Run the command again.`,
        );
    }
    const undo: [file: string, restore: () => void][] = [];
    const aside = (file: string): string =>
      path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.deleted`);
    let current = '';
    try {
      for (const source of changed) {
        current = source.file;
        const original = source.encode(source.original);
        undo.push([
          current,
          () =>
            void (fs.readFileSync(source.file).equals(original) || writeAtomically(source.file, original)),
        ]);
        writeAtomically(current, source.encode(source.text));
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

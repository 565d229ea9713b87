// The project's files in memory.
import fs from 'node:fs';
import { InputError } from '../../options/check';
import { isInside } from '../../util/paths';
import { printable } from '../../util/quoting';
import { isInDependency } from '../../util/specifiers';
import type { Project } from '../project';
import { SourceFile } from '../project/source-file';
import { describeUnreadable, isSource } from '../project/sources';
import type { Change } from './journal';

const isWithin = (folder: string, file: string): boolean =>
  isInside(folder, file) && !isInDependency(folder, file);

export class Disk {
  readonly sources = new Map<string, SourceFile>();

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
    const source = this.sources.get(file) ?? SourceFile.read(file, isNeeded);
    if (source) this.sources.set(file, source);
    return source;
  }

  /** Opens every file. One that cannot be seen may use the flag, so then it stops. */
  openAll(files: readonly string[], gaps: readonly string[]): void {
    const causes = new Set(gaps);
    for (const file of files) {
      try {
        this.open(file);
      } catch (error) {
        causes.add(describeUnreadable(file, (error as Error).message));
      }
    }
    if (causes.size === 0) return;
    const lines = [...causes].map(printable).join('\n');
    throw new InputError(`some files cannot be seen, and may use the flag. Nothing was written.\n${lines}`);
  }

  /** In the order of writing. The flags file is last, so that a flag is defined for as long as it is used. */
  changesOf(changed: readonly SourceFile[], deleted: readonly string[]): Change[] {
    const edits = changed.map(({ file, original, text, encode }) => ({
      file,
      before: encode(original),
      after: encode(text),
    }));
    const deletions = deleted.map((file) => {
      const source = this.sources.get(file);
      return { file, before: source?.encode(source.original) ?? fs.readFileSync(file), after: undefined };
    });
    const isCode = ({ file }: Change): boolean => isSource(file);
    return [...edits.filter(isCode), ...deletions, ...edits.filter((edit) => !isCode(edit))];
  }
}

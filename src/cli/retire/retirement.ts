// Takes flags out of a project's sources: first their uses, then the exports that only those needed.
import type { Followed } from '../../engine/plan';
import type { ExportShapes } from '../../engine/plan/facts';
import type { Decided } from '../../options/features';
import { withStates, type Settings } from '../../options/settings';
import { cached } from '../../util/collections';
import { SCRIPT } from '../../util/filenames';
import { followExports } from '../project/exports';
import type { ProjectFindings } from '../project/findings';
import { ImportIndex } from '../project/import-index';
import type { Note, SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { decideFlags } from './decide';
import { editScripts } from './edit';
import { reachOf, removeExport, type Link } from './exports';
import type { Script } from './script';
import { Users } from './users';

/** What the command knows of the project. */
export interface Workspace {
  readonly sources: ReadonlyMap<string, SourceFile>;
  /** Every file, those without a source too. */
  readonly files?: readonly string[];
  /** The options that hold for a file. */
  readonly settingsOf: (file: string) => Settings;
  readonly isWritable: (file: string) => boolean;
  /** The further names under which barrels pass a flag's function on. */
  readonly aliases: readonly string[];
  readonly modules?: ProjectFindings['modules'];
}

export class Retirement {
  private readonly settings = new Map<Settings, Settings>();
  /** The keys through which the code named the flags. */
  readonly keys = new Set<string>();
  /** The uses in each original text. Each is left unless an edit finds it or removes its code. */
  private readonly knownUses = new Map<SourceFile, readonly Note[]>();
  readonly users: Users;

  constructor(
    readonly workspace: Workspace,
    private readonly values: ReadonlyMap<string, Decided>,
  ) {
    this.users = new Users(new ImportIndex(workspace.sources), workspace.files);
  }

  /** Edits the files that use the flags, and then each importer of an export that this has decided. */
  removeUses(users: readonly SourceFile[]): void {
    for (const source of users) this.knownUses.set(source, source.notes);
    const { sources } = this.workspace;
    const texts = new Map(
      [...sources.values()]
        .filter(({ file }) => isSource(file))
        .map(({ file, original }) => [file, original]),
    );
    const readInside = new Set<string>();
    const decided = followExports(
      texts,
      users.map(({ file }) => file),
      (file, followed) => this.decide(sources.get(file)!, followed, readInside),
    );
    const links = [...decided].flatMap(([file, shapes]) =>
      [...shapes.keys()].map((name) => ({ source: sources.get(file)!, name })),
    );
    // They are removed from last to first, since a later export may be the only user of an earlier one.
    for (const link of links.toReversed()) {
      // An export that nothing read before is not ours to remove, since a tool or a test runner may load it.
      const wasRead =
        readInside.has(`${link.source.file} ${link.name}`) ||
        reachOf(this.users, link, 'original').users.length > 0;
      if (wasRead) this.removeExport(link);
    }
  }

  /** The options for a file, with only the retired flags decided. */
  private settingsFor(file: string): Settings {
    const own = this.workspace.settingsOf(file);
    return cached(this.settings, own, () => {
      const decided = withStates(own, (name) => this.values.get(name) ?? 'dynamic');
      const features = [...(decided.features ?? [])].filter(([name]) => this.values.has(name));
      return { ...decided, features: new Map(features) };
    });
  }

  /** `readInside` gains each export that its own file reads. */
  private decide(source: SourceFile, followed: Followed, readInside: Set<string>): ExportShapes {
    let exports: ExportShapes = new Map();
    // Other files are read from the disk, so each attempt starts from there too.
    source.text = source.original;
    source.notes = [...(this.knownUses.get(source) ?? [])];
    if (source.notes.length === 0 && SCRIPT.test(source.file) && !source.tryToParse()) return exports;
    // A use that had to be left may become plain once the dead code around it is gone.
    for (let before: string | undefined; source.text !== before;) {
      before = source.text;
      this.edit(source, (script) => {
        const decisions = decideFlags(script, followed);
        for (const key of decisions.keys) this.keys.add(key);
        for (const name of decisions.readInside) readInside.add(`${source.file} ${name}`);
        if (SCRIPT.test(source.file)) exports = new Map([...exports, ...decisions.exports]);
      });
      if (source.notes.every(({ flag }) => flag === undefined)) break;
    }
    return exports;
  }

  removeExport(start: Link): void {
    const { links, users } = reachOf(this.users, start, 'text');
    const isEditable = ({ source: { file } }: Link): boolean =>
      SCRIPT.test(file) && this.workspace.isWritable(file);
    if (users.length > 0 || !links.every(isEditable)) return;
    // The barrels go first, so that none is left to name an export that is gone.
    for (const { source, name } of links.toReversed()) {
      let isRemoved = true;
      const isAccepted = this.edit(source, (script) => {
        isRemoved = removeExport(script, name);
      });
      if (!isRemoved || !isAccepted) return;
    }
  }

  /** Returns false if the edit was refused. */
  edit(source: SourceFile, change: (script: Script) => void): boolean {
    const { workspace, users } = this;
    if (!isSource(source.file) || !workspace.isWritable(source.file)) return true;
    const modules = workspace.modules?.get(source.file) ?? users.index.modules;
    return editScripts(source, this.settingsFor(source.file), modules, change, workspace.aliases);
  }
}

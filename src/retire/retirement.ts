// Takes flags out of a project's sources: first their uses, then the exports and names that only those needed.
import { asWord } from '../compile/mentions';
import { TOOLS } from '../compile/standalone';
import { Modules } from '../modules';
import { exportsOf } from '../modules/exports';
import type { Decided } from '../options/features';
import { withStates, type Settings } from '../options/settings';
import type { Followed } from '../plan';
import type { ExportShapes } from '../plan/facts';
import { followExports } from '../project/exports';
import { Importers } from '../project/importers';
import { isSource } from '../project/sources';
import { removeParts } from '../prune/unused';
import { attempt } from '../tree/attempt';
import { SCRIPT } from '../tree/parse';
import { decideFlags } from './decide';
import type { Draft, Scripts } from './draft';
import { reachOf, removeExport, type Link } from './exports';
import { membersIn, spellsAny } from './names';
import type { Script } from './script';

/** What the command knows of the project. */
export interface Workspace {
  readonly drafts: ReadonlyMap<string, Draft>;
  /** Every file, those without a draft too. */
  readonly files?: readonly string[];
  /** The options that hold for a file. */
  readonly settingsOf: (file: string) => Settings;
  /** For a Vue or Svelte file, where its scripts are. Null for a file that cannot be edited. */
  readonly scriptsOf: (draft: Draft) => Scripts | undefined | null;
  /** The further names under which barrels pass a flag's function on. */
  readonly aliases: readonly string[];
}

export class Retirement {
  private readonly settings = new Map<Settings, Settings>();
  /** The keys through which the code named the flags. */
  private readonly keys = new Set<string>();
  readonly importers: Importers<Draft>;
  readonly modules = new Modules(TOOLS, new Map());

  constructor(
    private readonly workspace: Workspace,
    private readonly values: ReadonlyMap<string, Decided>,
  ) {
    this.importers = new Importers(workspace.drafts, this.modules, workspace.files);
  }

  /** Edits the files that use the flags, and then each importer of an export that this has decided. */
  removeUses(users: Iterable<Draft>): void {
    const { drafts } = this.workspace;
    const texts = new Map(
      [...drafts.values()].filter(({ file }) => isSource(file)).map(({ file, original }) => [file, original]),
    );
    const readInside = new Set<string>();
    const decided = followExports(
      texts,
      [...users].map(({ file }) => file),
      (file, followed) => this.decide(drafts.get(file)!, followed, readInside),
    );
    const links = [...decided].flatMap(([file, shapes]) =>
      [...shapes.keys()].map((name) => ({ draft: drafts.get(file)!, name })),
    );
    // They are removed from last to first, since a later export may be the only user of an earlier one.
    for (const link of links.toReversed()) {
      // An export that nothing read before is not ours to remove, since a tool or a test runner may load it.
      const wasRead =
        readInside.has(`${link.draft.file} ${link.name}`) ||
        reachOf(this.importers, link, 'original').users.length > 0;
      if (wasRead) this.removeExport(link);
    }
  }

  /** Removes a flag from the enums, tables and types that list it, in each file where nothing reads it from them. */
  removeNames(flag: string, all: readonly Settings[]): void {
    const flagModules = new Set(all.flatMap((settings) => settings.followed.homes));
    const isFeature = (name: string): boolean => all.some(({ features }) => features?.has(name));
    const isSpelt = new RegExp(asWord(flag));
    const hasKey = ({ text }: Draft): boolean => [...this.keys].some((key) => text.includes(key));
    for (const draft of this.workspace.drafts.values()) {
      const isFlagModule = flagModules.has(draft.file);
      if (
        !SCRIPT.test(draft.file) ||
        !(isFlagModule || hasKey(draft)) ||
        !isSpelt.test(draft.text) ||
        !parses(draft)
      )
        continue;
      const constants: string[] = [];
      this.edit(draft, (script) => {
        const members = membersIn(script, { flag, keys: this.keys, isFeature, isFlagModule });
        const parts = members.filter(({ site }) => site.node.type !== 'VariableDeclarator');
        constants.push(
          ...members.filter((member) => !parts.includes(member)).flatMap(({ key }) => key ?? []),
        );
        const words = new Set([flag, ...parts.flatMap(({ key }) => key ?? [])]);
        if (
          parts.length === 0 ||
          spellsAny(TOOLS.t, script.editor.program, words, members) ||
          this.isReadElsewhere(draft, script, words)
        )
          return;
        removeParts(
          script.editor,
          parts.map(({ site }) => site),
          () => false,
        );
        script.cleanUp();
      });
      for (const name of constants) this.removeExport({ draft, name });
    }
  }

  /** The options for a file, with only the retired flags decided. */
  private settingsFor(file: string): Settings {
    const own = this.workspace.settingsOf(file);
    if (!this.settings.has(own)) {
      const decided = withStates(own, (name) => this.values.get(name) ?? 'dynamic');
      const features = new Map([...decided.features!].filter(([name]) => this.values.has(name)));
      this.settings.set(own, { ...decided, features });
    }
    return this.settings.get(own)!;
  }

  /** `readInside` gains each export that its own file reads. */
  private decide(draft: Draft, followed: Followed, readInside: Set<string>): ExportShapes {
    let exports: ExportShapes = new Map();
    // Other files are read from the disk, so each attempt starts from there too.
    draft.reset();
    if (draft.knownUses.length === 0 && SCRIPT.test(draft.file) && !parses(draft)) return exports;
    // A use that had to be left may become plain once the dead code around it is gone.
    for (let before: string | undefined; draft.text !== before;) {
      before = draft.text;
      this.edit(draft, (script) => {
        const decisions = decideFlags(script, followed, this.workspace.aliases);
        for (const key of decisions.keys) this.keys.add(key);
        for (const name of decisions.readInside) readInside.add(`${draft.file} ${name}`);
        if (SCRIPT.test(draft.file)) exports = new Map([...exports, ...decisions.exports]);
      });
      if (draft.notes.every(({ flag }) => flag === undefined)) break;
    }
    return exports;
  }

  private removeExport(start: Link): void {
    const { links, users } = reachOf(this.importers, start, 'text');
    let goesOn =
      users.length === 0 && links.every(({ draft }) => this.workspace.scriptsOf(draft) === undefined);
    // The barrels go first, so that none is left to name an export that is gone.
    for (const { draft, name } of links.toReversed())
      if (goesOn) this.edit(draft, (script) => void (goesOn = removeExport(script, name)));
  }

  /** Whether a file that imports from this one spells one of the words. */
  private isReadElsewhere(
    draft: Draft,
    { references: { scan, origins } }: Script,
    words: ReadonlySet<string>,
  ): boolean {
    const names = new Set(['default', ...exportsOf(scan, origins).named.keys()]);
    const isSpelt = new RegExp([...words].map(asWord).join('|'));
    const readers = new Set(
      [...names].flatMap((name) => [...reachOf(this.importers, { draft, name }, 'text').importers]),
    );
    return [...readers].some(
      (reader) =>
        isSpelt.test(reader.text) &&
        !/\.json\w?$/.test(reader.file) &&
        (!SCRIPT.test(reader.file) || !parses(reader) || spellsAny(TOOLS.t, reader.parse().program, words)),
    );
  }

  private edit(draft: Draft, change: (script: Script) => void): void {
    const scripts = this.workspace.scriptsOf(draft);
    if (scripts !== null) draft.edit(this.settingsFor(draft.file), this.modules, change, scripts);
  }
}

const parses = (draft: Draft): boolean => attempt(() => draft.parse()) !== undefined;

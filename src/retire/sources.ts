// Takes flags out of a project's sources: first their uses, then the exports and names that only those needed.
import path from 'node:path';
import { asWord } from '../compile/mentions';
import { TOOLS } from '../compile/standalone';
import type { Features } from '../options/features';
import { moduleName } from '../options/modules';
import { CALL, NAME } from '../options/patterns';
import type { Settings } from '../options/settings';
import { removeParts } from '../prune/unused';
import { Follower } from '../references/follower';
import { Modules } from '../modules';
import { exportsOf } from '../modules/exports';
import type { Flags } from '../transforms/flags';
import { SCRIPT } from '../tree/parse';
import { decideFlags, type DecidedExport } from './decide';
import type { Draft, Scripts } from './draft';
import { reachOf, removeExport, type Link } from './exports';
import { Importers } from '../project/importers';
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

const featuresOf = (values: Iterable<readonly [string, boolean]>): Features =>
  new Map(
    [...values].map(([name, isOn]) => [
      name,
      { state: isOn ? 'enabled' : 'disabled', modes: new Map(), path: [] },
    ]),
  );

/** The flags, each with its final value, as the options of one file read them. */
export const flagsFor = (
  { flagTargets, features }: Settings,
  values: ReadonlyMap<string, boolean>,
  aliases?: readonly string[],
): Flags => ({
  flagTargets,
  features: featuresOf([...values].filter(([name]) => features?.has(name))),
  aliases,
});

/** To its importers, a decided export is a flag with the pattern `*` or `*()`. */
const asFlag = (
  file: string,
  { name, value, isFunction }: DecidedExport,
  aliases: readonly string[],
): Flags => ({
  flagTargets: [
    {
      module: moduleName(`./${path.basename(file)}`, [path.dirname(file)]),
      path: isFunction ? [NAME, CALL] : [NAME],
      argument: undefined,
      result: [],
    },
  ],
  features: featuresOf([[name, value]]),
  aliases,
});

export class Retirement {
  /** The keys through which the code named the flags. */
  private readonly keys = new Set<string>();
  readonly importers: Importers<Draft>;
  private readonly modules = new Modules(TOOLS, new Map());

  constructor(
    private readonly workspace: Workspace,
    private readonly values: ReadonlyMap<string, boolean>,
  ) {
    this.importers = new Importers(workspace.drafts, this.modules, workspace.files);
  }

  /** Edits the files that use the flags, and then each importer of an export that this has decided. */
  removeUses(users: Iterable<Draft>): void {
    const passedOn = new Map<Draft, Flags[]>();
    const queue = new Set(users);
    const decided: Link[] = [];
    const spent: Link[] = [];
    for (const draft of queue) {
      queue.delete(draft);
      for (const exported of this.decide(draft, passedOn.get(draft))) {
        if (decided.some((link) => link.draft === draft && link.name === exported.name)) continue;
        const link = { draft, name: exported.name };
        // Another platform's file may give the export another value.
        if (this.hasVariants(draft)) continue;
        const { links, users: readers } = reachOf(this.importers, link, 'original');
        const flags = asFlag(
          draft.file,
          exported,
          links.map(({ name }) => name),
        );
        decided.push(link);
        // An export that nothing read before is not ours to remove, since a tool or a test runner may load it.
        if (readers.length > 0 || exported.wasRead) spent.push(link);
        for (const reader of readers) {
          passedOn.set(reader, [...(passedOn.get(reader) ?? []), flags]);
          queue.add(reader);
        }
      }
    }
    // They are removed from last to first, since a later export may be the only user of an earlier one.
    for (const link of spent.toReversed()) this.removeExport(link);
  }

  /** Removes a flag from the enums, tables and types that list it, in each file where nothing reads it from them. */
  removeNames(flag: string, all: readonly Settings[]): void {
    const flagModules = new Set(all.flatMap((settings) => this.flagModulesOf(settings)));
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

  private hasVariants(draft: Draft): boolean {
    return this.importers
      .of(draft.file, 'original')
      .some((each) => each.specifier && this.importers.resolve(each.specifier, each.draft).length > 1);
  }

  private decide(draft: Draft, passedOn: readonly Flags[] | undefined): DecidedExport[] {
    const { settingsOf, aliases } = this.workspace;
    const flags = flagsFor(settingsOf(draft.file), this.values, aliases);
    const exports: DecidedExport[] = [];
    // Other files are read from the disk, so each attempt starts from there too.
    draft.reset();
    // A use that had to be left may become plain once the dead code around it is gone.
    for (let before: string | undefined; draft.text !== before;) {
      before = draft.text;
      this.edit(draft, (script) => {
        const decisions = decideFlags(script, flags, passedOn);
        for (const key of decisions.keys) this.keys.add(key);
        if (SCRIPT.test(draft.file)) exports.push(...decisions.exports);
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

  flagModulesOf({ flagTargets }: Settings): string[] {
    return flagTargets.flatMap(({ module, path: steps }) => {
      const file =
        module?.folder === undefined
          ? undefined
          : this.modules.resolve(module.spelling, path.join(module.folder, 'index.ts'));
      if (file === undefined) return [];
      return [
        file,
        ...new Follower(this.modules, file).hopsOf({ module: module!, path: steps }).map((hop) => hop.file!),
      ];
    });
  }

  private edit(draft: Draft, change: (script: Script) => void): void {
    const scripts = this.workspace.scriptsOf(draft);
    if (scripts !== null) draft.edit(this.workspace.settingsOf(draft.file), this.modules, change, scripts);
  }
}

function parses(draft: Draft): boolean {
  try {
    return Boolean(draft.parse());
  } catch {
    return false;
  }
}

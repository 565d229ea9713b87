// Reads the sources, and gathers what the plugin finds in them.
import type { Node } from '@babel/types';
import { planFile } from '../../compile';
import { createFollowed } from '../../compile/followed';
import { wordTest } from '../../compile/mentions';
import { createSource } from '../../compile/standalone';
import type { Modules } from '../../engine/modules';
import { Plan, type Transform } from '../../engine/plan';
import { positionOf, type Finding, type Report } from '../../engine/plan/findings';
import type { Settings } from '../../options/settings';
import { TRANSFORMS } from '../../transforms';
import { inlineDefines } from '../../transforms/define';
import { foldFlags } from '../../transforms/flags';
import { attempt } from '../../util/attempt';
import { cached } from '../../util/collections';
import type { Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import type { Component } from './components';
import { readSource } from './files';
import type { Coverage, Project } from './index';
import { parseFile, toDiagnostic, type Diagnostic } from './reader';
import { SourceFile } from './source-file';
import { findUsesInScript } from './uses/in-script';
import { findUsesInAttributes, findUsesInText, UNPARSED_CODE } from './uses/in-text';
import type { FileUses, ListedUse, UseInFile } from './uses/types';
import { FLAG_WORD } from './uses/wrappers';

type WithoutNode<F> = F extends Finding ? Omit<F, 'node'> : never;

/** A finding that no longer holds on to its file's AST. */
export type LocatedFinding = WithoutNode<Finding> & { readonly at: Position; readonly settings: Settings };

export interface ProjectFindings {
  /** The files that a config covers, and the others. */
  readonly covered: ReadonlyMap<string, Coverage>;
  readonly uncovered: readonly string[];

  readonly findings: readonly LocatedFinding[];
  readonly uses: readonly ListedUse[];
  /** The further names under which modules pass a flag, its function or its name on. */
  readonly aliases: readonly string[];
  /** How each file that was read resolves its imports, with the aliases of its Babel config. */
  readonly modules: ReadonlyMap<string, Modules | undefined>;
  /** The files that could not be read, parsed or compiled. */
  readonly failures: readonly Diagnostic[];
}

export interface ReadOptions {
  /** How to read a file, given the config that covers it, if one does. */
  readonly cover?: (own: Coverage | undefined, file: string) => Coverage | undefined;
  /** Narrows the files to read, by their text. */
  readonly wants?: (text: string) => boolean;
  /** Lists the uses as they would be under other states of the features. */
  readonly vary?: (settings: Settings) => Settings;
  /** The files among which to search those that are not parsed, such as MDX. By default, the project's. */
  readonly documents?: readonly string[];
}

/** What the plugin finds in one source, and the uses that the command makes of that. */
async function inspectSource(
  source: SourceFile,
  coverage: Coverage,
  modules: Modules,
  findUses: (plan: Plan, component: Component | undefined) => FileUses,
): Promise<{ reports: Report[]; uses: Map<Settings, FileUses>; component: Component | undefined }> {
  const parsed = await parseFile(source, coverage);
  const { component } = parsed;
  const uses = new Map<Settings, FileUses>();
  const inspect: Transform = (plan) => uses.set(plan.settings, findUses(plan, component));
  const reports =
    coverage.babel && coverage.followsOthers && !component
      ? await coverage.babel.run(source.file, source.text, parsed.ast, inspect)
      : coverage.instances.map(({ settings }) =>
          planFile(createSource(parsed, settings, modules), parsed.ast.program, [...TRANSFORMS, inspect]),
        );
  return { reports, uses, component };
}

type SlottedUse = ListedUse & Pick<UseInFile, 'slot'>;

class FindingsReader {
  readonly covered = new Map<string, Coverage>();
  readonly aliases = new Set<string>();
  readonly modulesByFile = new Map<string, Modules | undefined>();
  private readonly byFile = new Map<string, { findings: LocatedFinding[]; uses: SlottedUse[] }>();
  private readonly ordinarySlots = new Set<string | undefined>();
  private readonly varied = new Map<Settings, Settings>();

  constructor(
    private readonly modules: Modules,
    private readonly vary: ReadOptions['vary'],
  ) {}

  get findings(): LocatedFinding[] {
    return [...this.byFile.values()].flatMap(({ findings }) => findings);
  }

  /** A slot takes flags if one of its uses shows that, or if it gets no text but features' names. */
  get uses(): SlottedUse[] {
    const uses = [...this.byFile.values()].flatMap((each) => each.uses);
    const sure = new Set(uses.flatMap(({ rule, slot }) => (rule && slot ? slot.id : [])));
    return uses.map((use) =>
      use.slot && (sure.has(use.slot.id) || !this.ordinarySlots.has(use.slot.id))
        ? { ...use, rule: 'unmatched-call' }
        : use,
    );
  }

  async read(file: string, text: string, aliases: readonly string[] = []): Promise<void> {
    const source = new SourceFile(file, text);
    const { reports, uses, component } = await inspectSource(
      source,
      this.covered.get(file)!,
      this.modules,
      (plan, own) => {
        this.modulesByFile.set(file, plan.source.modules);
        return findUsesInScript(this.replan(plan), own, aliases);
      },
    );
    // Babel ends a line at U+2028 too, and editors do not.
    const at = (node: Node): Position =>
      typeof node.start === 'number'
        ? source.positionOf(node.start)
        : { file: shortPath(file), ...positionOf(node) };
    const findings = reports.flatMap(({ settings, findings: own }) =>
      own.map(({ node, ...finding }) => ({ ...finding, settings, at: at(node) })),
    );
    const listed: SlottedUse[] = [];
    for (const [settings, inScript] of uses) {
      const inMarkup = component && findUsesInAttributes(text, component, settings);
      for (const { node, ...use } of inScript.uses) listed.push({ ...use, settings, at: at(node) });
      for (const { offset, ...use } of inMarkup?.uses ?? [])
        listed.push({ ...use, settings, at: source.positionOf(offset) });
      for (const id of [...inScript.ordinarySlots, ...(inMarkup?.ordinarySlots ?? [])])
        this.ordinarySlots.add(id);
      for (const alias of inScript.aliases) this.aliases.add(alias);
    }
    this.byFile.set(file, { findings, uses: listed });
  }

  /** Reads a file that the build would pass over. That it does not parse is then no error. */
  async readIfWanted(file: string, wants: (text: string) => boolean): Promise<void> {
    const text = attempt(() => readSource(file));
    if (text !== undefined && wants(text)) await this.read(file, text, [...this.aliases]).catch(() => {});
  }

  /** A module may pass a flag on under a new name. Then the files that contain that name are read, or read again. */
  async followAliases(): Promise<void> {
    for (let known = 0; known < this.aliases.size;) {
      known = this.aliases.size;
      const wants = wordTest([...this.aliases]);
      for (const file of this.covered.keys()) await this.readIfWanted(file, wants);
    }
  }

  /** A file that was not read may put other text into a slot that so far has only had features' names. */
  async ruleOutSlots(): Promise<void> {
    let suspects = [...this.byFile.values()].flatMap(({ uses }) =>
      uses.flatMap(({ rule, slot }) => (rule ? [] : (slot ?? []))),
    );
    let wants: ((text: string) => boolean) | undefined;
    for (const file of this.covered.keys()) {
      if (!wants) {
        suspects = suspects.filter(({ id }) => !this.ordinarySlots.has(id));
        wants = wordTest([...new Set(suspects.map(({ word }) => word))]);
      }
      if (suspects.length === 0) return;
      const { size } = this.ordinarySlots;
      if (!this.byFile.has(file)) await this.readIfWanted(file, wants);
      if (this.ordinarySlots.size > size) wants = undefined;
    }
  }

  /** The plan for the same AST under the states that `vary` gives. */
  private replan(plan: Plan): Plan {
    const { vary } = this;
    if (!vary) return plan;
    const source = {
      ...plan.source,
      settings: cached(this.varied, plan.settings, () => vary(plan.settings)),
    };
    return planFile({ ...source, followed: createFollowed(source) }, plan.references.scan.program, [
      foldFlags,
      inlineDefines,
    ]);
  }
}

/** Whether the text may read a feature as a member of an object that holds flags, as in `props.flags.cart`. */
const mayReadMember = (text: string, { instances }: Coverage): boolean =>
  FLAG_WORD.test(text) &&
  (text.match(/[\w$]+/g) ?? []).some((word) =>
    instances.some(({ settings }) => settings.features?.has(word)),
  );

export async function readFindings(
  project: Project,
  files: readonly string[],
  { cover = (own) => own, wants, vary, documents = project.list().files }: ReadOptions = {},
): Promise<ProjectFindings> {
  const reader = new FindingsReader(project.modules, vary);
  const { covered } = reader;
  const failures: Diagnostic[] = [];
  await project.each(files, async (file) => {
    const coverage = cover(await project.coverageOf(file), file);
    if (!coverage) return;
    covered.set(file, coverage);
    try {
      const text = readSource(file);
      if (wants?.(text) ?? coverage.instances.some(({ isMentionedIn }) => isMentionedIn(text)))
        await reader.read(file, text);
      else if (mayReadMember(text, coverage)) await reader.readIfWanted(file, () => true);
    } catch (error) {
      failures.push(toDiagnostic(file, error));
    }
  });
  await project.requireInstances();
  await reader.followAliases();
  await reader.ruleOutSlots();
  const uses: ListedUse[] = reader.uses;
  for (const file of documents.filter((each) => UNPARSED_CODE.test(each))) {
    const source = attempt(() => SourceFile.read(file));
    for (const { settings } of (source && cover(await project.coverageOf(file), file)?.instances) ?? [])
      for (const { offset, ...use } of findUsesInText(file, source!.text, settings))
        uses.push({ ...use, settings, at: source!.positionOf(offset) });
  }
  return {
    covered,
    uncovered: files.filter((file) => !covered.has(file)),
    findings: reader.findings,
    uses,
    aliases: [...reader.aliases],
    modules: reader.modulesByFile,
    failures,
  };
}

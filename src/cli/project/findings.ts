// Reads the sources, and gathers what the plugin finds in them.
import { planFile } from '../../compile';
import { asWord } from '../../compile/mentions';
import { createSource } from '../../compile/standalone';
import type { Modules } from '../../engine/modules';
import type { Transform } from '../../engine/plan';
import { positionOf, type Finding, type Report } from '../../engine/plan/findings';
import type { Settings } from '../../options/settings';
import { TRANSFORMS } from '../../transforms';
import type { Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { readSource } from './files';
import type { Coverage, Project } from './index';
import { parseFile, toDiagnostic, type Diagnostic } from './reader';
import { SourceFile, type ParsedFile } from './source-file';
import { noteUnmatched } from './uses/unmatched';

type WithoutNode<F> = F extends Finding ? Omit<F, 'node'> : never;

/** A finding that no longer holds on to its file's AST. */
export type LocatedFinding = WithoutNode<Finding> & { readonly at: Position; readonly settings: Settings };

export interface ProjectFindings {
  /** The files that a config covers, and the others. */
  readonly covered: ReadonlyMap<string, Coverage>;
  readonly uncovered: readonly string[];
  /** Of the calls that no target matches, only those of a function which is passed no text but features' names. */
  readonly findings: readonly LocatedFinding[];
  /** The files that could not be read, parsed or compiled. */
  readonly failures: readonly Diagnostic[];
}

export interface ReadOptions {
  /** How to read a file, given the config that covers it, if one does. */
  readonly cover?: (own: Coverage | undefined, file: string) => Coverage | undefined;
  /** Narrows the files to read, by their text. */
  readonly wants?: (text: string) => boolean;
}

export const wordTest = (words: readonly string[]): ((text: string) => boolean) => {
  const pattern = new RegExp(words.map(asWord).join('|'));
  return (text) => words.length > 0 && pattern.test(text);
};

const isInMarkup = ({ component }: ParsedFile, offset: number): boolean =>
  component !== undefined && !component.scripts.some(({ start, end }) => offset >= start && offset < end);

function unfoldedMarkup(parsed: ParsedFile, findings: readonly Finding[]): Finding[] {
  const message =
    'The build folds a template only beside <script setup>. Read the flag in the script, or use <script setup>.';
  return findings.flatMap(({ kind, node }) =>
    kind === 'feature' && parsed.component?.foldsMarkup === false && isInMarkup(parsed, node.start!)
      ? { kind: 'problem', node, rule: 'unmatched-call', severity: 'note', message }
      : [],
  );
}

/** What the plugin finds in one source. `aliases` are the further names under which modules pass a flag on. */
async function reportsOf(
  source: SourceFile,
  coverage: Coverage,
  modules: Modules,
  aliases: readonly string[] = [],
): Promise<Report[]> {
  const parsed = await parseFile(source, coverage);
  const inspect: Transform = (plan) => noteUnmatched(plan, aliases);
  if (coverage.babel && coverage.followsOthers && !parsed.component)
    return coverage.babel.run(source.file, source.text, parsed.ast, inspect);
  return coverage.instances.map(({ settings }) => {
    const { findings } = planFile(createSource(parsed, settings, modules), parsed.ast.program, [
      ...TRANSFORMS,
      inspect,
    ]);
    return { settings, findings: [...findings, ...unfoldedMarkup(parsed, findings)] };
  });
}

class FindingsReader {
  readonly covered = new Map<string, Coverage>();
  readonly failures: Diagnostic[] = [];
  private readonly byFile = new Map<string, LocatedFinding[]>();
  /** The arguments, attributes and keys that were given some text which names no feature. */
  private readonly ordinary = new Set<string>();

  constructor(private readonly modules: Modules) {}

  get findings(): LocatedFinding[] {
    const isOrdinary = (each: LocatedFinding): boolean =>
      each.kind === 'call' && this.ordinary.has(each.slot);
    return [...this.byFile.values()].flat().filter((each) => !isOrdinary(each));
  }

  async read(file: string, wants: (text: string) => boolean, aliases?: readonly string[]): Promise<void> {
    const text = readSource(file);
    const coverage = this.covered.get(file);
    if (!coverage || !wants(text)) return;
    const located: LocatedFinding[] = [];
    const reports = await reportsOf(new SourceFile(file, text), coverage, this.modules, aliases);
    for (const { findings, settings } of reports) {
      for (const { node, ...finding } of findings) {
        if (finding.kind === 'call' && finding.feature === undefined) this.ordinary.add(finding.slot);
        else located.push({ ...finding, settings, at: { file: shortPath(file), ...positionOf(node) } });
      }
    }
    this.byFile.set(file, located);
  }

  /** A module may pass a flag on under a new name. Then the files that contain that name are read, or read again. */
  async followAliases(): Promise<void> {
    for (let known = 0; ;) {
      const aliases = [...new Set(this.findings.flatMap((each) => (each.kind === 'alias' ? each.name : [])))];
      if (aliases.length <= known) return;
      known = aliases.length;
      const wants = wordTest(aliases);
      for (const file of this.covered.keys()) await this.read(file, wants, aliases).catch(() => {});
    }
  }

  /** A file that was not read may pass other text to a function that so far looks like a flag's. */
  async ruleOutCalls(): Promise<void> {
    const suspects = (): string[] => [
      ...new Set(this.findings.flatMap((each) => (each.kind === 'call' ? each.word : []))),
    ];
    let words = suspects();
    let wants = wordTest(words);
    for (const file of this.covered.keys()) {
      if (words.length === 0) return;
      if (this.byFile.has(file)) continue;
      const { size } = this.ordinary;
      await this.read(file, wants).catch(() => {});
      if (this.ordinary.size > size) wants = wordTest((words = suspects()));
    }
  }
}

export async function readFindings(
  project: Project,
  files: readonly string[],
  { cover = (own) => own, wants }: ReadOptions = {},
): Promise<ProjectFindings> {
  const reader = new FindingsReader(project.modules);
  const { covered, failures } = reader;
  await project.each(files, async (file) => {
    const coverage = cover(await project.coverageOf(file), file);
    if (!coverage) return;
    covered.set(file, coverage);
    const mayHoldUse = (text: string): boolean =>
      coverage.instances.some(({ isMentionedIn }) => isMentionedIn(text));
    await reader
      .read(file, wants ?? mayHoldUse)
      .catch((error: unknown) => failures.push(toDiagnostic(file, error)));
  });
  await project.requireInstances();
  await reader.followAliases();
  await reader.ruleOutCalls();
  return {
    covered,
    uncovered: files.filter((file) => !covered.has(file)),
    findings: reader.findings,
    failures,
  };
}

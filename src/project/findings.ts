// Reads the sources, and gathers what the plugin finds in them.
import { asWord } from '../compile/mentions';
import { shortPath } from '../options/paths';
import type { Settings } from '../options/settings';
import { positionOf, type Finding } from '../plan/findings';
import type { Position } from '../tree/lines';
import { readSource } from './files';
import type { Coverage, Project } from './index';
import { failureOf, Reader, type Diagnostic } from './reader';

type WithoutNode<F> = F extends Finding ? Omit<F, 'node'> : never;

/** A finding that no longer holds on to its file's tree. */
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

class FindingsReader {
  readonly covered = new Map<string, Coverage>();
  readonly failures: Diagnostic[] = [];
  private readonly byFile = new Map<string, LocatedFinding[]>();
  /** The arguments, attributes and keys that were given some text which names no feature. */
  private readonly ordinary = new Set<string>();
  private readonly reader = new Reader();

  get findings(): LocatedFinding[] {
    const isOrdinary = (each: LocatedFinding): boolean =>
      each.kind === 'call' && this.ordinary.has(each.slot);
    return [...this.byFile.values()].flat().filter((each) => !isOrdinary(each));
  }

  async read(file: string, wants: (text: string) => boolean, aliases?: readonly string[]): Promise<void> {
    const text = readSource(file);
    if (!wants(text)) return;
    const located: LocatedFinding[] = [];
    for (const { findings, settings } of await this.reader.reportsOf(
      file,
      text,
      this.covered.get(file)!,
      aliases,
    )) {
      for (const { node, ...finding } of findings) {
        if (finding.kind === 'call' && finding.feature === undefined) this.ordinary.add(finding.slot);
        else located.push({ ...finding, settings, at: { file: shortPath(file), ...positionOf(node) } });
      }
    }
    this.byFile.set(file, located);
  }

  /** A module may pass a flag on under a new name. Then the files that spell that name are read, or read again. */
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
  const reader = new FindingsReader();
  const { covered, failures } = reader;
  await project.each(files, async (file) => {
    const coverage = cover(await project.coverageOf(file), file);
    if (!coverage) return;
    covered.set(file, coverage);
    const mayHoldUse = (text: string): boolean =>
      coverage.instances.some(({ isMentionedIn }) => isMentionedIn(text));
    await reader
      .read(file, wants ?? mayHoldUse)
      .catch((error: unknown) => void failures.push(failureOf(file, error)));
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

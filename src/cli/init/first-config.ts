// Works out a config for a project that has none.
import { isCallee } from '../../ast/syntax';
import { planFile } from '../../compile';
import { createTextTest, patternsOfTarget, textTestFor } from '../../compile/mentions';
import { createSource, settingsFrom } from '../../compile/standalone';
import type { Plan } from '../../engine/plan';
import { FlagFinder } from '../../engine/references/flags';
import { findNonBooleanUse } from '../../engine/references/flags/results';
import { lastName, readPattern } from '../../options/patterns';
import type { Settings } from '../../options/settings';
import type { FlagTarget } from '../../options/types';
import { TRANSFORMS } from '../../transforms';
import type { Project } from '../project';
import { isTest } from '../project/entries';
import { BOTH_WAYS, importedUsesOf, pathFromConfig, unlistedIn } from '../project/exports';
import { readSource } from '../project/files';
import { parseFile, toDiagnostic, type Diagnostic } from '../project/reader';
import { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { decidesBranch } from '../project/uses/sites';
import { FLAG_WORD } from '../project/uses/wrappers';
import { Candidates, isOwnMember, type Candidate } from './candidates';

export const standaloneSettings = (options: object): Settings =>
  settingsFrom(
    { config: false, ...options },
    { folder: process.cwd(), envName: 'development', watch: () => {} },
  );

const projectSources = (project: Project): string[] => project.list('.').files.filter(isSource);

/** Plans each source whose text passes `wants`. Returns the files that could not be read. */
async function visitSources(
  project: Project,
  settings: Settings,
  wants: (text: string) => boolean,
  visit: (plan: Plan, file: string) => void,
): Promise<Diagnostic[]> {
  const failures: Diagnostic[] = [];

  await project.each(projectSources(project), async (file) => {
    try {
      const text = readSource(file);
      const parsed = wants(text) ? await parseFile(new SourceFile(file, text)) : undefined;
      if (parsed)
        planFile(createSource(parsed, settings, project.modules), parsed.ast.program, [
          (plan) => visit(plan, file),
        ]);
    } catch (error) {
      failures.push(toDiagnostic(file, error));
    }
  });
  return failures;
}

export interface Matches {
  /** The file of each use of a feature. */
  readonly uses: readonly string[];
  readonly changed: readonly string[];
}

/** What the options do to the sources, by the build's own transforms. */
export async function findMatches(project: Project, options: object): Promise<Matches> {
  const settings = standaloneSettings(options);
  const [uses, changed]: [string[], string[]] = [[], []];
  await visitSources(project, settings, createTextTest(settings), (plan, file) => {
    for (const transform of TRANSFORMS) transform(plan);
    for (const { kind } of plan.findings) if (kind === 'feature') uses.push(file);
    if (!plan.isEmpty) changed.push(file);
  });
  return { uses, changed };
}

/** How the code reads a module's export: as a flag function, as an object of flags, or as a flag itself. */
async function targetForExport(project: Project, module: string, name: string): Promise<FlagTarget> {
  for (const pattern of name.includes('*') ? [] : [`${name}(*).value`, name, `${name}.*`, '*']) {
    const { tested, names } = await findNames(project, [{ module, name: pattern }], {});
    const fits = pattern === '*' ? names.includes(name) : (pattern === name ? names : tested).length > 0;
    if (fits) return { module, name: pattern };
  }
  return { module, name };
}

async function rankCandidates(project: Project, name: string | undefined): Promise<Candidate[]> {
  const keyword = name && lastName(readPattern([], name).path);
  const candidates = new Candidates(new Set(projectSources(project)), keyword);
  const fits = (text: string): boolean =>
    keyword && keyword !== 'default' ? text.includes(keyword) : FLAG_WORD.test(text);
  // Tests call mocks and helpers more often than the product calls its flags.
  await visitSources(project, standaloneSettings({}), fits, (plan, file) => {
    if (!isTest('.', file)) candidates.note(plan);
  });
  return candidates.ranked();
}

/** The files with an export that a flag would decide, and that the product imports. */
function exportingFilesOf(project: Project, settings: Settings, users: readonly string[]): string[] {
  const sources = projectSources(project).filter((file) => !isTest('.', file));
  const uses = importedUsesOf(new Map(sources.map((file) => [file, settings])), users, BOTH_WAYS);
  return [...new Set(uses.flatMap(unlistedIn).map(({ file }) => pathFromConfig(settings, file)))].sort();
}

export interface FoundFlags {
  readonly targets: readonly FlagTarget[];
  /** The candidates that are not among the targets. */
  readonly others: readonly Candidate[];
  /** The features that the code reads, and that the flags file lacks. */
  readonly names: readonly string[];
  /** Those that the code uses as a number, a text or an object. */
  readonly valued: readonly string[];
  /** Those of which no use shows the type. */
  readonly untested: readonly string[];
  readonly users: readonly string[];
  readonly followed: readonly string[];
  readonly hasComputedName: boolean;
  readonly failures: readonly Diagnostic[];
}

/** The likeliest candidate, and each other that reads the same flags. `needsStrongEvidence` asks for more evidence. */
async function chooseTargets(
  project: Project,
  { name, module }: { name?: string; module?: string },
  needsStrongEvidence: boolean,
): Promise<Pick<FoundFlags, 'targets' | 'others'>> {
  if (module !== undefined)
    return { targets: [await targetForExport(project, module, name ?? 'default')], others: [] };
  const [best, ...rest] = await rankCandidates(project, name);
  if (!best || (needsStrongEvidence && !(best.isUsual && best.tested.size > 0)))
    return { targets: [], others: [] };
  const chosen = [best, ...rest.filter((each) => each.sharesFlagsWith(best))];
  const targets = name?.includes('*')
    ? best.targets.map((target) => ('module' in target ? { ...target, name } : { anywhere: name }))
    : chosen.flatMap((each) => each.targets);
  return { targets, others: rest.filter((each) => !chosen.includes(each)) };
}

/** The names that the code reads through the targets. */
async function findNames(
  project: Project,
  targets: readonly FlagTarget[],
  features: string | object,
): Promise<Omit<FoundFlags, 'targets' | 'others' | 'followed'> & Record<'tested' | 'known', string[]>> {
  const settings = standaloneSettings({ import: targets, features });
  const { flagTargets } = settings;

  const found = new Set<string | undefined>();
  const valued = new Set<string | undefined>();
  const tested = new Set<string | undefined>();
  const users = new Set<string>();
  const search = {
    targets: flagTargets,
    isFeature: (each: string) => !(each in Object.prototype) && !isOwnMember(each),
  };
  const wants = textTestFor(flagTargets.flatMap(patternsOfTarget));
  const failures = await visitSources(project, settings, wants, ({ references }, file) => {
    const finder = new FlagFinder(references, search);
    const note = (name: string | undefined, isTested: boolean): void => {
      found.add(name);
      users.add(file);
      if (isTested) tested.add(name);
    };
    for (const { name, use } of finder.findGates()) if (use.gate.name !== undefined) note(name, true);
    for (const { name, place, reads } of finder.findUses()) {
      if (isCallee(place)) continue;
      const places = reads.filter(({ steps }) => steps.length === 0).map((read) => read.place);
      note(
        name,
        places.some((read) => decidesBranch(references.scan, read)),
      );
      const misuses = places.flatMap((read) => findNonBooleanUse(references.scan, read) ?? []);
      if (misuses.some(({ member }) => member !== 'then')) valued.add(name);
    }
  });

  const known = [...(settings.features?.keys() ?? [])];
  const names = [...found]
    .filter((each): each is string => each !== undefined && !known.includes(each))
    .sort();
  return {
    names,
    known,
    tested: names.filter((each) => tested.has(each)),
    valued: names.filter((each) => valued.has(each)),
    untested: names.filter((each) => !valued.has(each) && !tested.has(each)),
    users: [...users],
    hasComputedName: found.has(undefined),
    failures,
  };
}

/** Undefined where the project shows no flags. `features` is the flags file, where there is one already. */
export async function findFlags(
  project: Project,
  given: { name?: string; module?: string },
  features: string | object,
  needsStrongEvidence: boolean,
): Promise<FoundFlags | undefined> {
  const { targets, others } = await chooseTargets(project, given, needsStrongEvidence);
  if (targets.length === 0) return undefined;
  const found = await findNames(project, targets, features);
  const all = Object.fromEntries([...found.names, ...found.known].map((each) => [each, null]));
  const followed = exportingFilesOf(
    project,
    standaloneSettings({ import: targets, features: all }),
    found.users,
  );
  return { ...found, targets, others, followed };
}

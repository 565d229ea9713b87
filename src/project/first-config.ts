// Works out a config for a project that has none.
import { planFile } from '../compile';
import { patternsOfTarget, testFor } from '../compile/mentions';
import { settingsFrom, sourceOf } from '../compile/standalone';
import { InputError } from '../options/check';
import { keywordOf, readPattern } from '../options/patterns';
import { quote } from '../options/quoting';
import type { Settings } from '../options/settings';
import { Plan } from '../plan';
import { FlagFinder } from '../references/flags';
import { isCallee } from '../tree/syntax';
import { Candidates, FLAG_WORD, type Candidate } from './candidates';
import { BOTH_WAYS, importedUsesOf, pathFromConfig, unlistedIn } from './exports';
import { readSource } from './files';
import { Project } from './index';
import { isTest } from './orphans';
import { failureOf, parseFile, Reader, type Diagnostic } from './reader';
import { isSource, listFiles } from './sources';

const settingsOf = (options: object): Settings =>
  settingsFrom(
    { config: false, ...options },
    { folder: process.cwd(), envName: 'development', watch: () => {} },
  );

/** Plans each source whose text passes `wants`. Returns the files that could not be read. */
async function visitSources(
  project: Project,
  settings: Settings,
  wants: (text: string) => boolean,
  visit: (plan: Plan) => void,
): Promise<Diagnostic[]> {
  const { modules } = new Reader();
  const failures: Diagnostic[] = [];

  await project.each(listFiles('.').filter(isSource), async (file) => {
    try {
      const text = readSource(file);
      const parsed = wants(text) ? await parseFile(file, text) : undefined;
      if (parsed) planFile(sourceOf(parsed, settings, modules), parsed.ast.program, [visit]);
    } catch (error) {
      failures.push(failureOf(file, error));
    }
  });
  return failures;
}

async function findCandidates(project: Project, name: string | undefined): Promise<Candidate[]> {
  const keyword = name && keywordOf(readPattern([], name).path);
  const candidates = new Candidates(keyword);
  const fits = (text: string): boolean =>
    keyword && keyword !== 'default' ? text.includes(keyword) : FLAG_WORD.test(text);
  // Tests call mocks and helpers more often than the product calls its flags.
  await visitSources(
    project,
    settingsOf({}),
    fits,
    (plan) => void (isTest('.', plan.source.filename!) || candidates.note(plan)),
  );
  const ranked = candidates.ranked();
  if (ranked.length > 0) return ranked;
  throw new InputError(
    `found no imported ${name ? quote(name) : 'flag function'} that is called with a name. Say which it is, as in "flagfold init isEnabled --module ./src/flags".`,
  );
}

/** The files with an export that a flag would decide, and that the product imports. */
function exportingFilesOf(settings: Settings, users: readonly string[]): string[] {
  const sources = listFiles('.').filter((file) => isSource(file) && !isTest('.', file));
  const uses = importedUsesOf(new Map(sources.map((file) => [file, settings])), users, BOTH_WAYS);
  return [...new Set(uses.flatMap(unlistedIn).map(({ file }) => pathFromConfig(settings, file)))].sort();
}

export interface Proposal {
  readonly target: { readonly module: string; readonly name: string };
  /** The runners-up for the target. */
  readonly others: readonly Candidate[];
  /** The features that the code reads, and that the flags file lacks. */
  readonly names: readonly string[];
  readonly followed: readonly string[];
  readonly hasComputedName: boolean;
  readonly failures: readonly Diagnostic[];
}

/** `features` is the flags file, where there is one already. */
export async function proposeConfig(
  project: Project,
  { name, module }: { name?: string; module?: string },
  features: string | object,
): Promise<Proposal> {
  const [best, ...others] = module === undefined ? await findCandidates(project, name) : [];
  const target = {
    module: module ?? best!.target.module,
    name: best && !name?.includes('*') ? best.target.name! : (name ?? 'default'),
  };
  const settings = settingsOf({ import: target, features });

  const found = new Set<string | undefined>();
  const users = new Set<string>();
  const search = { targets: settings.flagTargets, isFeature: (each: string) => !(each in Object.prototype) };
  const wants = testFor([...settings.flagTargets, ...settings.gates].flatMap(patternsOfTarget));
  const failures = await visitSources(project, settings, wants, ({ references, source }) => {
    for (const use of new FlagFinder(references, search).find()) {
      if (isCallee(use.place)) continue;
      found.add(use.name);
      users.add(source.filename!);
    }
  });

  const names = [...found]
    .filter((each): each is string => each !== undefined && !settings.features!.has(each))
    .sort();
  const all = Object.fromEntries([...names, ...settings.features!.keys()].map((each) => [each, null]));
  const followed = exportingFilesOf(settingsOf({ import: target, features: all }), [...users]);
  return { target, others, names, followed, hasComputedName: found.has(undefined), failures };
}

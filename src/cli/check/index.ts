// What `flagfold check` finds wrong with a project.
import path from 'node:path';
import { ignoresNextLine } from '../../ast/comments';
import { importerIn } from '../../engine/references/follower';
import { finalStateOf, isSameState, isValued, stateIn, type FeatureState } from '../../options/features';
import { typosIn } from '../../options/modes';
import type { Settings } from '../../options/settings';
import { formatPosition } from '../../options/text-file';
import type { Severity } from '../../options/types';
import { byPosition } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { forShell, quote } from '../../util/quoting';
import { isRelative } from '../../util/specifiers';
import { Project, type Instance } from '../project';
import { isTest } from '../project/entries';
import {
  describeUnfollowed,
  importedUsesOf,
  positionOfExport,
  settingsByFileOf,
  unlistedIn,
} from '../project/exports';
import { featureEntries, isExpired, positionOfEntry, type FeatureEntry } from '../project/features';
import { readSource } from '../project/files';
import { readFindings, type LocatedFinding, type ProjectFindings } from '../project/findings';
import { findUnmatchedFiles } from '../project/own-files';
import type { Diagnostic } from '../project/reader';
import { startOf } from '../project/source-file';
import { isSource, listFiles } from '../project/sources';
import { withoutTestMessages } from '../project/test-messages';
import { isLikelyRead } from '../project/uses/types';
import { linkedPackagesOf } from '../project/workspace';

const SEVERITIES: Record<Severity | 'note', Diagnostic['severity'] | undefined> = {
  error: 'error',
  warn: 'warning',
  note: 'warning',
  ignore: undefined,
};

/** A module that is generated later still matches by its path, so a missing one is reported only if no use was found. */
function missingModules(
  { modules }: Project,
  { settings, configs }: Instance,
  found: ProjectFindings,
): Diagnostic[] {
  if (found.findings.some((each) => each.kind === 'feature' && each.settings === settings)) return [];
  const missing = settings.flagTargets.flatMap(({ module }) =>
    module?.folder &&
    isRelative(module.specifier) &&
    !modules.resolve(module.specifier, importerIn(module.folder))
      ? module.specifier
      : [],
  );
  return [...new Set(missing)].map((specifier) => ({
    ...startOf(configs[0] ?? '.'),
    severity: 'warning',
    rule: 'unresolved-import',
    message: `The module ${quote(specifier)} in "import" leads to no file, so nothing is folded. Correct its path.`,
  }));
}

export async function findProblems(
  project: Project,
  paths: readonly string[],
): Promise<{ problems: Diagnostic[]; found: ProjectFindings }> {
  const found = await readFindings(project, project.sources(paths), { documents: project.documents(paths) });
  const problems = [
    ...found.uses.flatMap(({ at, rule, reason = '' }): Diagnostic[] =>
      rule ? [{ ...at, severity: 'warning', rule, message: reason }] : [],
    ),
    ...found.failures,
    ...withoutTestMessages(found.findings, paths).flatMap(problemsOfFinding),
    ...unknownModes(project.instances),
    ...(paths.length > 0 ? [] : project.instances.flatMap((each) => missingModules(project, each, found))),
    ...unfollowedExports(found),
    ...(await entriesWithAllUses(project, found)).flatMap((entry) => [
      ...problemsOfFeature(entry),
      ...findUnmatchedFiles(project, entry),
    ]),
  ];
  return { problems: problems.sort(byPosition), found };
}

/** Production is what ships, so it is looked at whatever the mode is. */
function unfollowedExports(found: ProjectFindings): Diagnostic[] {
  const uses = found.findings.filter((each) => each.kind === 'feature');
  const stateOf = ({ settings, name }: (typeof uses)[number], mode = settings.mode): FeatureState =>
    stateIn(settings.features!.get(name)!, mode);
  const decided = uses.filter(
    (use) =>
      use.settings.fold && [stateOf(use), stateOf(use, 'production')].some((state) => state !== 'dynamic'),
  );
  const differs = decided.some((use) => !isSameState(stateOf(use), stateOf(use, 'production')));
  const varies = [
    (settings: Settings) => settings,
    ...(differs ? [(settings: Settings) => ({ ...settings, mode: 'production' })] : []),
  ];
  const starts = [...new Set(decided.map(({ at }) => path.resolve(at.file)))];
  const built = new Set(uses.map(({ at }) => formatPosition(at)));
  const seen = new Set<string>();
  const problems: Diagnostic[] = [];
  for (const use of importedUsesOf(settingsByFileOf(found), starts, varies)) {
    const { at } = use;
    const [unlisted] = unlistedIn(use);
    if (!unlisted || built.has(formatPosition(at)) || isTest('.', at.file)) continue;
    const { file, name } = unlisted;
    if (seen.has(`${file} ${name}`)) continue;
    seen.add(`${file} ${name}`);
    const text = readSource(file);
    const place = positionOfExport(file, name, text);
    if (ignoresNextLine(text.split('\n')[place.line - 2] ?? '')) continue;
    const message = describeUnfollowed(use);
    problems.push({ ...place, severity: 'warning', rule: 'unfollowed-export', message });
  }
  return problems;
}

function unknownModes(instances: readonly Instance[]): Diagnostic[] {
  const typos = new Map(instances.map(({ settings }) => [settings, typosIn(settings)]));
  return featureEntries(instances, []).flatMap((entry) =>
    [...entry.feature.modes.keys()].flatMap((mode): Diagnostic[] => {
      const meant = typos.get(entry.instance.settings)!.get(mode);
      if (meant === undefined) return [];
      const message = `The mode ${quote(mode)} of ${quote(entry.name)} looks like a typo for ${quote(meant)}. Correct it, or list your modes in the "modes" option.`;
      return [
        { ...positionOfEntry(entry, ['modes', mode]), severity: 'warning', rule: 'unknown-mode', message },
      ];
    }),
  );
}

/** A feature is unused only if the rest of the project, the packages that share its file, and those it depends on lack it. */
async function entriesWithAllUses(
  project: Project,
  { covered, uses }: ProjectFindings,
): Promise<FeatureEntry[]> {
  const instances = [...project.instances];
  const entries = featureEntries(instances, uses);
  if (entries.every((entry) => entry.uses.some(isLikelyRead))) return entries;
  const isNew = (file: string): boolean => isSource(file) && !covered.has(file);
  const rest = await readFindings(
    project,
    [...project.sources(), ...(await project.filesOfSharers())].filter(isNew),
  );
  const linked = await readFindings(
    project,
    linkedPackagesOf(project.home).flatMap(listFiles).filter(isNew),
    {
      // This project's bundler may compile a dependency's source, whatever config that has of its own.
      cover: (own) => ({
        babel: own?.babel,
        instances: [...new Set([...instances, ...(own?.instances ?? [])])],
      }),
    },
  );
  return featureEntries(instances, [...uses, ...rest.uses, ...linked.uses]);
}

function problemsOfFinding(finding: LocatedFinding): Diagnostic[] {
  if (finding.kind === 'feature') return [];
  if (finding.kind === 'problem') {
    const severity = finding.failsCheck ? 'error' : SEVERITIES[finding.severity];
    return severity ? [{ ...finding.at, severity, rule: finding.rule, message: finding.message }] : [];
  }
  const { at, code, template, settings } = finding;
  const { codes, file } = settings.errorCodes!;
  const recorded = codes.get(code);
  if (recorded === template) return [];
  const message =
    recorded === undefined
      ? `The message ${quote(template)} is not in ${shortPath(file)}. Run "flagfold errors extract".`
      : `This message has the code ${code}, which ${shortPath(file)} gives to ${quote(recorded)}. Reword it.`;
  return [
    { ...at, severity: 'error', rule: recorded === undefined ? 'missing-code' : 'code-collision', message },
  ];
}

function problemsOfFeature(entry: FeatureEntry): Diagnostic[] {
  const { name, feature, uses } = entry;
  const { expires, owner } = feature;
  const problems: Omit<Diagnostic, 'file' | 'line' | 'column'>[] = [];
  if (isExpired(feature)) {
    const command = `flagfold retire ${forShell(name)}${finalStateOf(feature) ? '' : isValued(feature) ? ' --value VALUE' : ' --as enabled|disabled'}`;
    const message = `Feature ${quote(name)}${owner ? `, owned by ${owner},` : ''} expired on ${expires}. Remove it with "${command}", or move the date.`;
    problems.push({ severity: 'error', rule: 'expired', message });
  }
  if (!uses.some(isLikelyRead))
    problems.push({ severity: 'warning', rule: 'unused', message: `Feature ${quote(name)} is unused.` });
  return problems.map((problem) => ({ ...positionOfEntry(entry), ...problem }));
}

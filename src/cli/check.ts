import path from 'node:path';
import { quote } from '../options/check';
import { finalStateOf, isSameState, isValued, stateIn, type State } from '../options/features';
import { slipsIn } from '../options/modes';
import { shortPath } from '../options/paths';
import type { Settings } from '../options/settings';
import { byPosition, formatPosition } from '../options/text-file';
import type { Severity } from '../options/types';
import { Project, type Instance, type ProjectOptions } from '../project';
import { importedUsesOf, pathFromConfig, positionOfExport, settingsByFileOf } from '../project/exports';
import { featureEntries, isExpired, positionOfEntry, type FeatureEntry } from '../project/features';
import { readSource } from '../project/files';
import { survey, type Sighting, type Survey } from '../project/findings';
import { isTest } from '../project/orphans';
import type { Diagnostic } from '../project/reader';
import { isSource, listFiles } from '../project/sources';
import { linkedPackagesOf } from '../project/workspace';
import { forShell, openProject, Status } from './output';
import { reportProblems } from './problems';

const SEVERITIES: Record<Severity | 'note', Diagnostic['severity'] | undefined> = {
  error: 'error',
  warn: 'warning',
  note: 'warning',
  ignore: undefined,
};

export async function check(
  paths: string[],
  options: ProjectOptions & { strict?: boolean; json?: boolean },
): Promise<Status> {
  const project = openProject(options);
  const found = await survey(project, project.sources(paths));
  const problems = [
    ...found.failures,
    ...found.sightings.flatMap(problemsOfSighting),
    ...unknownModes(project.instances),
    ...unfollowedExports(found),
    ...(await entriesOf(project, found)).flatMap((entry) => problemsOfFeature(entry, found.sightings)),
  ].sort(byPosition);

  const uncovered = found.uncovered.map(shortPath);
  const others = uncovered.length > 3 ? ` and ${uncovered.length - 3} more` : '';
  const note = `Not checked, since no config covers them: ${uncovered.slice(0, 3).join(', ')}${others}.`;
  return reportProblems(
    problems,
    found.covered.size,
    options,
    uncovered.length > 0 ? { json: { uncovered }, lines: [note] } : {},
  );
}

/** Production is what ships, so it is looked at whatever the mode is. */
function unfollowedExports(found: Survey): Diagnostic[] {
  const uses = found.sightings.filter((each) => each.kind === 'feature');
  const stateOf = ({ settings, name }: (typeof uses)[number], mode = settings.mode): State =>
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
  const problems = new Map<string, Diagnostic>();
  for (const { at, name: feature, settings, through } of importedUsesOf(
    settingsByFileOf(found),
    starts,
    varies,
  )) {
    // A file that only passes an export on under the same name need not be listed.
    const unlisted = through.find(
      ({ file, name }, index) => !settings.followed.files.has(file) && through[index + 1]?.name !== name,
    );
    if (!unlisted || built.has(formatPosition(at)) || isTest('.', at.file)) continue;
    const { file, name } = unlisted;
    const message = `The export ${quote(name)} is worked out from ${quote(feature)}, but ${formatPosition(at)} does not fold it. Add ${quote(pathFromConfig(settings, file))} to "followExports".`;
    const place = positionOfExport(file, name);
    const isIgnored = /flagfold-ignore-next-line/.test(readSource(file).split('\n')[place.line - 2] ?? '');
    if (!isIgnored && !problems.has(`${file} ${name}`))
      problems.set(`${file} ${name}`, { ...place, severity: 'warning', rule: 'unfollowed-export', message });
  }
  return [...problems.values()];
}

function unknownModes(instances: readonly Instance[]): Diagnostic[] {
  const slips = new Map(instances.map(({ settings }) => [settings, slipsIn(settings)]));
  return featureEntries(instances, []).flatMap((entry) =>
    [...entry.feature.modes.keys()].flatMap((mode): Diagnostic[] => {
      const meant = slips.get(entry.instance.settings)!.get(mode);
      if (meant === undefined) return [];
      const message = `The mode ${quote(mode)} of ${quote(entry.name)} looks like a slip for ${quote(meant)}. Correct it, or list your modes in the "modes" option.`;
      return [
        { ...positionOfEntry(entry, ['modes', mode]), severity: 'warning', rule: 'unknown-mode', message },
      ];
    }),
  );
}

/** A feature is unused only if the rest of the project, the packages that share its file, and those it depends on lack it. */
async function entriesOf(project: Project, { covered, sightings }: Survey): Promise<FeatureEntry[]> {
  const instances = [...project.instances];
  const entries = featureEntries(instances, sightings);
  if (entries.every(({ uses }) => uses.length > 0)) return entries;
  const isNew = (file: string): boolean => isSource(file) && !covered.has(file);
  const rest = await survey(
    project,
    [...project.sources(), ...(await project.filesOfSharers())].filter(isNew),
  );
  const linked = await survey(project, linkedPackagesOf(project.home).flatMap(listFiles).filter(isNew), {
    // This project's bundler may compile a dependency's source, whatever config that has of its own.
    cover: (own) => ({
      babel: own?.babel,
      instances: [...new Set([...instances, ...(own?.instances ?? [])])],
    }),
  });
  return featureEntries(instances, [...sightings, ...rest.sightings, ...linked.sightings]);
}

function problemsOfSighting(sighting: Sighting): Diagnostic[] {
  if (sighting.kind === 'feature' || sighting.kind === 'alias') return [];
  if (sighting.kind === 'call') {
    const { at, subject, feature, advice } = sighting;
    const message = `${subject} is passed the feature ${quote(feature!)}, but no target matches it, so it is not folded. ${advice}`;
    return [{ ...at, severity: 'warning', rule: 'unmatched-call', message }];
  }
  if (sighting.kind === 'problem') {
    const severity = sighting.failsCheck ? 'error' : SEVERITIES[sighting.severity];
    return severity ? [{ ...sighting.at, severity, rule: sighting.rule, message: sighting.message }] : [];
  }
  const { at, code, template, settings } = sighting;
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

function problemsOfFeature(entry: FeatureEntry, sightings: readonly Sighting[]): Diagnostic[] {
  const { name, feature, uses } = entry;
  const { expires, owner } = feature;
  const problems: Omit<Diagnostic, 'file' | 'line' | 'column'>[] = [];
  if (isExpired(feature)) {
    const command = `flagfold retire ${forShell(name)}${finalStateOf(feature) ? '' : isValued(feature) ? ' --value VALUE' : ' --as enabled|disabled'}`;
    const message = `Feature ${quote(name)}${owner ? `, owned by ${owner},` : ''} expired on ${expires}. Remove it with "${command}", or move the date.`;
    problems.push({ severity: 'error', rule: 'expired', message });
  }
  if (uses.length === 0 && !sightings.some((each) => each.kind === 'call' && each.feature === name))
    problems.push({ severity: 'warning', rule: 'unused', message: `Feature ${quote(name)} is unused.` });
  return problems.map((problem) => ({ ...positionOfEntry(entry), ...problem }));
}

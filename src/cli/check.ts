import { quote } from '../options/check';
import { finalStateOf } from '../options/features';
import { slipsIn } from '../options/modes';
import { shortPath } from '../options/paths';
import { byPosition } from '../options/text-file';
import type { Severity } from '../options/types';
import { Project, type Instance, type ProjectOptions } from '../project';
import { featureEntries, isExpired, positionOfEntry, type FeatureEntry } from '../project/features';
import { survey, type Sighting, type Survey } from '../project/findings';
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
    const { at, callee, feature, target } = sighting;
    const message = `${callee} is passed the feature ${quote(feature!)}, but no target matches it, so it is not folded. Add ${JSON.stringify(target)} to "import".`;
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
    const command = `flagfold retire ${forShell(name)}${finalStateOf(feature) ? '' : ' --as enabled|disabled'}`;
    const message = `Feature ${quote(name)}${owner ? `, owned by ${owner},` : ''} expired on ${expires}. Remove it with "${command}", or move the date.`;
    problems.push({ severity: 'error', rule: 'expired', message });
  }
  if (uses.length === 0 && !sightings.some((each) => each.kind === 'call' && each.feature === name))
    problems.push({ severity: 'warning', rule: 'unused', message: `Feature ${quote(name)} is unused.` });
  return problems.map((problem) => ({ ...positionOfEntry(entry), ...problem }));
}

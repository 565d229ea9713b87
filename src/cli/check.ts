import { printable, quote } from '../options/check';
import { finalStateOf } from '../options/features';
import { shortPath } from '../options/paths';
import { byPosition } from '../options/text-file';
import type { Severity } from '../options/types';
import { Project, type ProjectOptions } from '../project';
import { featureEntries, isExpired, positionOfEntry, type FeatureEntry } from '../project/features';
import { survey, type Sighting, type Survey } from '../project/findings';
import type { Diagnostic } from '../project/reader';
import { isSource, listFiles } from '../project/sources';
import { linkedPackagesOf } from '../project/workspace';
import { count, forShell, openProject, print, printJson, Status } from './output';
import { formatProblem } from './problems';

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
    ...(await entriesOf(project, found)).flatMap((entry) => problemsOfFeature(entry, found.sightings)),
  ].sort(byPosition);

  const files = found.covered.size;
  const uncovered = found.uncovered.map(shortPath);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  if (options.json)
    printJson({ files, errors, warnings, problems, ...(uncovered.length > 0 && { uncovered }) });
  else {
    const summary = `${count(errors, 'error')} and ${count(warnings, 'warning')} in ${count(files, 'file')}.`;
    const others = uncovered.length > 3 ? ` and ${uncovered.length - 3} more` : '';
    const note =
      uncovered.length > 0
        ? [
            printable(
              `Not checked, since no config covers them: ${uncovered.slice(0, 3).join(', ')}${others}.`,
            ),
          ]
        : [];
    print([...problems.map(formatProblem), summary, ...note].join('\n'));
  }
  return errors > 0 || (options.strict && warnings > 0) ? Status.findings : Status.fine;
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

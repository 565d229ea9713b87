import { quote } from '../options/check';
import type { Severity } from '../options/types';
import { definitionOf, featureEntries, type FeatureEntry } from './features';
import { findSources } from './files';
import { count, print, printJson, shortPath, Status } from './output';
import { byPosition, formatProblem, type Problem } from './problems';
import { Project, type ProjectOptions } from './project';
import { survey, type Sighting, type Survey } from './survey';

const SEVERITIES: Record<Severity | 'note', Problem['severity'] | undefined> = {
  error: 'error',
  warn: 'warning',
  note: 'warning',
  ignore: undefined,
};

export async function check(
  paths: string[],
  options: ProjectOptions & { strict?: boolean; json?: boolean },
): Promise<Status> {
  const project = new Project(options);
  const found = await survey(project, findSources(paths));
  const problems = [
    ...found.failures,
    ...found.sightings.flatMap(problemsOfSighting),
    ...(await entriesOf(project, found, paths)).flatMap(problemsOfFeature),
  ].sort(byPosition);

  const files = found.files.length;
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  if (options.json) printJson({ files, errors, warnings, problems });
  else {
    const summary = `${count(errors, 'error')} and ${count(warnings, 'warning')} in ${count(files, 'file')}.`;
    print([...problems.map(formatProblem), summary].join('\n'));
  }
  return errors > 0 || (options.strict && warnings > 0) ? Status.findings : Status.fine;
}

/** A feature that `paths` do not use is unused only if the rest of the project does not use it either. */
async function entriesOf(
  project: Project,
  { files, sightings }: Survey,
  paths: string[],
): Promise<FeatureEntry[]> {
  const { instances } = project;
  const entries = featureEntries(instances, sightings);
  if (paths.length === 0 || entries.every(({ uses }) => uses.length > 0)) return entries;
  const seen = new Set(files);
  const rest = await survey(
    project,
    findSources([]).filter((file) => !seen.has(file)),
  );
  return featureEntries(instances, [...sightings, ...rest.sightings]);
}

function problemsOfSighting(sighting: Sighting): Problem[] {
  if (sighting.kind === 'feature') return [];
  if (sighting.kind === 'problem') {
    const severity = SEVERITIES[sighting.severity];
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

function problemsOfFeature(entry: FeatureEntry): Problem[] {
  const { name, feature, uses } = entry;
  const { expires, owner } = feature;
  const problems: Omit<Problem, 'file' | 'line' | 'column'>[] = [];
  if (expires !== undefined && expires < new Date().toISOString().slice(0, 10)) {
    const message = `Feature ${quote(name)}${owner ? `, owned by ${owner},` : ''} expired on ${expires}. Remove it, or move the date.`;
    problems.push({ severity: 'error', rule: 'expired', message });
  }
  if (uses.length === 0)
    problems.push({ severity: 'warning', rule: 'unused', message: `Feature ${quote(name)} is unused.` });
  return problems.map((problem) => ({ ...definitionOf(entry), ...problem }));
}

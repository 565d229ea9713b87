// flagfold verify: fails if a finished build holds a disabled feature.
import { didYouMean, InputError } from '../../options/check';
import { formatPosition } from '../../options/text-file';
import { quote } from '../../util/quoting';
import { count, openProject, printError, Status } from '../output';
import { reportProblems } from '../problems';
import type { ProjectOptions } from '../project';
import { verifyBuild, type Verdict } from '../verify';

function describeVerdict({ name, result, by, reasons, files, branches }: Verdict): string[] {
  const code = `${branches.length} ${branches.length === 1 ? 'branch' : 'branches'} and ${count(files.length, 'file')}`;
  const finding = {
    shipped: by === 'map' ? 'A source map points into' : 'The build holds text or an asset of',
    absent: by === 'map' ? 'No source map points into' : 'The build holds no text of',
    unverified: 'The search found nothing of',
  }[result];
  const isEmpty = branches.length + files.length === 0 && result === 'unverified';
  const summary = ` ${finding} the ${code} that it switches off${reasons.length > 0 ? ', but:' : '.'}`;
  return [
    `${quote(name)}: ${result}.${isEmpty ? '' : summary}`,
    ...reasons.map((reason) => `  ${formatPosition(reason)}: ${reason.message} [${reason.rule}]`),
  ];
}

export async function verify(
  folders: string[],
  options: ProjectOptions & { strict?: boolean; json?: boolean; require?: string[] | true },
): Promise<Status> {
  const project = openProject({ ...options, defaultMode: 'production' });
  const { problems, files, features } = await verifyBuild(project, folders);
  const known = project.instances.flatMap(({ settings }) => [...(settings.features?.keys() ?? [])]);
  const required = options.require === true ? features.map(({ name }) => name) : (options.require ?? []);
  const unknown = required.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no feature ${quote(unknown)}.${didYouMean(unknown, known)}`);

  const mode = quote(project.instances[0]?.settings.mode ?? '');
  const lines =
    features.length > 0 ? features.flatMap(describeVerdict) : [`No feature is disabled in the mode ${mode}.`];
  const status = reportProblems(problems, files, options, { json: { features }, lines });
  const failures = required.flatMap((name) => {
    const result = features.find((each) => each.name === name)?.result ?? `not disabled in the mode ${mode}`;
    return result === 'absent' ? [] : `${quote(name)} is ${result}`;
  });
  if (options.require && required.length === 0) failures.push('no feature is disabled');
  if (failures.length === 0) return status;
  printError(`--require fails: ${failures.join(', ')}.`);
  return Status.findings;
}

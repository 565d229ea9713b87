// flagfold verify: fails if a finished build holds a disabled feature.
import { quote } from '../../options/quoting';
import type { ProjectOptions } from '../../project';
import { verifyBuild, type Verdict } from '../../verify';
import { count, openProject, Status } from '../output';
import { reportProblems } from '../problems';

function lineOf({ name, result, files, branches }: Verdict): string {
  const switchedOff = `It switches off ${count(files.length, 'file')} and ${branches.length} ${branches.length === 1 ? 'branch' : 'branches'}`;
  return `${quote(name)}: ${result}. ${switchedOff}${result === 'unverified' ? ', with no text to look for' : ''}.`;
}

export async function verify(
  folders: string[],
  options: ProjectOptions & { strict?: boolean; json?: boolean },
): Promise<Status> {
  const project = openProject({ ...options, defaultMode: 'production' });
  const { problems, files, features } = await verifyBuild(project, folders);
  const { mode } = project.instances[0]!.settings;
  const lines =
    features.length > 0 ? features.map(lineOf) : [`No feature is disabled in the mode ${quote(mode)}.`];
  return reportProblems(problems, files, options, { json: { features }, lines });
}

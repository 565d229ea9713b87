import { shortPath } from '../../util/paths';
import type { ProjectOptions } from '../project';
import { findProblems } from '../check';
import { openProject, Status } from '../output';
import { reportProblems } from '../problems';

export async function check(
  paths: string[],
  options: ProjectOptions & { strict?: boolean; json?: boolean },
): Promise<Status> {
  const project = openProject(options);
  const { problems, found } = await findProblems(project, paths);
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

import { openProject, Status, writeOutput } from '../output';
import type { ProjectOptions } from '../project';
import { declareGlobals } from '../project/declarations';
import { writeAtomically } from '../project/files';

export async function types(options: ProjectOptions & { out?: string }): Promise<Status> {
  const instances = await openProject(options).findInstances();
  const text = declareGlobals(instances.map(({ settings }) => settings));
  if (options.out === undefined) writeOutput(text);
  else writeAtomically(options.out, text);
  return Status.fine;
}

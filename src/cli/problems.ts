import { printable } from '../util/quoting';
import { formatPosition } from '../options/text-file';
import type { Diagnostic } from './project/reader';
import { colours, count, print, printError, printJson, Status } from './output';

function formatProblem(problem: Diagnostic): string {
  const paint = problem.severity === 'error' ? colours.red : colours.yellow;
  const rule = colours.dim(`[${problem.rule}]`);
  return `${formatPosition(problem)}: ${paint(problem.severity)}: ${printable(problem.message)} ${rule}`;
}

/** For a command whose answer is incomplete without these files. */
export function reportFailures(failures: readonly Diagnostic[]): Status {
  for (const failure of failures) printError(`${formatPosition(failure)}: ${printable(failure.message)}`);
  return failures.length > 0 ? Status.findings : Status.fine;
}

/** Prints the problems and their summary, and then what the command adds. */
export function reportProblems(
  problems: readonly Diagnostic[],
  files: number,
  options: { strict?: boolean; json?: boolean },
  { json = {}, lines = [] }: { json?: object; lines?: readonly string[] },
): Status {
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  const summary = `${count(errors, 'error')} and ${count(warnings, 'warning')} in ${count(files, 'file')}.`;
  if (options.json) printJson({ files, errors, warnings, problems, ...json });
  else print([...problems.map(formatProblem), summary, ...lines.map(printable)].join('\n'));
  return errors > 0 || (options.strict && warnings > 0) ? Status.findings : Status.fine;
}

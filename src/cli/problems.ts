import { printable } from '../options/check';
import { formatPosition } from '../options/text-file';
import type { Diagnostic } from '../project/reader';
import { colours, printError, Status } from './output';

export function formatProblem(problem: Diagnostic): string {
  const paint = problem.severity === 'error' ? colours.red : colours.yellow;
  const rule = colours.dim(`[${problem.rule}]`);
  return `${formatPosition(problem)}: ${paint(problem.severity)}: ${printable(problem.message)} ${rule}`;
}

/** For a command whose answer is incomplete without these files. */
export function reportFailures(failures: readonly Diagnostic[]): Status {
  for (const failure of failures) printError(`${formatPosition(failure)}: ${printable(failure.message)}`);
  return failures.length > 0 ? Status.findings : Status.fine;
}

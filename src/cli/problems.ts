import { printable } from '../options/check';
import { formatPosition, type Position } from '../options/text-file';
import { colours, printError, Status } from './output';

export interface Problem extends Position {
  readonly severity: 'error' | 'warning';
  readonly rule: string;
  readonly message: string;
}

export const byPosition = (a: Position, b: Position): number =>
  Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;

export function formatProblem(problem: Problem): string {
  const paint = problem.severity === 'error' ? colours.red : colours.yellow;
  const rule = colours.dim(`[${problem.rule}]`);
  return `${formatPosition(problem)}: ${paint(problem.severity)}: ${printable(problem.message)} ${rule}`;
}

/** For a command whose answer is incomplete without these files. */
export function reportFailures(failures: readonly Problem[]): Status {
  for (const failure of failures) printError(`${formatPosition(failure)}: ${printable(failure.message)}`);
  return failures.length > 0 ? Status.findings : Status.fine;
}

// flagfold retire: prints the diff or writes it, and says what a person should still look at.
import { InputError } from '../../options/check';
import { formatPosition } from '../../options/text-file';
import { shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';
import {
  colours,
  count,
  isTerminal,
  openProject,
  print,
  printableLines,
  printError,
  printJson,
  Status,
  writeOutput,
} from '../output';
import type { ProjectOptions } from '../project';
import { planRetirement, type Outcome } from '../retire';
import type { Choice } from '../retire/choose';
import { hasStoppedRun, undoStoppedRun } from '../retire/journal';
import type { ReviewItem } from '../retire/review';

export async function retire(
  names: string[],
  options: ProjectOptions & Choice & { write?: boolean; json?: boolean },
): Promise<Status> {
  const project = openProject(options);
  if (options.write && (await undoStoppedRun(project.top)))
    printError(
      'an earlier run was stopped while it wrote. Its changes are undone, and this run starts afresh.',
    );
  if (hasStoppedRun(project.top))
    throw new InputError('an earlier run has not finished writing. Run it again with --write.');
  const { outcome: planned, diff, diffFolder, commit } = await planRetirement(project, names, options);
  const outcome = { written: options.write ?? false, ...planned };
  // The diff reads the files that writing deletes.
  const changes = options.json || !options.write ? diff() : Buffer.alloc(0);
  if (options.write) await commit();
  if (options.json) printJson({ ...outcome, diff: changes.toString() });
  else if (outcome.flags.length === 0) print('No flag has expired.');
  else if (options.write) print(formatOutcome(outcome));
  else {
    printDiff(changes);
    // The diff alone goes to standard output, so that it can be saved or piped.
    process.stderr.write(`${formatOutcome(outcome)}\n`);
    if (diffFolder !== process.cwd())
      printError(`the diff reaches outside this folder, so run "git apply" in ${shortPath(diffFolder)}.`);
  }
  return outcome.flags.every(({ isRemoved }) => isRemoved) ? Status.fine : Status.findings;
}

function paint(line: string): string {
  if (/^(diff --git |--- "?a\/|\+\+\+ ("?b\/|\/dev))/.test(line)) return colours.bold(line);
  return line[0] === '+'
    ? colours.green(line)
    : line[0] === '-'
      ? colours.red(line)
      : line[0] === '@'
        ? colours.cyan(line)
        : line;
}

function printDiff(diff: Buffer): void {
  const shown = (): string =>
    printableLines(diff.toString().replaceAll('\r\n', '\n')).split('\n').map(paint).join('\n');
  writeOutput(isTerminal(process.stdout) ? shown() : diff);
}

function formatOutcome({
  written,
  flags,
  changed,
  deleted,
  orphans,
  review,
}: Outcome & { written: boolean }): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${printable(line)}`)] : [];
  const lineOf = (item: ReviewItem): string =>
    `${formatPosition(item)}: ${item.flag === undefined ? '' : `${quote(item.flag)}: `}${item.message}`;
  const linesOf = (wanted: ReviewItem['kind'] | 'use'): string[] =>
    review.filter(({ flag, kind }) => (flag === undefined ? kind : 'use') === wanted).map(lineOf);
  const words = linesOf('word').length;
  const names = flags
    .map(
      ({ name, as, value }) => `${quote(name)} as ${as === 'value' ? printable(JSON.stringify(value)) : as}`,
    )
    .join(', ');
  const summary = written
    ? `Retired ${names}: ${count(changed.length, 'file')} changed.`
    : `Retiring ${names} would change ${count(changed.length, 'file')}. Add --write to do it. The lines below count from the changed files.`;
  return [
    summary,
    ...section(
      'These uses are left, so their flags keep their entries. Edit them, and run this again:',
      linesOf('use'),
    ),
    ...section('Edit:', linesOf('edit')),
    ...section(written ? 'Deleted:' : 'To be deleted:', deleted),
    ...section(
      'These files lose their last importer (--delete-files removes them in the same run):',
      orphans,
    ),
    ...section('Look at:', linesOf(undefined)),
    ...(words > 0
      ? [
          '',
          `The name also stands as a plain word, or in a changelog, on ${count(words, 'line')}. --json lists them.`,
        ]
      : []),
  ].join('\n');
}

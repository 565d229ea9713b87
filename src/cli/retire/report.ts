// What `retire` prints: the diff, and what a person should still look at.
import { formatPatch, OMIT_HEADERS, structuredPatch } from 'diff';
import { printable, quote } from '../../options/check';
import { formatPosition, type Position } from '../../options/text-file';
import type { Draft } from '../../retire/draft';
import { colours, count, isTerminal, printableLines, shortPath } from '../output';
import type { Disk } from './disk';

export interface Item extends Position {
  readonly message: string;
  /** The flag that this use keeps alive. */
  readonly flag?: string;
}

export interface Outcome {
  readonly written: boolean;
  readonly flags: readonly { readonly name: string; readonly as: string; readonly isRemoved: boolean }[];
  readonly changed: readonly string[];
  readonly deleted: readonly string[];
  /** The files that lost their last importer and are still there. */
  readonly orphans: readonly string[];
  readonly review: readonly Item[];
}

/** As git writes a name that holds a quote or a control character. */
const gitName = (name: string): string =>
  /["\\\p{Cc}]/u.test(name)
    ? `"${name.replace(/["\\]|[^ -\uffff]/g, (mark) => `\\${mark.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`
    : name.includes(' ')
      ? `${name}\t`
      : name;

/** In bytes, so that `git apply` finds the lines of a file that has a byte-order mark or is not UTF-8. */
export function diffOf(disk: Disk, draft: Draft, isDeleted: boolean): Buffer {
  const name = shortPath(draft.file);
  const [before, after] = [
    disk.bytesOf(draft, 'original').toString('latin1'),
    isDeleted ? '' : disk.bytesOf(draft, 'text').toString('latin1'),
  ];
  if (before === after) return Buffer.alloc(0);
  const header = `--- ${gitName(`a/${name}`)}\n+++ ${isDeleted ? '/dev/null' : gitName(`b/${name}`)}\n`;
  const hunks = formatPatch(
    structuredPatch('', '', before, after, undefined, undefined, { context: 3 }),
    OMIT_HEADERS,
  );
  return Buffer.concat([Buffer.from(header), Buffer.from(hunks, 'latin1')]);
}

function paint(line: string): string {
  if (/^(--- "?a\/|\+\+\+ ("?b\/|\/dev))/.test(line)) return colours.bold(line);
  return line[0] === '+'
    ? colours.green(line)
    : line[0] === '-'
      ? colours.red(line)
      : line[0] === '@'
        ? colours.cyan(line)
        : line;
}

export function printDiff(diff: Buffer): void {
  const shown = (): string =>
    printableLines(diff.toString().replaceAll('\r\n', '\n')).split('\n').map(paint).join('\n');
  process.stdout.write(isTerminal(process.stdout) ? shown() : diff);
}

export function formatOutcome({ written, flags, changed, deleted, orphans, review }: Outcome): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${printable(line)}`)] : [];
  const lineOf = (item: Item): string =>
    `${formatPosition(item)}: ${item.flag === undefined ? '' : `${quote(item.flag)}: `}${item.message}`;
  const names = flags.map(({ name, as }) => `${quote(name)} as ${as}`).join(', ');
  const summary = written
    ? `Retired ${names}: ${count(changed.length, 'file')} changed.`
    : `Retiring ${names} would change ${count(changed.length, 'file')}. Add --write to do it. The lines below count from the changed files.`;
  return [
    summary,
    ...section(written ? 'Deleted:' : 'To be deleted:', deleted),
    ...section(
      'These files lose their last importer (--delete-files removes them in the same run):',
      orphans,
    ),
    ...section(
      'These uses are left, so their flags keep their entries. Edit them, and run this again:',
      review.filter(({ flag }) => flag !== undefined).map(lineOf),
    ),
    ...section('Look at:', review.filter(({ flag }) => flag === undefined).map(lineOf)),
  ].join('\n');
}

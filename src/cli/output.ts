// What the command prints. Colour and progress go only to a terminal, and users' text stays text.
import path from 'node:path';
import { createColors } from 'picocolors';
import { printable } from '../options/check';

export const Status = { fine: 0, findings: 1, couldNotRun: 2 } as const;
export type Status = (typeof Status)[keyof typeof Status];

export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  Boolean(stream.isTTY) && process.env.TERM !== 'dumb';

export const colours = createColors(isTerminal(process.stdout) && !process.env.NO_COLOR);

/** Like `printable`, for text that may have lines and tabs of its own. */
export const printableLines = (text: string): string => text.replace(/[^\n\t]+/g, printable);

export const print = (text: string): void => void process.stdout.write(`${text}\n`);

// JSON.stringify leaves some control characters raw, and their escapes mean the same.
export const printJson = (value: unknown): void => print(printableLines(JSON.stringify(value, null, 2)));

export const printError = (text: string): void =>
  void process.stderr.write(`flagfold: ${printableLines(text)}\n`);

export const shortPath = (file: string): string => path.relative('.', file).replaceAll(path.sep, '/');

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** Calls `visit` on each file in turn, and shows how far it has come. */
export async function withProgress(
  files: readonly string[],
  visit: (file: string) => Promise<void>,
): Promise<void> {
  const show = (text: string): void =>
    void (isTerminal(process.stderr) && process.stderr.write(`\r\x1b[K${text}`));
  try {
    for (const [index, file] of files.entries()) {
      if (index % 50 === 0) show(`Reading file ${index + 1} of ${files.length}`);
      await visit(file);
    }
  } finally {
    show('');
  }
}

/** One word of a command that the user may paste. */
export const forShell = (word: string): string =>
  /^\w[\w./:@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

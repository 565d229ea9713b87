// What the command prints. Colour and progress go only to a terminal, and users' text stays text.
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { createColors } from 'picocolors';
import { InputError } from '../options/check';
import { decodeText } from '../options/text-file';
import { printable } from '../util/quoting';
import { Project, type ProjectOptions } from './project';

export const Status = { fine: 0, findings: 1, couldNotRun: 2 } as const;
export type Status = (typeof Status)[keyof typeof Status];

export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  Boolean(stream.isTTY) && process.env.TERM !== 'dumb';

export const colours = createColors(isTerminal(process.stdout) && !process.env.NO_COLOR);

/** Like `printable`, for text that may have lines and tabs of its own. */
export const printableLines = (text: string): string => text.replace(/[^\n\t]+/g, printable);

export const describeOutputError = ({ message }: Error): string =>
  `cannot write to standard output: ${message}.`;

export function writeOutput(content: string | Buffer): void {
  try {
    // On a disk that fills up, Node's stream drops the rest of a write without an error.
    if (fs.fstatSync(process.stdout.fd).isFile()) fs.writeFileSync(process.stdout.fd, content);
    else process.stdout.write(content);
  } catch (error) {
    throw new InputError(describeOutputError(error as Error));
  }
}

export const print = (text: string): void => writeOutput(`${text}\n`);

// JSON.stringify leaves some control characters raw, and their escapes mean the same.
export const printJson = (value: unknown): void => print(printableLines(JSON.stringify(value, null, 2)));

export function printError(text: string): void {
  process.stderr.write(`flagfold: ${printableLines(text)}\n`);
}

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** Shows how far a long job has come. An empty text clears the line. */
export function showProgress(text: string): void {
  if (isTerminal(process.stderr)) process.stderr.write(`\r\x1b[K${text}`);
}

export const openProject = (options: ProjectOptions): Project => new Project(options, showProgress);

export async function readStandardInput(): Promise<string> {
  if (process.stdin.isTTY) throw new InputError('expected an argument, or text on standard input.');
  return decodeText('standard input', await buffer(process.stdin));
}

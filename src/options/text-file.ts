// The one place where bytes that a user saved become text.
import fs from 'node:fs';
import { lastAtOrBefore } from '../tree/text/source';
import { InputError, printable } from './check';

export interface Position {
  readonly file: string;
  readonly line: number;
  /** From 1, as editors count. */
  readonly column: number;
}

export const formatPosition = ({ file, line, column }: Position): string =>
  `${printable(file)}:${line}:${column}`;

/** Converts between offsets and positions. It splits the text once, since a file may have thousands of either. */
export class Lines {
  private readonly starts: number[];

  constructor(text: string, lineBreak = /\r\n?|\n/g) {
    this.starts = [0, ...[...text.matchAll(lineBreak)].map((match) => match.index + match[0].length)];
  }

  offsetOf({ line, column }: Omit<Position, 'file'>): number {
    return (this.starts[line - 1] ?? 0) + column - 1;
  }

  positionOf(offset: number): Omit<Position, 'file'> {
    const index = lastAtOrBefore(this.starts, offset);
    return { line: index + 1, column: offset - this.starts[index]! + 1 };
  }
}

export const positionAt = (file: string, text: string, offset: number): Position => ({
  file,
  ...new Lines(text).positionOf(offset),
});

export const byPosition = (a: Position, b: Position): number =>
  Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;

/** By its byte-order mark; without one, UTF-16 shows in the zero byte of a first ASCII character. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export function decodeText(file: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  let fault = text.indexOf('\0');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    fault = text.indexOf('\ufffd');
  }
  if (fault < 0) return text;
  throw new InputError(
    `${formatPosition(positionAt(file, text, fault))}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`,
  );
}

const READ_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
};

export function readText(file: string, maxMegabytes = Infinity): string {
  let bytes: Uint8Array | undefined;
  try {
    if (fs.statSync(file).size <= maxMegabytes * 1e6) bytes = fs.readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(printable(`cannot read ${file}: ${READ_FAULTS[code ?? ''] ?? message}.`));
  }
  if (!bytes) throw new InputError(`${printable(file)} is larger than the limit of ${maxMegabytes} MB.`);
  return decodeText(file, bytes);
}

/** Timestamps are coarse, so those of a file that was saved a moment ago prove nothing. */
const isFresh = ({ ctimeMs }: fs.Stats): boolean => Date.now() - ctimeMs < 2000;

const stampOf = ({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

function statsOf(file: string, read = fs.statSync): fs.Stats | undefined {
  try {
    return read(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** After a folder's path, this stands for the names in that folder. */
export const LISTING = '\0names';

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Differs after every edit of the file. */
export function versionOf(file: string): string {
  if (file.endsWith(LISTING)) {
    const folder = file.slice(0, -LISTING.length);
    return `folder ${listingVersionOf(folder) ?? namesIn(folder).join('/')}`;
  }
  const stats = statsOf(file);
  if (!stats?.isFile()) return stats ? `folder ${stats.ino}` : MISSING;
  try {
    return stats.size < 1e7 && isFresh(stats)
      ? `content ${fs.readFileSync(file, 'latin1')}`
      : `file ${stampOf(stats)}`;
  } catch {
    return MISSING;
  }
}

/** Differs whenever the folder gains or loses an entry. Undefined where that cannot be told. */
export function listingVersionOf(folder: string): string | undefined {
  const stats = statsOf(folder);
  return stats && !isFresh(stats) ? stampOf(stats) : undefined;
}

/** Whether its folder has no such entry. A link that leads nowhere is an entry. */
export const isAbsent = (file: string): boolean => !statsOf(file, fs.lstatSync);

export const MISSING = 'missing';

export const isVersionOfFile = (version: string): boolean =>
  version !== MISSING && !version.startsWith('folder');

/** A FIFO or a socket is no file to read, and a link may lead nowhere. */
export const isPlainFile = (file: string): boolean => statsOf(file)?.isFile() ?? false;

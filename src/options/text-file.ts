// The one place where bytes that a user saved become text.
import fs from 'node:fs';
import { positionAt, type Position } from '../util/lines';
import { InputError } from './check';
import { printable } from '../util/quoting';

export const formatPosition = ({ file, line, column }: Position): string =>
  `${printable(file)}:${line}:${column}`;

/** By its byte-order mark; without one, UTF-16 shows in the zero byte of a first ASCII character. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export function decodeText(file: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  let badOffset = text.indexOf('\0');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    badOffset = text.indexOf('\ufffd');
  }
  if (badOffset < 0) return text;
  throw new InputError(
    `${formatPosition(positionAt(file, text, badOffset))}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`,
  );
}

const READ_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
};

export function readText(file: string, maxMegabytes = Infinity): string {
  let bytes: Uint8Array | undefined;
  try {
    if (fs.statSync(file).size <= maxMegabytes * 1e6) bytes = fs.readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(printable(`cannot read ${file}: ${READ_ERRORS[code ?? ''] ?? message}.`));
  }
  if (!bytes) throw new InputError(`${printable(file)} is larger than the limit of ${maxMegabytes} MB.`);
  return decodeText(file, bytes);
}

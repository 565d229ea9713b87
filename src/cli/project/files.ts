// The command's own reading and writing.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';
import { encodingOf } from '../../options/text-file';

export interface Decoded {
  /** Without a byte-order mark, so that positions are as editors count them. */
  readonly text: string;
  /** The bytes of a text in the file's own encoding, with its byte-order mark. */
  readonly encode: (text: string) => Buffer;
}

/** Bytes that are neither UTF-8 nor UTF-16 are taken one by one, so that writing them back changes none. */
export function decodeSource(bytes: Buffer): Decoded {
  const wide = bytes.length % 2 === 0 ? encodingOf(bytes) : 'utf-8';
  const encoding = wide !== 'utf-8' ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const inOrder = (buffer: Buffer): Buffer => (wide === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer);
  const whole = inOrder(bytes).toString(encoding);
  const mark = whole.startsWith('\ufeff') ? '\ufeff' : '';
  const encode = (text: string): Buffer => {
    const foreign = encoding === 'latin1' ? /[^\0-\xff]/u.exec(text) : null;
    if (foreign)
      throw new InputError(`${quote(foreign[0])} cannot be written into a file that is not UTF-8.`);
    return inOrder(Buffer.from(mark + text, encoding));
  };
  return { text: whole.slice(mark.length), encode };
}

export const readSource = (file: string): string => decodeSource(fs.readFileSync(file)).text;

/** A reader sees the old content or the new, never a part. Links, permissions and the owner survive. */
export function writeAtomically(name: string, text: string | Uint8Array): void {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  const file = stats ? fs.realpathSync(name) : name;
  // A rename would replace a read-only file without a word, and root may write to any file.
  if (stats && (stats.mode & 0o222) === 0)
    throw new InputError(`${printable(shortPath(name))} is read-only.`);
  if (stats) fs.accessSync(file, fs.constants.W_OK);
  // A new file in its place would part it from its other hard links.
  if (stats && stats.nlink > 1) return fs.writeFileSync(file, text, { flush: true });
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(draft, text, { flush: true });
    if (stats && !takesOwner(draft, stats)) return fs.writeFileSync(file, text, { flush: true });
    if (stats) fs.chmodSync(draft, stats.mode);
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Only root may give a file away. */
function takesOwner(file: string, { uid, gid }: fs.Stats): boolean {
  try {
    fs.chownSync(file, uid, gid);
    return true;
  } catch {
    return false;
  }
}

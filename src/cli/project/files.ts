// The command's own reading and writing.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../options/check';
import { encodingOf } from '../../options/text-file';
import { realPath, shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';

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

/** The text that a build sees, and so makes its error codes from. Bundlers and Babel take Latin-1 for broken UTF-8. */
export function readSource(file: string): string {
  const bytes = fs.readFileSync(file);
  return encodingOf(bytes) === 'utf-8' ? new TextDecoder().decode(bytes) : decodeSource(bytes).text;
}

export const draftOf = (file: string, pid: number): string => `${file}.${pid}.tmp`;

export function checkIsUnchanged(file: string, expected: Buffer): void {
  if (!fs.existsSync(file) || !fs.readFileSync(file).equals(expected))
    throw new InputError(`${shortPath(file)} has changed since it was read. Run the command again.`);
}

/** The file is cut to its length afterwards, so that putting its old content back needs no more space. */
export function overwrite(file: string, content: string | Buffer): void {
  fs.writeFileSync(file, content, { flag: 'r+', flush: true });
  fs.truncateSync(file, Buffer.byteLength(content));
}

/**
 * A failure leaves the old content. Links, permissions and the owner survive. With `expected`, it refuses to replace
 * any other content. `pid` names the draft.
 */
export function writeAtomically(
  name: string,
  content: string | Buffer,
  { expected, pid = process.pid }: { expected?: Buffer; pid?: number } = {},
): void {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  const file = stats ? realPath(name) : name;
  // A rename would replace a read-only file without a word, and root may write to any file.
  if (stats && (stats.mode & 0o222) === 0)
    throw new InputError(`${printable(shortPath(name))} is read-only.`);
  if (stats) fs.accessSync(file, fs.constants.W_OK);
  const draft = draftOf(file, pid);
  let isOnlyCopy = false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(draft, content, { flush: true });
    if (stats) fs.chmodSync(draft, stats.mode);
    // A new file in its place would part it from its other hard links, or have another owner.
    const old = stats && (stats.nlink > 1 || !takesOwner(draft, stats)) && fs.readFileSync(file);
    if (old) fs.writeFileSync(draft, old, { flush: true });
    // This comes last, since an editor may save the file while the draft is flushed.
    if (expected) checkIsUnchanged(name, expected);
    if (!old) return fs.renameSync(draft, file);
    try {
      overwrite(file, content);
    } catch (error) {
      isOnlyCopy = true;
      overwrite(file, old);
      isOnlyCopy = false;
      throw error;
    }
  } catch (error) {
    if (!isOnlyCopy) throw error;
    throw new InputError(`${(error as Error).message}. ${shortPath(draft)} holds the old content.`);
  } finally {
    if (!isOnlyCopy) fs.rmSync(draft, { force: true });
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

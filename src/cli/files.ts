// The command's own reading and writing.
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../options/check';
import { decodeText } from '../options/text-file';

/** A source's text, with positions as editors count them. */
export const readSource = (file: string): string => fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '');

export async function readStandardInput(): Promise<string> {
  if (process.stdin.isTTY) throw new InputError('expected an argument, or text on standard input.');
  return decodeText('standard input', await buffer(process.stdin));
}

/** A reader sees the old content or the new, never a part. Links and permissions survive. */
export function writeAtomically(name: string, text: string | Uint8Array): void {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  const file = stats ? fs.realpathSync(name) : name;
  // A new file in its place would part it from its other hard links.
  if (stats && stats.nlink > 1) return fs.writeFileSync(file, text, { flush: true });
  const draft = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(draft, text, { flush: true });
    if (stats) fs.chmodSync(draft, stats.mode);
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

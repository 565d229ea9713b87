// The command's own reading and writing.
import { globbySync } from 'globby';
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError, quote } from '../options/check';
import { decodeText } from '../options/text-file';

const SCRIPTS = '**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}';
const NEVER = ['**/node_modules/**', '**/.git/**', '**/.yarn/**', '**/.pnp.*', '**/*.d.{ts,mts,cts}'];

function findScripts(pattern: string, cwd: string): string[] {
  const options = { cwd, ignore: NEVER, absolute: true, dot: true, followSymbolicLinks: false };
  return globbySync(pattern, { ...options, gitignore: true, expandDirectories: false });
}

/** The scripts at `paths`, or else in the working folder. A folder leaves out what git ignores. */
export function findSources(paths: readonly string[]): string[] {
  const files = (paths.length > 0 ? paths : ['.']).flatMap((name) => {
    const stats = fs.statSync(name, { throwIfNoEntry: false });
    if (stats?.isFile()) return [name];
    const found = stats ? findScripts(SCRIPTS, path.resolve(name)) : findScripts(name, process.cwd());
    if (found.length > 0 || paths.length === 0) return found;
    // Whoever names a folder that git ignores as a whole, such as a build, means it.
    const ignored = stats ? globbySync(SCRIPTS, { cwd: name, ignore: NEVER, absolute: true }) : [];
    if (ignored.length > 0) return ignored;
    throw new InputError(
      stats ? `there are no scripts in ${quote(name)}.` : `there is no file or folder ${quote(name)}.`,
    );
  });
  return [...new Set(files.map((file) => path.resolve(file)))].sort();
}

export async function readStandardInput(): Promise<string> {
  if (process.stdin.isTTY) throw new InputError('expected an argument, or text on standard input.');
  return decodeText('standard input', await buffer(process.stdin));
}

/** A reader sees the old content or the new, never a part. Links and permissions survive. */
export function writeAtomically(name: string, text: string): void {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  const file = stats ? fs.realpathSync(name) : name;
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

// The changes as a diff that `git apply` accepts.
import { formatPatch, OMIT_HEADERS, structuredPatch } from 'diff';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { shortPath } from '../../util/paths';

/** As git writes a name that holds a quote or a control character. */
const gitName = (name: string): string =>
  /["\\\p{Cc}]/u.test(name)
    ? `"${name.replace(/["\\]|[^ -\uffff]/g, (mark) => `\\${mark.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`
    : name;

const diffNames = (name: string): [string, string] => [gitName(`a/${name}`), gitName(`b/${name}`)];

/** Searching for the shortest diff is quadratic, so past this many changed lines the file is given whole. */
const MOST_EDITS = 1000;

function hunksOf(before: string, after: string): string {
  const patch = structuredPatch('', '', before, after, undefined, undefined, {
    context: 3,
    maxEditLength: MOST_EDITS,
  });
  if (patch) return formatPatch(patch, OMIT_HEADERS);
  const [olds, news] = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const marked = (mark: string, lines: string[]): string =>
    lines
      .map((line) => mark + line + (line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'))
      .join('');
  return `@@ -1,${olds!.length} +${Math.min(1, news!.length)},${news!.length} @@\n${marked('-', olds!)}${marked('+', news!)}`;
}

/** In bytes, so that git finds the lines of a file that has a byte-order mark or is not UTF-8. */
function textDiff(name: string, before: Buffer, after: Buffer | undefined): Buffer {
  const [a, b] = diffNames(name).map((each) =>
    each.includes(' ') && !each.startsWith('"') ? `${each}\t` : each,
  );
  const hunks = hunksOf(before.toString('latin1'), after?.toString('latin1') ?? '');
  return Buffer.concat([
    Buffer.from(`--- ${a}\n+++ ${after ? b : '/dev/null'}\n`),
    Buffer.from(hunks, 'latin1'),
  ]);
}

/** git does not write through a link, so the diff names the file that the link leads to. */
export const diffOfChange = (file: string, before: Buffer, after: Buffer): Buffer =>
  textDiff(shortPath(fs.realpathSync.native(file)), before, after);

/** An empty or binary file has no lines to show, so git's own header names it by its hash. */
export function diffOfDeletion(file: string): Buffer {
  const bytes = fs.readFileSync(file);
  const name = shortPath(file);
  if (bytes.length > 0 && !bytes.includes(0)) return textDiff(name, bytes, undefined);
  const [a, b] = diffNames(name);
  const hash = createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  const mode = fs.statSync(file).mode & 0o100 ? '100755' : '100644';
  const body = bytes.length > 0 ? `Binary files ${a} and /dev/null differ\n` : '';
  // The empty line keeps git from taking the next file's header for this one's.
  return Buffer.from(
    `diff --git ${a} ${b}\ndeleted file mode ${mode}\nindex ${hash}..${'0'.repeat(40)}\n${body}\n`,
  );
}

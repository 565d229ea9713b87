// The changes as a diff that `git apply` accepts.
import { formatPatch, OMIT_HEADERS, structuredPatch } from 'diff';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { withSlashes } from '../../util/filenames';
import { realPath } from '../../util/paths';
import type { Change } from './journal';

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

/** Each path is from `root`. git takes a path after `diff --git` from the repository's root, wherever it runs. */
export function diffOf(root: string, { file, before, after }: Change): Buffer {
  // git does not write through a link, so the diff names the file that the link leads to.
  const names = diffNames(withSlashes(path.relative(root, realPath(file))));
  const lines = [`diff --git ${names.join(' ')}`];
  if (!after) lines.push(`deleted file mode ${fs.statSync(file).mode & 0o100 ? '100755' : '100644'}`);
  if (!after && (before.length === 0 || before.includes(0))) {
    // An empty or binary file has no lines to show, so its hash names it.
    const hash = createHash('sha1').update(`blob ${before.length}\0`).update(before).digest('hex');
    lines.push(`index ${hash}..${'0'.repeat(40)}`);
    if (before.length > 0) lines.push(`Binary files ${names[0]} and /dev/null differ`);
    return Buffer.from(`${lines.join('\n')}\n`);
  }
  const [a, b] = names.map((each) => (each.includes(' ') && !each.startsWith('"') ? `${each}\t` : each));
  lines.push(`--- ${a}`, `+++ ${after ? b : '/dev/null'}`);
  // In bytes, so that git finds the lines of a file that has a byte-order mark or is not UTF-8.
  const hunks = hunksOf(before.toString('latin1'), after?.toString('latin1') ?? '');
  return Buffer.concat([Buffer.from(`${lines.join('\n')}\n`), Buffer.from(hunks, 'latin1')]);
}

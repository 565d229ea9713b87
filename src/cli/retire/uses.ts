// The uses of the flags that `retire` could not remove, and the other places that contain their names.
import path from 'node:path';
import { escapeForRegExp } from '../../compile/mentions';
import { lastName } from '../../options/patterns';
import type { FlagPattern } from '../../options/selectors';
import { Lines } from '../../util/lines';
import { quote } from '../../util/quoting';
import { COMPONENT } from '../project/components';
import { wordTest, type LocatedFinding } from '../project/findings';
import type { Note, SourceFile } from '../project/source-file';
import { MAY_SET } from '../project/uses/advice';
import { FLAG_WORD } from '../project/uses/wrappers';

/** Files that hold code which no command parses. */
const UNPARSED_CODE = /\.(mdx|html?|marko|g[jt]s|hbs)$/;

/** The line breaks by which Babel counts. */
const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

export const fileOfFinding = ({ at }: LocatedFinding): string => path.resolve(at.file);

export const flagOf = (finding: LocatedFinding): string | undefined =>
  finding.kind === 'feature' ? finding.name : finding.kind === 'call' ? finding.feature : undefined;

/** The notes for the uses in a file's original text, in case that no edit takes care of them. */
export function notesOfUses(
  source: SourceFile,
  uses: readonly LocatedFinding[],
  isWritable: boolean,
): Note[] {
  const lines = new Lines(source.original, LINE_BREAK);
  return uses.map((use) => {
    const message = !isWritable
      ? 'This file is outside the project.'
      : use.kind === 'call'
        ? use.advice.startsWith(MAY_SET)
          ? 'This may set the flag. Remove it, with any test of the side that is gone.'
          : `No target matches this. Edit it by hand. ${/"import"/.test(use.advice) ? use.advice : ''}`.trim()
        : `Edit this use by hand${COMPONENT.test(source.file) ? ': only scripts are rewritten' : ''}.`;
    return { offset: lines.offsetOf(use.at), message, flag: flagOf(use), needsText: true };
  });
}

/** Finds a flag's name in any text. A name that is an ordinary word counts where it is quoted, is a member, or is a key among flags. */
export function mentionFinder(
  flag: string,
  targets: readonly Pick<FlagPattern, 'path'>[],
): (source: SourceFile) => Note[] {
  const name = escapeForRegExp(flag);
  const isWord = /^[a-z]+$/.test(flag);
  const asKey = `\\b${name}\\??:(?<=([fF]lag|[fF]eature|[tT]oggle)s?\\b[^;(){}]{0,40}\\{[^{}]{0,4000})`;
  const pattern = new RegExp(
    isWord
      ? [`['"\`]${name}['"\`]`, `(?<=[\\w)\\]?])\\.${name}\\b(?![(/-])`, asKey].join('|')
      : `(?<![\\w-])${name}(?![\\w-])`,
    'g',
  );
  const hasReader = wordTest(targets.flatMap(({ path: steps }) => lastName(steps) ?? []));
  const isUnnamed = targets.some(({ path: steps }) => (lastName(steps) ?? 'default') === 'default');
  return ({ file, text }) => {
    if (!text.includes(flag)) return [];
    const mayBeUse = UNPARSED_CODE.test(file) && (isUnnamed || hasReader(text));
    return [...text.matchAll(pattern)].map(({ 0: match, index: offset }): Note => {
      if (mayBeUse) return { offset, flag, message: 'This kind of file is not rewritten. Edit it by hand.' };
      const line =
        text.slice(text.lastIndexOf('\n', offset) + 1, offset + match.length + 40).split('\n')[0] ?? '';
      const isProse =
        /change(log|set)/i.test(file) || (isWord && !match.endsWith(':') && !FLAG_WORD.test(line));
      return { offset, message: `This still contains ${quote(flag)}.`, kind: isProse ? 'word' : undefined };
    });
  };
}

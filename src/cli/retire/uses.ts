// The uses of the flags that `retire` could not remove, and the other places that contain their names.
import type { Node } from '@babel/types';
import { hasType } from '../../ast/node-types';
import { walk } from '../../ast/place';
import { escapeForRegExp } from '../../compile/mentions';
import { TOOLS } from '../../compile/standalone';
import { formatPosition } from '../../options/text-file';
import { quote } from '../../util/quoting';
import { COMPONENT } from '../project/components';
import { isTest } from '../project/entries';
import type { Note, SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import type { ListedUse } from '../project/uses/types';
import { FLAG_WORD } from '../project/uses/wrappers';

/** The notes for the uses in a file's original text, in case that no edit takes care of them. */
export function notesOfUses(source: SourceFile, uses: readonly ListedUse[], isWritable: boolean): Note[] {
  return uses.map((use) => {
    const own =
      use.kind === 'unmatched'
        ? `Edit this by hand. ${use.reason}`
        : `Edit this use by hand${COMPONENT.test(source.file) ? ': only scripts are rewritten' : ''}.`;
    const message = isWritable ? own : 'This file is outside the project.';
    return { offset: source.offsetOf(use.at), message, flag: use.name, needsText: true };
  });
}

/** The flag's name as a whole string in the product's code or data, from which a computed name may take it. */
export function findNameAsString(top: string, source: SourceFile, flag: string, computed: ListedUse): Note[] {
  const { file, text } = source;
  if (isTest(top, file) || !(isSource(file) || file.endsWith('.json')) || !text.includes(flag)) return [];
  const message = `${formatPosition(computed.at)} reads a flag by a computed name, which may be this one. Edit this by hand.`;
  const strings = [...text.matchAll(new RegExp(`(['"\`])${escapeForRegExp(flag)}\\1`, 'g'))];
  // A type or a comment supplies no name at run time.
  const { program, comments } = source.tryToParse()?.ast ?? {};
  const erased: Pick<Node, 'start' | 'end'>[] = [...(comments ?? [])];
  if (program)
    walk(TOOLS.t, program, (node) => {
      if (hasType(node, 'TSLiteralType', 'StringLiteralTypeAnnotation')) erased.push(node);
    });
  const isCode = (offset: number): boolean =>
    !erased.some(({ start, end }) => offset >= start! && offset < end!);
  return strings.flatMap(({ index }) => (isCode(index) ? { offset: index, flag, message } : []));
}

/** Finds a flag's name in any text. A name that is an ordinary word counts where it is quoted, is a member, or is a key among flags. */
export function mentionFinder(flag: string): (source: SourceFile) => Note[] {
  const name = escapeForRegExp(flag);
  const isWord = /^[a-z]+$/.test(flag);
  const asKey = `\\b${name}\\??:(?<=([fF]lag|[fF]eature|[tT]oggle)s?\\b[^;(){}]{0,40}\\{[^{}]{0,4000})`;
  const pattern = new RegExp(
    isWord
      ? [`['"\`]${name}['"\`]`, `(?<=[\\w)\\]?])\\.${name}\\b(?![(/-])`, asKey].join('|')
      : `(?<![\\w-])${name}(?![\\w-])`,
    'g',
  );

  return ({ file, text }) => {
    if (!text.includes(flag)) return [];

    return [...text.matchAll(pattern)].map(({ 0: match, index: offset }): Note => {
      const line =
        text.slice(text.lastIndexOf('\n', offset) + 1, offset + match.length + 40).split('\n')[0] ?? '';
      const isProse =
        /change(log|set)/i.test(file) || (isWord && !match.endsWith(':') && !FLAG_WORD.test(line));
      return { offset, message: `This still contains ${quote(flag)}.`, kind: isProse ? 'word' : undefined };
    });
  };
}

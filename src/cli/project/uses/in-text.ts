// The uses in code that no command parses and no build folds: MDX, templates, and the plain attributes of a component.
import { ignoresNextLine } from '../../../ast/comments';
import { wordTest } from '../../../compile/mentions';
import { wordsOfTarget } from '../../../engine/references/follower';
import { lastName } from '../../../options/patterns';
import type { Settings } from '../../../options/settings';
import { quote } from '../../../util/quoting';
import type { Component } from '../components';
import { blank } from '../components/parts';
import type { UseInFile } from './types';
import { SAYS_FLAG } from './unmatched';

export const UNPARSED_CODE = /\.(mdx|html?|marko|g[jt]s|hbs)$/;

/** A whole string where code could have it, or a member. */
const NAME_IN_CODE =
  /(?<=[([{,=]\s{0,40}|\w )(?<quote>['"`])(?<text>[\w.:/-]+)\k<quote>|(?<=[\w)?])\.(?<member>\w+)/g;
const CALL_IN_CODE = /(?<![\w$])(?<callee>[\w$]+)\(\s*/g;
const UNKNOWN_NAME =
  'This kind of file is not folded, and this may read any flag at run time. Test the flag in a script, and use that script here.';
/** An attribute of a tag that is no HTML element's. A `:` or a brace would make its value code, which is parsed. */
const ATTRIBUTE = /\s(?<key>[\w-]+)=(?<quote>['"])(?<text>[\w.:/-]+)\k<quote>/g;
const COMPONENT_TAG = /<(?<tag>[A-Z][\w.]*|\w+-[\w-]+)(?:"[^"]*"|'[^']*'|\{[^{}]*\}|[^>"'{])*>/g;

function isIgnoredAt(text: string, offset: number): boolean {
  const end = text.lastIndexOf('\n', offset);
  return end > 0 && ignoresNextLine(text.slice(text.lastIndexOf('\n', end - 1) + 1, end));
}

type UseAt = Omit<UseInFile, 'node'> & { readonly offset: number };

/** A file counts only if it names a flag function, or is MDX with imports. */
export function findUsesInText(file: string, original: string, { features, flagTargets }: Settings): UseAt[] {
  // Markdown's code samples are not run.
  const text = file.endsWith('.mdx')
    ? original.replace(/^ *```[^]*?^ *```|(?<![({=] ?)`[^`\n]*`/gm, blank)
    : original;
  const words = flagTargets.flatMap(({ module, path }) =>
    module ? wordsOfTarget({ module, path }) : (lastName(path) ?? []),
  );
  const namesReader = wordTest(words)(text);
  if (!namesReader && !(file.endsWith('.mdx') && /^import\b/m.test(text))) return [];
  const calls = [...text.matchAll(CALL_IN_CODE)].filter(({ groups }) => words.includes(groups!.callee!));
  const argumentOffsets = new Set(calls.map(({ 0: start, index }) => index + start.length));
  const computed = [...argumentOffsets]
    .filter((offset) => /[\w$]/.test(text.charAt(offset)) && !isIgnoredAt(original, offset))
    .map((offset): UseAt => ({
      kind: 'read',
      name: undefined,
      offset,
      reason: UNKNOWN_NAME,
      rule: 'computed-name',
    }));
  const named = [...text.matchAll(NAME_IN_CODE)].flatMap(({ groups = {}, index: offset }): UseAt | [] => {
    const name = groups.text ?? (namesReader ? groups.member : undefined);
    if (!features?.has(name ?? '')) return [];
    if (isIgnoredAt(original, offset))
      return argumentOffsets.has(offset)
        ? { kind: 'read', name, offset, reason: 'This line is ignored.' }
        : [];
    const reason = `This kind of file is not folded, so ${quote(name!)} is read at run time here. Test the flag in a script, and use that script here.`;
    return {
      kind: 'unmatched',
      name,
      offset,
      reason,
      rule: namesReader || text[offset - 1] === '(' ? 'unmatched-call' : undefined,
    };
  });
  return [...named, ...computed];
}

export function findUsesInAttributes(
  text: string,
  { scripts }: Component,
  { features }: Settings,
): { uses: UseAt[]; ordinarySlots: string[] } {
  const uses: UseAt[] = [];
  const ordinarySlots: string[] = [];
  for (const { 0: opening, groups: { tag = '' } = {}, index } of text.matchAll(COMPONENT_TAG)) {
    if (scripts.some(({ start, end }) => index >= start && index < end) || isIgnoredAt(text, index)) continue;
    for (const { groups: { key = '', text: name = '' } = {}, index: start } of opening.matchAll(ATTRIBUTE)) {
      const id = `attribute ${tag} ${key} `;
      if (!features?.has(name)) ordinarySlots.push(id);
      else if (!/^(class|key|ref|slot|v-.*)$/.test(key))
        uses.push({
          kind: 'unmatched',
          name,
          offset: index + start + 1,
          reason: `<${tag}> is passed the feature ${quote(name)}, but a gate in markup is not folded. Test the flag itself here, or put "<!-- flagfold-ignore-next-line -->" above.`,
          rule: SAYS_FLAG.test(`${tag} ${key}`) ? 'unmatched-call' : undefined,
          slot: { id, word: tag },
        });
    }
  }
  return { uses, ordinarySlots };
}

// Text as evidence: how it is compared with a build, and which text is too particular to be there by accident.
import type { Node } from '@babel/types';
import { decodeHTML } from 'entities/decode';
import { closest, type Place } from '../../ast/place';
import { calleeName, isCall, isMember, isNamed, itemName } from '../../ast/syntax';
import { unescapeText } from '../../compile/mentions';
import { groupBy } from '../../util/collections';
import { specifierOf } from '../project/imports';

/** Undoes what compilers and minifiers do to text: `'It\u2019s ' + "&lt;\n here"` gives `'It’s < here"`. */
export const normaliseText = (text: string): string =>
  unescapeText(
    text.replace(/['"`]\s*\+\s*['"`]/g, '').replace(/\\+([nrt]?)/g, (_, space) => (space ? ' ' : '\\')),
  )
    .replace(/&#?\w+;/g, (entity) => decodeHTML(entity))
    .replace(/\s{2,}|[^\S ]/g, ' ');

const WINDOW = 6;

/** Finds many texts in one pass, by a rolling hash of their first characters. Shorter texts are never found. */
export function createTextSearch(texts: Iterable<string>): (haystack: string) => Set<string> {
  const roll = (hash: number, text: string, at: number): number =>
    ((hash << 3) ^ text.charCodeAt(at)) & 0x3ffff;
  const byHash = groupBy(
    [...new Set(texts)].filter(({ length }) => length >= WINDOW),
    (text) => [0, 1, 2, 3, 4, 5].reduce((hash, at) => roll(hash, text, at), 0),
  );
  const isStart = new Uint8Array(0x40000);
  for (const hash of byHash.keys()) isStart[hash] = 1;
  return (haystack) => {
    const found = new Set<string>();
    for (let at = 0, hash = 0; byHash.size > 0 && at < haystack.length; at++) {
      hash = roll(hash, haystack, at);
      if (isStart[hash])
        for (const text of byHash.get(hash) ?? [])
          if (haystack.startsWith(text, at + 1 - WINDOW)) found.add(text);
    }
    return found;
  };
}

const SHORTEST = 12;

/** Frameworks split and join markup, so the text between tags and in attributes is taken piece by piece. */
export function piecesOf(text: string): string[] {
  if (text.length < SHORTEST) return [];
  const parts = /<\/?[a-z]/i.test(text)
    ? [...text.split(/<[^<>]*(?:>|$)|^[^<>]*>/), ...(text.match(/(?<==")[^"]+(?=")/g) ?? [])]
    : [text];
  return [...new Set(parts.map((part) => normaliseText(part).trim()))].filter(
    ({ length }) => length >= SHORTEST,
  );
}

/** The text that a node puts into a build. Neither a type nor a module's path does. */
export function textAt({ node, parent }: Place): string | undefined {
  if (!parent || parent.node.type === 'TSLiteralType' || specifierOf(parent.node) !== undefined)
    return undefined;
  if (node.type === 'StringLiteral' || node.type === 'JSXText') return node.value;
  return node.type === 'TemplateElement' ? (node.value.cooked ?? undefined) : undefined;
}

const STRIPPED_CALL = /invariant|assert|^(warn\w*|debug\w*|trace|dev[A-Z]\w*|\w*Error|defineMessages?|ok)$/i;
const STRIPPED_KEY = /^(data-(test|cy|qa)|testID|defaultMessage|description$|propTypes)/;

/** Whether builds often strip or rewrite the text. Its absence then shows nothing, though its presence does. */
export function isOftenStripped(place: Place, code: string): boolean {
  const strips = (node: Node): boolean => {
    if (isCall(node) || node.type === 'NewExpression')
      return (
        STRIPPED_CALL.test(calleeName(node)) ||
        (isMember(node.callee) &&
          ['console', 'logger', 'assert'].some(
            (name) => isMember(node.callee) && isNamed(node.callee.object, name),
          ))
      );
    if (node.type === 'JSXElement') return code.startsWith('<Trans', node.start ?? 0);
    const test = 'test' in node ? node.test : node.type === 'LogicalExpression' ? node.left : undefined;
    return test
      ? /__DEV__|NODE_ENV|\bDEV\b/.test(code.slice(test.start ?? 0, test.end ?? 0))
      : node.type === 'TaggedTemplateExpression' || STRIPPED_KEY.test(itemName(node) ?? '');
  };
  return !!closest(place, ({ node }) => strips(node));
}

const WORD = /^\p{P}?\p{L}[\p{L}\p{M}'’]*[\p{Pe}\p{Pf}.,!?:"']*$/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/gu;
const KEY = /^[a-z][\w-]*([._][a-z\d-]+){2,}$/i;

/** One `sentence` shows that its code is there. A `phrase` does so only with others. */
export type Weight = 'sentence' | 'phrase';

/** Undefined for text that shows nothing, such as styles and class names. */
export function weightOf(text: string): Weight | undefined {
  const all = text.split(' ');
  const words = all.filter((word) => WORD.test(word)).length;
  if (/[:;{]\s.*;/.test(text) || words * 2 < all.length - 1) return undefined;
  const isLong = text.length >= 20 && (words >= 4 || KEY.test(text));
  if (isLong || (text.match(UNSPACED)?.length ?? 0) >= SHORTEST) return 'sentence';
  return words >= 2 ? 'phrase' : undefined;
}

/** What stands between quotes or tags, in a file of any kind. */
export const quotedIn = (text: string): string[] =>
  [...text.matchAll(/(["'`])((?:\\.|(?!\1)[^\\\n])*)\1|>([^<>{}]+)</g)].flatMap((match) =>
    piecesOf(match[2] ?? match[3] ?? ''),
  );

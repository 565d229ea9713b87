// Text as it is compared between the source and the build, and which text is too particular to be there by accident.
import type { Node } from '@babel/types';

const ENTITIES: Partial<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
};

const decodeEntities = (text: string): string =>
  text.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi,
    (whole, hex?: string, decimal?: string, name?: string) =>
      name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );

export const normalise = (text: string): string =>
  (text.includes('&') ? decodeEntities(text) : text).replace(/\s+/g, ' ').trim();

const SHORTEST = 12;

/** Frameworks join markup into one string, so the text between tags and in attributes counts as strings of its own. */
export function piecesOf(text: string): string[] {
  if (text.length < SHORTEST) return [];
  const parts = /[<>]|="/.test(text)
    ? [
        text,
        ...text.split(/<[^<>]*(?:>|$)|^[^<>]*>/),
        ...[...text.matchAll(/="([^"]+)"/g)].map((match) => match[1]!),
      ]
    : [text];
  return [...new Set(parts.map(normalise))].filter(({ length }) => length >= SHORTEST);
}

export function writtenTextOf(node: Node): string | undefined {
  if (node.type === 'StringLiteral' || node.type === 'JSXText') return node.value;
  return node.type === 'TemplateElement' ? (node.value.cooked ?? undefined) : undefined;
}

const WORD = /^\p{P}?\p{L}[\p{L}\p{M}'’]*[\p{Pe}\p{Pf}.,!?:"']*$/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/gu;
const KEY = /^[a-z][\w-]*([._][a-z\d-]+){2,}$/i;

const wordsIn = (text: string): number => text.split(' ').filter((word) => WORD.test(word)).length;

/** One `sentence` proves that its code is there. A `phrase` does so only with others. Styles and class names are neither. */
export function weightOf(text: string): 'sentence' | 'phrase' | undefined {
  const words = wordsIn(text);
  if (/[:;{]\s.*;/.test(text) || words * 2 < text.split(' ').length - 1) return undefined;
  const isLong = text.length >= 20 && (words >= 4 || KEY.test(text));
  if (isLong || (text.match(UNSPACED)?.length ?? 0) >= SHORTEST) return 'sentence';
  return words >= 2 ? 'phrase' : undefined;
}

// A Vue, Svelte or Astro file as one script: its code stays at its offsets, and all other text becomes white space.
import path from 'node:path';
import type { Range } from '../../print/source';
import { partsOfAstro } from './astro';
import { blank, isParsable, type Markup, type Parts } from './parts';
import { partsOfSvelte } from './svelte';
import { partsOfVue } from './vue';

export const COMPONENT = /\.(vue|svelte|astro)$/;

const READERS: Record<string, (file: string, text: string) => Parts> = {
  '.vue': partsOfVue,
  '.svelte': partsOfSvelte,
  '.astro': partsOfAstro,
};

export interface Component extends Parts {
  readonly code: string;
  /** The extension by which `code` is parsed. */
  readonly language: string;
}

/** Each piece of code is set off by two marks, which replace the characters around it. */
function codeOf(text: string, pieces: (Range & { marks: string | undefined })[]): string {
  let code = '';
  for (const { start, end, marks } of pieces.sort((a, b) => a.start - b.start)) {
    if (!marks || start <= code.length) continue;
    // A line break must stay one, so the mark goes to the nearest other character.
    const before = blank(text.slice(code.length, start)).replace(/ (?=[\r\n]*$)/, marks[0]!);
    const after = /^[\r\n]*/.exec(text.slice(end, end + 100))![0];
    code += before + text.slice(start, end) + after + marks[1]!;
  }
  return code + blank(text.slice(code.length));
}

const scriptPiecesOf = ({ scripts }: Parts): (Range & { marks: string })[] =>
  scripts.map((range) => ({ ...range, marks: ';;' }));

/** The scripts at their offsets, and after them the markup as statements, with an `if` for each of its branches. */
export function outlineOf(file: string, text: string, component: Component): string {
  const parses = (code: string): boolean => isParsable(code, file + component.language);
  const sliceOf = ({ start, end }: Range): string => text.slice(start, end);
  const write = (markup: Markup): string => {
    if ('text' in markup) return `render(${JSON.stringify(markup.text)});`;
    if ('code' in markup)
      return [`render(${sliceOf(markup.code)}\n);`, `${sliceOf(markup.code)}\n;`].find(parses) ?? '';
    if ('test' in markup)
      return `if (${sliceOf(markup.test)}\n) {${markup.yes.map(write).join('')}} else {${markup.no.map(write).join('')}}`;
    const name = markup.tag.replace(/(^|-)(\w)/g, (_, __, letter: string) => letter.toUpperCase());
    return /^[\w.]+$/.test(name) ? `render(${name}, "<${name}");` : '';
  };
  if (component.markup)
    return `${codeOf(text, scriptPiecesOf(component))}\n${component.markup().map(write).join('\n')}`;
  // What lies between the expressions is sent whatever the flags say.
  const rest = text.replace(/[^]/g, (character, index: number) =>
    component.code[index] === character && character.trim() ? '' : character,
  );
  const tags = [...rest.matchAll(/<([A-Z][\w.]*)/g)].map((match) => ({ tag: match[1]! }));
  return `${component.code}\n;${[{ text: rest }, ...tags].map(write).join('')}`;
}

export function readComponent(file: string, text: string): Component {
  const parts = READERS[path.extname(file)]!(file, text);
  const language = parts.language ?? `.${/<script\b[^>]*\blang=["']?(tsx?|jsx)/.exec(text)?.[1] ?? 'js'}`;
  // An event handler may be statements.
  const expressions = parts.expressions.map((range) => ({
    ...range,
    marks: ['[]', ';;'].find(([open, close]) =>
      isParsable(`${open}${text.slice(range.start, range.end)}${close}`, file + language),
    ),
  }));
  return { ...parts, code: codeOf(text, [...scriptPiecesOf(parts), ...expressions]), language };
}

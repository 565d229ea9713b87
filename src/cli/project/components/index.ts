// A Vue, Svelte or Astro file as one script: its code stays at its offsets, and all other text becomes white space.
import type { Node } from '@babel/types';
import path from 'node:path';
import { parseSource, type Parsed } from '../../../compile/standalone';
import type { Range } from '../../../engine/print/source';
import { lastAtOrBefore } from '../../../util/lines';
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

/** A file as one script, in which the branches of a component's markup are code. */
export interface Outline {
  readonly parsed: Parsed;
  /** The part of the file that a node stands for. */
  readonly rangeOf: (node: Node) => Range;
}

/** A component's scripts keep their offsets. After them comes its markup as statements, with an `if` for each branch. */
export function outlineOf(
  { original: text, file }: { readonly original: string; readonly file: string },
  parsed: Parsed & { readonly component?: Component },
): Outline {
  const { component } = parsed;
  const ownRangeOf = ({ start, end }: Node): Range => ({ start: start ?? 0, end: end ?? 0 });
  if (!component) return { parsed, rangeOf: ownRangeOf };
  const filename = file + component.language;
  let code = `${component.markup ? codeOf(text, scriptPiecesOf(component)) : component.code}\n;`;
  /** Where each piece of the markup starts in `code`, and what it was written from. */
  const pieces = [{ at: 0, start: 0, end: text.length, isCopy: true }];
  const add = (range: Range, before: string, written: string | undefined, after: string): void => {
    pieces.push({ ...range, at: code.length, isCopy: false });
    if (written === undefined) pieces.push({ ...range, at: code.length + before.length, isCopy: true });
    code += before + (written ?? text.slice(range.start, range.end)) + after;
  };
  function write(markup: Markup): void {
    if ('text' in markup) return add(markup.range, '[', JSON.stringify(markup.text), '];');
    if ('tag' in markup) {
      const name = markup.tag.replace(/(^|-)(\w)/g, (_, __, letter: string) => letter.toUpperCase());
      // The end of the element before it may be mapped to a tag's first character.
      const { start, end } = markup.range;
      const range = { start: start + Number(/\S/.test(text[start - 1] ?? '')), end };
      return /^[\w.]+$/.test(name) ? add(range, 'new ', name, ';') : undefined;
    }
    if ('code' in markup) {
      // An event handler may be statements.
      const own = text.slice(markup.code.start, markup.code.end);
      if (isParsable(`(${own}\n)`, filename)) add(markup.code, '[', undefined, '\n];');
      else if (isParsable(own, filename)) add(markup.code, '', undefined, '\n;');
      return;
    }
    add(markup.test, 'if (', undefined, '\n) ');
    for (const [side, after] of [
      [markup.yes, ' else '],
      [markup.no, '\n'],
    ] as const) {
      const [first] = side;
      const { start } = !first
        ? markup.test
        : 'range' in first
          ? first.range
          : 'code' in first
            ? first.code
            : first.test;
      add({ start, end: start }, '', '{', '');
      side.forEach(write);
      code += `}${after}`;
    }
  }
  const nowhere = { start: 0, end: 0 };
  // In Astro, what lies between the expressions is sent whatever the flags say.
  const rest = (): string =>
    text.replace(/[^]/g, (character, index: number) =>
      component.code[index] === character && character.trim() ? '' : character,
    );
  const markup =
    component.markup?.() ??
    [rest(), ...(rest().match(/(?<=<)[A-Z][\w.]*/g) ?? [])].map((each, index): Markup =>
      index === 0 ? { text: each, range: nowhere } : { tag: each, range: nowhere },
    );
  markup.forEach(write);
  const starts = pieces.map(({ at }) => at);
  return {
    parsed: { filename: file, code, ast: parseSource(code, filename) },
    rangeOf(node) {
      const own = ownRangeOf(node);
      const { at, start, end, isCopy } = pieces[lastAtOrBefore(starts, own.start)]!;
      return isCopy
        ? { start: start + own.start - at, end: Math.min(end, start + own.end - at) }
        : { start, end };
    },
  };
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

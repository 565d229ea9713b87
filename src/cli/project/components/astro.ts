// Astro's compiler gives no exact offsets, so the code is found by its marks, and Babel's parser confirms it.
import type { Range } from '../../../engine/print/source';
import { isParsable, type Parts } from './parts';

const FRONT_MATTER = /^(\s*---)([^]*?\n)---/;
/** A comment, a style, a script, or the start of an expression. */
const MARK = /<!--[^]*?-->|<style\b[^]*?<\/style>|(<script\b[^>]*>)([^]*?)<\/script>|\{/g;
const MOST_TRIES = 20;

/** The expression that starts at `start`. Astro allows markup in it that JSX does not, and then only its test is taken. */
function expressionAt(text: string, start: number): Range | undefined {
  const fits = (end: number): boolean => isParsable(`[${text.slice(start, end)}]`, 'markup.tsx');
  const braces = /[{}]/g;
  braces.lastIndex = start;
  for (
    let [depth, tries, brace] = [1, 0, braces.exec(text)];
    brace && tries < MOST_TRIES;
    brace = braces.exec(text)
  ) {
    depth += brace[0] === '{' ? 1 : -1;
    if (depth > 0 || brace[0] === '{') continue;
    if (fits(brace.index)) return { start, end: brace.index };
    tries++;
  }
  const test = /^[^<]*?(?=(&&|\?)[\s(]*<)/.exec(text.slice(start))?.[0];
  return test !== undefined && fits(start + test.length) ? { start, end: start + test.length } : undefined;
}

export function partsOfAstro(_: string, text: string): Parts {
  const [head = '', fence = '', front] = FRONT_MATTER.exec(text) ?? [];
  const scripts = front === undefined ? [] : [{ start: fence.length, end: fence.length + front.length }];
  const expressions: Range[] = [];
  const marks = new RegExp(MARK);
  marks.lastIndex = head.length;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const [whole, tag, body = ''] = mark;
    // Astro sends a script that has attributes as it is.
    if (tag === '<script>')
      scripts.push({ start: mark.index + tag.length, end: mark.index + tag.length + body.length });
    const expression = whole === '{' && expressionAt(text, mark.index + 1);
    if (!expression) continue;
    expressions.push(expression);
    marks.lastIndex = expression.end;
  }
  return { scripts, expressions, foldsMarkup: true, language: '.tsx' };
}

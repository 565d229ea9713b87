// Lays a generated program out in the ways that people do: indentation, spaces, comments, semicolons and line ends.
import { require } from '../support/babel.mjs';
import { TYPED } from './programs.mjs';

const { parse } = require('@babel/parser');
const generate = require('@babel/generator').default;

export const parseProgram = (code, options) =>
  parse(code, {
    sourceType: 'unambiguous',
    plugins: code.startsWith(TYPED.trim()) ? ['typescript'] : [],
    ...options,
  });

/** Leaves no space within a line, as a minifier does. An empty comment parts the tokens that would join. */
function withoutSpaces(code) {
  const tokens = parseProgram(code, { tokens: true }).tokens.filter(({ type }) => typeof type !== 'string');
  // The trace finds imports, exports and casts by their text.
  const isSought = (before, after) =>
    /^(import|export)\b|\b(as|satisfies)$/.test(before.slice(before.lastIndexOf('\n') + 1)) ||
    /^(as|satisfies)$/.test(after);
  return tokens.reduce((text, { start, end }, index) => {
    const [gap, token] = [code.slice(tokens[index - 1]?.end, start), code.slice(start, end)];
    if (!/^ +$/.test(gap) || text.endsWith('/') || isSought(text, token)) return text + gap + token;
    const wouldJoin = /^([\w$]{2}|[^\w$()[\]{},;'"`]{2})$/.test(text.at(-1) + token[0]);
    return text + (wouldJoin ? '/**/' : '') + token;
  }, '');
}

/** Each bit of `style` turns one habit on. With 0, the program stays as it was generated. */
export function layOut(code, style) {
  if (style === 0) return code;
  const has = (bit) => (style >> bit) & 1;
  let lines = generate(parseProgram(code)).code.split('\n');
  const isTemplate = (line) => /`two$/.test(line);
  const isCode = (index) => index > 2 && !isTemplate(lines[index]) && !isTemplate(lines[index - 1]);
  const every = (step, change) =>
    lines.map((line, index) => (isCode(index) && (index + style) % step === 0 ? change(line, index) : line));
  const indentOf = (line) => /^ */.exec(line)[0];
  if (has(0)) {
    const continues = (index) =>
      isCode(index) && /^ *[([`+-]/.test(lines[index] ?? '') && /[^ ];$/.test(lines[index - 1]);
    lines = every(1, (line, index) =>
      (continues(index) ? line.replace(/^ */, '$&;') : line).replace(
        /(?<=[^ ]);$/,
        isTemplate(lines[index + 1]) ? ';' : '',
      ),
    );
  }
  if (has(1)) lines = every(5, (line, index) => `${line} // after ${index}`);
  if (has(2))
    lines = every(7, (line, index) =>
      line.replace(
        / (\?|&&|\|\|) /,
        (operator) =>
          `${operator}${index % 2 ? `// within ${index}\n${indentOf(line)}  ` : `/* within ${index} */ `}`,
      ),
    );
  if (has(3))
    lines = every(4, (line, index) => `${index % 3 ? '' : '\n'}${indentOf(line)}// above ${index}\n${line}`);
  const spaced = `${lines.join('\n')}\n`;
  const text = has(6) ? withoutSpaces(spaced) : spaced;
  return (has(4) ? text.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2)) : text).replaceAll(
    '\n',
    has(5) ? '\r\n' : '\n',
  );
}

export const STYLES = 128;

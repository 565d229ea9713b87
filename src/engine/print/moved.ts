// A node that replaces another: the parentheses that it needs there, and the comments that it brings.
import type { Node } from '@babel/types';
import { isAnnotation } from '../../ast/comments';
import type { NodeType } from '../../ast/node-types';
import type { Place, Types } from '../../ast/place';
import { isInLoopHead, needsParens } from './parentheses';
import { Printer, type Edit, type Old, type Replaced } from './printer';
import { hasBreak, isOriginal, SourceText, type Range, type SourceComment } from './source';

// The comments that go with a node when it moves, and those that go when it does.

/** The removal of the comments that directed a tool to `old`. */
export function lostComments(printer: Printer, old: Old): Range[] {
  const { source, editor } = printer;
  if (editor.lostComments.size === 0) return [];
  return [...source.commentsBefore(old.start), ...source.commentsAfter(old.end)]
    .filter((comment) => editor.lostComments.has(comment))
    .map(({ start, end }) =>
      source.startsLine(start) && source.endsLine(end)
        ? { start: source.beforeSpaces(start), end: source.afterLineEnd(end) }
        : { start: source.beforeSpaces(start), end },
    );
}

/** Writes the comments above the `else` before `offset`, where they lie in `old`. */
export function writeCommentsAbove(printer: Printer, offset: number, old: Range, indent: string): void {
  for (const comment of printer.source.commentsAboveOperator(offset))
    if (comment.start >= old.start) writeLeading(printer, comment, indent, false);
}

const asBlockComment = ({ value }: SourceComment): string =>
  `/*${value.replaceAll('*/', '* /')}${/^\s.*\S$/.test(value) ? ' ' : ''}*/`;

function writeLeading(printer: Printer, comment: SourceComment, indent: string, isChild: boolean): void {
  const { out, source } = printer;
  if (isChild) out.write(`{${asBlockComment(comment)}}`);
  else out.moved(source.indentAt(comment.start), indent, () => out.copy(comment.start, comment.end));
  if (source.endsLine(comment.end)) out.newLine(indent);
  else if (!isChild) out.write(' ');
}

function writeTrailing(printer: Printer, comment: SourceComment, { node, key }: Place): void {
  const { out } = printer;
  if (key === 'children') return out.write(`{${asBlockComment(comment)}}`);
  if (!printer.editor.t.isStatement(node)) return out.write(` ${asBlockComment(comment)}`);
  out.write(` ${printer.source.slice(comment)}`);
  if (printer.source.isLineComment(comment)) out.boundary('line');
}

/** After these, a line break would end the statement. */
const NO_BREAK_AFTER = new Set<NodeType>(['ReturnStatement', 'ThrowStatement', 'YieldExpression']);

/** Code that spans lines needs no parentheses of its own inside these. */
const ENCLOSES = new Set<NodeType>([
  'JSXElement',
  'JSXFragment',
  'JSXAttribute',
  'JSXSpreadAttribute',
  'JSXSpreadChild',
  'JSXExpressionContainer',
  'ArrayExpression',
  'CallExpression',
  'OptionalCallExpression',
  'NewExpression',
  'IfStatement',
  'ExpressionStatement',
]);

/** Whether the parentheses open at the end of a line, as they do around JSX of several lines. */
const setsOff = (source: SourceText, outer: Range, inner: Range): boolean =>
  hasBreak(source.code.slice(outer.start, inner.start));

const spansLines = (source: SourceText, node: Node): boolean =>
  isOriginal(node) && hasBreak(source.slice(node));

/** Whether the parentheses make a JSDoc cast. */
const isCast = (source: SourceText, outer: Range, inner: Range): boolean =>
  outer.start < inner.start &&
  source.commentsBefore(outer.start).some(({ value }) => value.includes('@type'));

/** The indentation to which a node's later lines are relative: that of its closing delimiter, if it starts a line. */
function indentOf(source: SourceText, { start, end }: Range): string {
  const lastLine = source.afterSpaces(source.lineStart(end));
  const isClosed = lastLine > start && /^([}\])>]|<\/|\/>)/.test(source.code.slice(lastLine, lastLine + 2));
  return source.indentAt(isClosed ? lastLine : start);
}

/** Whether the expression may be the first thing after `return`, `throw` or `yield`. */
function followsKeyword(t: Types, { parent, key }: Place): boolean {
  if (NO_BREAK_AFTER.has(parent!.node.type)) return true;
  return (
    /^(left|test|object|callee|tag|expressions?)$/.test(key) &&
    t.isExpression(parent!.node) &&
    followsKeyword(t, parent!)
  );
}

/** The edits that replace the node at `place` with `node`. */
export function exchangeEdits(printer: Printer, place: Place, node: Node): Edit[] {
  const { source, editor } = printer;
  const old = place.node as Old;
  const outer = editor.t.isStatement(old) ? printer.rangeOf(old) : source.withParens(old);
  const keepsParens = isCast(source, outer, old) || (setsOff(source, outer, old) && spansLines(source, node));
  const { start, end } = keepsParens ? old : outer;
  const annotations =
    place.parent!.node.start! < outer.start ? source.commentsBefore(outer.start).filter(isAnnotation) : [];
  const replaced = { old: keepsParens ? old : { ...old, ...outer }, indent: source.indentAt(start) };
  const write = (): void => writeMoved(printer, { ...place, node }, replaced, keepsParens);
  return [...annotations, ...lostComments(printer, old), { start, end, write }];
}

export function writeMoved(printer: Printer, place: Place, replaced: Replaced, hasParens = false): void {
  const { out, editor } = printer;
  const isChild = place.key === 'children';
  if (!isChild) out.boundary('tokens');
  const { position } = out;
  const isExpression = editor.t.isExpression(place.node) && !isChild;
  let needs = isExpression && !hasParens && needsParens(place);
  if (isOriginal(place.node))
    needs = writeOriginal(printer, place as Place<Old>, replaced, { isExpression, hasParens, needs });
  else printer.writeNew(place, replaced, hasParens || needs);
  if (needs || (isExpression && isInLoopHead(place) && /\bin\b/.test(out.textFrom(position))))
    out.enclose(position);
  if (!isChild) out.boundary('tokens');
}

/** Copies a node with its comments. Returns whether it still needs parentheses. */
function writeOriginal(
  printer: Printer,
  place: Place<Old>,
  { old, indent }: Replaced,
  { isExpression, hasParens, needs }: Record<'isExpression' | 'hasParens' | 'needs', boolean>,
): boolean {
  const { out, source } = printer;
  const { node, parent, key } = place;
  const outer = source.withParens(node);
  const isSetOff =
    setsOff(source, outer, node) && spansLines(source, node) && !ENCLOSES.has(parent!.node.type);
  const range = isExpression && !hasParens && (isSetOff || isCast(source, outer, node)) ? outer : node;
  const isEnclosed = hasParens || range !== node;
  const around = (edges: number[], find: (at: number) => SourceComment[]): SourceComment[] =>
    [...new Set(edges)]
      .flatMap(find)
      .filter(({ start, end }) => !!old && start >= old.start && end <= old.end);
  const leading = [
    ...around([outer.start], (at) => source.commentsAboveOperator(at)),
    ...around([outer.start, range.start], (at) => source.commentsBefore(at)),
  ];
  const trailing = around([range.end, outer.end], (at) =>
    source.commentsAfter(at + Number(source.code[at] === ',')),
  );

  for (const comment of leading) writeLeading(printer, comment, indent, key === 'children');
  const own = printer.rangeOf(node);
  const write = (): void => printer.writeInPlace(place, isEnclosed || needs);
  out.moved(indentOf(source, range), indent, () =>
    printer.copyWith(range === node ? own : range, [{ ...own, end: node.end, write }]),
  );
  for (const comment of trailing) writeTrailing(printer, comment, place);

  const breaksLine = leading.some(({ start, end }) =>
    hasBreak(source.code.slice(start, source.afterWhiteSpace(end))),
  );
  if (isExpression && breaksLine && followsKeyword(printer.editor.t, place)) return true;
  // These parentheses are not needed, but Prettier would add them: `f((a = b))` and `() => (a ? b : c)`.
  const isConventional =
    node.type === 'AssignmentExpression'
      ? parent!.node.type !== 'ExpressionStatement'
      : key === 'body' && node.type === 'ConditionalExpression';
  return !isEnclosed && (needs || (isConventional && !spansLines(source, node)));
}

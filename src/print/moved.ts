// A node that stands in another's place: the brackets that it needs there, and the comments that it brings.
import type { Node } from '@babel/types';
import { isAnnotation } from '../tree/comments';
import type { Place } from '../tree/place';
import { isInLoopHead, needsBrackets } from './brackets';
import { lostComments, writeLeading, writeTrailing } from './comments';
import { Printer, type Edit, type Old, type Replaced } from './printer';
import { hasBreak, isOriginal, SourceText, type Range, type SourceComment } from './source';

/** After these, a line break would end the statement. */
const NO_BREAK_AFTER = /^(ReturnStatement|ThrowStatement|YieldExpression)$/;

/** Code that spans lines needs no brackets of its own inside these. */
const ENCLOSES =
  /^(JSX\w+|ArrayExpression|(Optional)?CallExpression|NewExpression|IfStatement|ExpressionStatement)$/;

/** Whether the brackets open at the end of a line, as they do around JSX of several lines. */
const setsOff = (source: SourceText, outer: Range, inner: Range): boolean =>
  hasBreak(source.code.slice(outer.start, inner.start));

const spansLines = (source: SourceText, node: Node): boolean =>
  isOriginal(node) && hasBreak(source.slice(node));

/** Whether the brackets make a JSDoc cast. */
const isCast = (source: SourceText, outer: Range, inner: Range): boolean =>
  outer.start < inner.start &&
  source.commentsBefore(outer.start).some(({ value }) => value.includes('@type'));

/** The indentation to which a node's later lines are relative: that of its closing bracket, if it starts a line. */
function indentOf(source: SourceText, { start, end }: Range): string {
  const lastLine = source.afterSpaces(source.lineStart(end));
  const isClosed = lastLine > start && /^([}\])>]|<\/|\/>)/.test(source.code.slice(lastLine, lastLine + 2));
  return source.indentAt(isClosed ? lastLine : start);
}

/** Whether the expression may be the first thing after `return`, `throw` or `yield`. */
function followsKeyword({ parent, key }: Place): boolean {
  if (NO_BREAK_AFTER.test(parent!.node.type)) return true;
  return (
    /^(left|test|object|callee|tag|expressions?)$/.test(key) &&
    parent!.node.type.endsWith('Expression') &&
    followsKeyword(parent!)
  );
}

/** The edits that put `node` where the node at `place` stood. */
export function exchangeEdits(printer: Printer, place: Place, node: Node): Edit[] {
  const { source, editor } = printer;
  const old = place.node as Old;
  const outer = editor.t.isStatement(old) ? printer.rangeOf(old) : source.withBrackets(old);
  const keepsBrackets =
    isCast(source, outer, old) || (setsOff(source, outer, old) && spansLines(source, node));
  const { start, end } = keepsBrackets ? old : outer;
  const annotations =
    place.parent!.node.start! < outer.start ? source.commentsBefore(outer.start).filter(isAnnotation) : [];
  const replaced = { old: keepsBrackets ? old : { ...old, ...outer }, indent: source.indentAt(start) };
  const write = (): void => writeMoved(printer, { ...place, node }, replaced, keepsBrackets);
  return [...annotations, ...lostComments(printer, old), { start, end, write }];
}

export function writeMoved(printer: Printer, place: Place, replaced: Replaced, hasBrackets = false): void {
  const { out, editor } = printer;
  const isChild = place.key === 'children';
  if (!isChild) out.boundary('tokens');
  const { position } = out;
  const isExpression = editor.t.isExpression(place.node) && !isChild;
  let needs = isExpression && !hasBrackets && needsBrackets(place);
  if (isOriginal(place.node))
    needs = writeOriginal(printer, place as Place<Old>, replaced, { isExpression, hasBrackets, needs });
  else printer.writeNew(place, replaced, hasBrackets || needs);
  if (needs || (isExpression && isInLoopHead(place) && /\bin\b/.test(out.textFrom(position))))
    out.enclose(position);
  if (!isChild) out.boundary('tokens');
}

/** Copies a node with its comments. Returns whether it still needs brackets. */
function writeOriginal(
  printer: Printer,
  place: Place<Old>,
  { old, indent }: Replaced,
  { isExpression, hasBrackets, needs }: Record<'isExpression' | 'hasBrackets' | 'needs', boolean>,
): boolean {
  const { out, source } = printer;
  const { node, parent, key } = place;
  const outer = source.withBrackets(node);
  const isSetOff =
    setsOff(source, outer, node) && spansLines(source, node) && !ENCLOSES.test(parent!.node.type);
  const range = isExpression && !hasBrackets && (isSetOff || isCast(source, outer, node)) ? outer : node;
  const isEnclosed = hasBrackets || range !== node;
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
  if (isExpression && breaksLine && followsKeyword(place)) return true;
  // These brackets are not needed, but Prettier would add them: `f((a = b))` and `() => (a ? b : c)`.
  const isConventional =
    node.type === 'AssignmentExpression'
      ? parent!.node.type !== 'ExpressionStatement'
      : key === 'body' && node.type === 'ConditionalExpression';
  return !isEnclosed && (needs || (isConventional && !spansLines(source, node)));
}

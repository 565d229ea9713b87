// The comments that go with a node when it moves, and those that go when it does.
import type { Place } from '../tree/place';
import { Printer, type Old } from './printer';
import type { Range, SourceComment } from './source';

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

export function writeLeading(
  printer: Printer,
  comment: SourceComment,
  indent: string,
  isChild: boolean,
): void {
  const { out, source } = printer;
  if (isChild) out.write(`{${asBlockComment(comment)}}`);
  else out.moved(source.indentAt(comment.start), indent, () => out.copy(comment.start, comment.end));
  if (source.endsLine(comment.end)) out.newLine(indent);
  else if (!isChild) out.write(' ');
}

export function writeTrailing(printer: Printer, comment: SourceComment, { node, key }: Place): void {
  const { out } = printer;
  if (key === 'children') return out.write(`{${asBlockComment(comment)}}`);
  if (!printer.editor.t.isStatement(node)) return out.write(` ${asBlockComment(comment)}`);
  out.write(` ${printer.source.slice(comment)}`);
  if (printer.source.isLineComment(comment)) out.boundary('line');
}

// The text to remove with the items of a list: their commas, their comments and their lines.
import type { Node, VariableDeclaration } from '@babel/types';
import { directsNext, isDirective } from '../../ast/comments';
import type { Place } from '../../ast/place';
import { isBlankText } from '../../ast/syntax';
import { Printer, type Old } from './printer';
import { tokenAfter, type Range, type SourceComment, type SourceText } from './source';

export interface ListItem extends Range {
  readonly isGone: boolean;
  /** Whether a comment above it is about more than the item, and so stays. */
  readonly keeps?: (comment: SourceComment) => boolean;
  readonly keepsTrailing?: boolean;
}

// Legal notices, and what tools read for a whole file or region.
const STANDS_ALONE =
  /^!|^\/ *<|@(license|preserve|file|module|jsx|flow|noflow|refresh|ts-(no)?check|\w+-environment)|copyright|#(end)?region|(lint|prettier|istanbul|[cv]8)[- ](disable|enable|env|ignore[- ](file|start|end|stop))(?!-)|^\s*globals? /i;

const BLANK_LINE = /\n[ \t]*\r?\n/;

/** The start of an item together with the comments right above it. */
function startWithComments(source: SourceText, item: ListItem): number {
  let { start } = item;
  for (const comment of source.commentsBefore(start).reverse()) {
    const gap = source.code.slice(comment.end, start);
    const trailsAnother = gap.includes('\n') && !source.startsLine(comment.start);
    if (BLANK_LINE.test(gap) || trailsAnother || STANDS_ALONE.test(comment.value) || item.keeps?.(comment))
      break;
    start = comment.start;
  }
  return start;
}

/** Takes whole lines, and leaves neither a run of empty lines nor one at the edge of a block. */
function asLines(source: SourceText, range: Range): Range[] {
  const { code } = source;
  const [start, end] = [source.beforeSpaces(range.start), source.afterLineEnd(range.end)];
  const [before, after] = [source.beforeWhiteSpace(start), source.afterWhiteSpace(end)];
  const [isBlankAbove, isBlankBelow] = [
    BLANK_LINE.test(code.slice(before, start)),
    code.slice(end, after).includes('\n'),
  ];
  const isFirst = /[{[(:]/.test(code[before - 1] ?? '{');
  const isLast = /[}\])]/.test(code[after] ?? '}');
  if (isLast && isBlankAbove) return [{ start: source.afterLineEnd(before), end }];
  if (isBlankBelow && (isBlankAbove || isFirst)) return [{ start, end: source.beforeSpaces(after) }];
  // Keep one blank line from the removed range, since it separated the code above from the code below.
  const parting =
    isFirst || isLast || isBlankAbove || isBlankBelow ? null : /(?<=\n)\r?\n/.exec(source.slice(range));
  if (!parting) return [{ start, end }];
  const at = range.start + parting.index;
  return [
    { start, end: at },
    { start: at + parting[0].length, end },
  ];
}

function withSpace(source: SourceText, range: Range, isFirst: boolean, isLast: boolean): Range[] {
  const { start, end } = range;
  const [startsLine, endsLine] = [source.startsLine(start), source.endsLine(end)];
  if (startsLine && endsLine) return asLines(source, range);
  if (isFirst && !isLast) return [{ start, end: source.afterWhiteSpace(end) }];
  if (!endsLine && (!isLast || (startsLine && source.commentsAfter(end).length > 0)))
    return [{ start, end: source.afterSpaces(end) }];
  const mayJoinLines = source.commentsBefore(start).length === 0;
  return [{ start: mayJoinLines ? source.beforeWhiteSpace(start) : source.beforeSpaces(start), end }];
}

export function removalsOf(source: SourceText, items: readonly ListItem[], hasCommas: boolean): Range[] {
  const { code } = source;
  const commaAfter = ({ end }: Range): number | undefined =>
    hasCommas && code[tokenAfter(code, end)] === ',' ? tokenAfter(code, end) : undefined;
  const runs: { start: number; end: number; first: ListItem; last: ListItem }[] = [];
  for (const item of items.filter(({ isGone }) => isGone)) {
    const ownEnd = (commaAfter(item) ?? item.end - 1) + 1;
    const trailing = source.commentsAfter(ownEnd).at(-1);
    const end =
      trailing &&
      source.endsLine(trailing.end) &&
      !STANDS_ALONE.test(trailing.value) &&
      !(item.keepsTrailing && !isDirective(trailing))
        ? trailing.end
        : ownEnd;
    const start = startWithComments(source, item);
    const run = runs.at(-1);
    if (run && source.afterWhiteSpace(run.end) >= start) Object.assign(run, { end, last: item });
    else runs.push({ start, end, first: item, last: item });
  }
  const ranges = runs.flatMap((run) =>
    withSpace(source, run, hasCommas && run.first === items[0], run.last === items.at(-1)),
  );
  // A list that had no comma at its end does not gain one.
  const lastKept = items.findLast(({ isGone }) => !isGone);
  const comma = lastKept && commaAfter(items.at(-1)!) === undefined ? commaAfter(lastKept) : undefined;
  return comma === undefined ? ranges : [...ranges, { start: comma, end: comma + 1 }];
}

// Which comments and spaces stay when an item leaves a list.

const isImport = (node: Node | undefined): boolean =>
  node?.type === 'ImportDeclaration' ||
  (node?.type === 'VariableDeclaration' &&
    node.declarations.some(
      ({ init }) =>
        init?.type === 'CallExpression' &&
        init.callee.type === 'Identifier' &&
        init.callee.name === 'require',
    ));

export const wasDecided = ({ editor }: Printer, declaration: VariableDeclaration): boolean =>
  editor.originalOf(declaration).declarations.some((each) => editor.originalOf(each).init !== each.init);

/** A comment above an import may head the file or a group of imports. */
export function keeperFor(
  printer: Printer,
  parent: Place,
  olds: readonly Old[],
  index: number,
  successorsOf: Map<Node, Node[]>,
): ListItem['keeps'] {
  const { editor, source } = printer;
  const original = (node: Node | undefined): Node | undefined => node && editor.originalOf(node);
  if (parent.node.type !== 'Program' || !isImport(original(olds[index]))) return undefined;
  let headsOthers = index === 0;
  for (let next = index + 1; !headsOthers && isImport(original(olds[next])); next++) {
    if (source.afterLineEnd(olds[next - 1]!.end) !== olds[next]!.start) break;
    headsOthers = successorsOf.get(olds[next]!)!.length > 0;
  }
  return (comment: SourceComment) => headsOthers && !directsNext(comment);
}

/** Between JSX children, spaces within a line are content. Only a line that is left empty goes. */
export function childRemovals(printer: Printer, items: readonly ListItem[], olds: readonly Old[]): Range[] {
  const { source } = printer;
  return items.flatMap((item, index) => {
    if (!item.isGone || isBlankText(olds[index]!)) return [];
    const isAlone = source.startsLine(item.start) && source.endsLine(item.end);
    return isAlone ? removalsOf(source, [item], false) : [item];
  });
}

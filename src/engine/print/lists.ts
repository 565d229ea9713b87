// Lists whose items have changed: which old item each new one replaces, and the text between them.
import type { Node } from '@babel/types';
import { hasType } from '../../ast/node-types';
import { childKeys, fieldsOf, type Place } from '../../ast/place';
import { isBlankText } from '../../ast/syntax';
import { exchangeEdits, lostComments, writeCommentsAbove, writeMoved } from './moved';
import { takesSemicolon } from './parentheses';
import { Printer, type Edit, type Old } from './printer';
import { childRemovals, keeperFor, removalsOf, wasDecided, type ListItem } from './removals';
import { tokenAfter, type Range } from './source';

// The lists inside a replaced node, such as an `if`, from which the nodes that take its place may come.

/** An original list of statements, or of JSX children, and the text that contains it. */
interface Home extends Range {
  readonly key: string;
  readonly items: readonly Old[];
}

const itemsOf = (node: Node, key: string): Old[] =>
  (fieldsOf(node)[key] as (Old | null)[]).filter((item) => item !== null);

/** Outermost first. */
function homesIn(printer: Printer, root: Old): Home[] {
  const { editor, source } = printer;
  const homes: Home[] = [];
  const queue: Node[] = [root];
  for (const current of queue) {
    const node = editor.originalOf(current) as Old;
    if (node.type === 'BlockStatement')
      homes.push({ key: 'body', items: itemsOf(node, 'body'), start: node.start + 1, end: node.end - 1 });
    else if (node.type === 'JSXFragment')
      homes.push({
        key: 'children',
        items: itemsOf(node, 'children'),
        start: node.openingFragment.end!,
        end: node.closingFragment.start!,
      });
    else if (node.type === 'JSXElement' && node.closingElement)
      homes.push({
        key: 'children',
        items: itemsOf(node, 'children'),
        start: node.openingElement.end!,
        end: node.closingElement.start!,
      });
    else if (node.type === 'SwitchCase' && node.consequent.length > 0) {
      const end = source.commentsAfter(node.end).at(-1)?.end ?? node.end;
      homes.push({
        key: 'consequent',
        items: itemsOf(node, 'consequent'),
        start: source.tokenBefore(node.consequent[0]!.start!),
        end,
      });
    } else if (
      hasType(
        node,
        'IfStatement',
        'SwitchStatement',
        'DoWhileStatement',
        'JSXExpressionContainer',
        'LogicalExpression',
        'ConditionalExpression',
      )
    )
      queue.push(
        ...childKeys(editor.t, node)
          .flatMap((key) => fieldsOf(node)[key] ?? [])
          .filter((child) => child !== null),
      );
  }
  return homes;
}

const holdsStatements = (key: string): boolean => key === 'body' || key === 'consequent';

const hasCommas = (key: string): boolean =>
  !holdsStatements(key) && !/^(cases|children|attributes|types)$/.test(key);

export function listEdits(printer: Printer, place: Place, old: Node, key: string): Edit[] {
  const { node } = place;
  const [olds, nodes] = [itemsOf(old, key), itemsOf(node, key)];
  const edits = itemEdits(printer, place, key, olds, nodes);
  if (
    nodes.length > 0 ||
    olds.length === 0 ||
    !hasType(node, 'BlockStatement', 'ArrayExpression', 'ObjectExpression', 'TSEnumBody')
  )
    return edits;
  const inside = { start: node.start! + 1, end: node.end! - 1 };
  const { start, end } = trim(printer, inside, edits);
  return start >= end ? [inside] : edits;
}

/** The edits that turn the list `olds`, at `key` of `parent`, into `nodes`. */
function itemEdits(
  printer: Printer,
  parent: Place,
  key: string,
  olds: readonly Old[],
  nodes: readonly Node[],
): Edit[] {
  const { editor, out } = printer;
  const successorsOf = new Map<Node, Node[]>();
  for (const old of olds) successorsOf.set(old, []);
  const successorsFor = (node: Node): Node[] | undefined =>
    successorsOf.get(editor.predecessors.get(node)?.findLast((old) => successorsOf.has(old)) ?? node);
  const added = nodes.filter((node) => !successorsFor(node)?.push(node));
  const isInPlace = (old: Node): boolean =>
    successorsOf.get(old)!.length === 1 && successorsOf.get(old)![0] === old;
  const isUntouched = (old: Node | undefined): boolean => !old || (isInPlace(old) && !printer.isChanged(old));
  const rangeAt = (index: number): Range => itemRange(printer, olds[index]!, olds[index - 1], key);
  const edits: Edit[] = [];
  for (let index = 0; index < olds.length; index++) {
    const old = olds[index]!;
    if (isUntouched(old)) {
      const mayFuse = !isUntouched(olds[index + 1]) && holdsStatements(key) && editor.t.isStatement(old);
      if (!mayFuse || !takesSemicolon(old)) continue;
      const { end } = rangeAt(index);
      edits.push({ start: end, end, write: () => out.boundary('statement') });
      continue;
    }
    const successors = successorsOf.get(old)!;
    const place = { node: old, parent, key };
    const { start, end } = isInPlace(old) && !holdsStatements(key) ? old : rangeAt(index);
    if (isInPlace(old)) edits.push({ start, end, write: () => printer.writeInPlace(place) });
    else if (successors.length === 1 && hasCommas(key) && editor.t.isExpression(old))
      edits.push(...exchangeEdits(printer, place, successors[0]!));
    else if (successors.length > 0)
      edits.push(...lostComments(printer, old), {
        start,
        end,
        write: () => writeSuccessors(printer, place, successors),
      });
  }
  if (added.length > 0) edits.push(additionOf(printer, parent, key, added));
  const isGone = (old: Old): boolean => successorsOf.get(old)!.length === 0;
  if (!olds.some(isGone)) return edits;
  const items = olds.map((old, index): ListItem => ({
    ...(key === 'types' ? withBar(printer, rangeAt(index), index === 0) : rangeAt(index)),
    isGone: isGone(old),
    // A variable whose value a flag decided has been inlined, and what its comment says may still matter.
    keepsTrailing: old.type === 'VariableDeclaration' && wasDecided(printer, old),
    keeps: isGone(old) ? keeperFor(printer, parent, olds, index, successorsOf) : undefined,
  }));
  return edits.concat(
    key === 'children'
      ? childRemovals(printer, items, olds).map(({ start, end }) => ({ start, end, isInText: true }))
      : removalsOf(printer.source, items, hasCommas(key)),
  );
}

/** Writes `nodes`, which replace the node at `place`, on lines with the indentation `indent`. */
export function writeSuccessors(
  printer: Printer,
  place: Place,
  nodes: readonly Node[],
  indent = printer.source.indentAt(place.node.start!),
): void {
  const { editor, out, source } = printer;
  const { key, parent } = place;
  const old = place.node as Old;
  const homes = hasCommas(key) ? [] : homesIn(printer, old);
  const homeOf = (node: Node): Home | undefined =>
    homes.find(({ items }) => editor.lineageOf(node).some((other) => items.includes(other as Old)));
  const isOnOwnLine =
    source.startsLine(old.start - Number(source.code[old.start - 1] === ';')) ||
    indent !== source.indentAt(old.start);
  for (let index = 0; index < nodes.length;) {
    if (index > 0 && hasCommas(key)) out.write(',');
    // Between JSX children a space is content, and a line break beside text takes that text's own spaces away.
    const isBesideText =
      key === 'children' && [nodes[index - 1], nodes[index]].some((node) => node?.type === 'JSXText');
    if (index > 0 && !isBesideText) {
      if (isOnOwnLine) out.newLine(indent);
      else if (key !== 'children') out.write(' ');
    }
    const home = homeOf(nodes[index]!);
    const first = index++;
    while (home && index < nodes.length && homeOf(nodes[index]!) === home) index++;
    if (home?.key === 'body') writeCommentsAbove(printer, home.start - 1, old, indent);
    if (home) writeFrom(printer, home, parent!, nodes.slice(first, index), indent);
    else writeMoved(printer, { node: nodes[first]!, parent, key }, { old, indent });
  }
}

/** Writes what is left of a block, with the comments and empty lines between its statements. */
function writeFrom(
  printer: Printer,
  home: Home,
  parent: Place,
  nodes: readonly Node[],
  indent: string,
): void {
  const { out, source } = printer;
  const olds = home.items.filter((item) => !isBlankText(item));
  const edits = itemEdits(printer, parent, home.key, olds, nodes);
  const range = trim(printer, home, edits);
  const last = nodes.at(-1)!;
  const lastEnd =
    home.items.includes(last as Old) && home.key !== 'children'
      ? printer.rangeOf(last as Old).end
      : undefined;
  if (lastEnd !== undefined && takesSemicolon(last))
    edits.push({ start: lastEnd, end: lastEnd, write: () => out.boundary('statement') });
  const inside = edits.filter(({ start, end }) => start >= range.start && end <= range.end);
  out.moved(source.indentAt(olds[0]!.start), indent, () => printer.copyWith(range, inside));
  if (
    source
      .commentsBefore(range.end)
      .slice(-1)
      .some((comment) => source.isLineComment(comment))
  )
    out.boundary('line');
}

/** The range without the white space and the removed text at its two ends. */
function trim(printer: Printer, range: Range, edits: readonly Edit[]): Range {
  const { source } = printer;
  const removals = edits.filter(({ write }) => !write).sort((a, b) => a.start - b.start);
  let [start, end] = [source.afterWhiteSpace(range.start), source.beforeWhiteSpace(range.end)];
  for (const removal of removals)
    if (removal.start <= start && removal.end > start) start = source.afterWhiteSpace(removal.end);
  for (const removal of removals.reverse())
    if (removal.start < end && removal.end >= end) end = source.beforeWhiteSpace(removal.start);
  return { start, end };
}

/** In a file without semicolons, the one in `;[a, b] = pair` belongs to the statement that follows it. */
function itemRange(printer: Printer, old: Old, previous: Old | undefined, key: string): Range {
  if (!holdsStatements(key)) return printer.source.withParens(old);
  const { start, end } = printer.rangeOf(old);
  return {
    start: previous && previous.end === start && printer.rangeOf(previous).end < start ? start - 1 : start,
    end,
  };
}

/** A member of a union with the `|` before it. The first takes the one after it. */
const withBar = ({ source }: Printer, { start, end }: Range, isFirst: boolean): Range =>
  isFirst
    ? { start, end: tokenAfter(source.code, end) + 1 }
    : { start: source.beforeWhiteSpace(start) - 1, end };

/** A helper goes to the end of the file, or to the start of its function. */
function additionOf(printer: Printer, parent: Place, key: string, nodes: readonly Node[]): Edit {
  const { out, source } = printer;
  const { node: holder } = parent;
  const directive = holder.type === 'BlockStatement' ? holder.directives.at(-1) : undefined;
  const isProgram = holder.type === 'Program';
  const at = isProgram ? source.code.length : (directive?.end ?? holder.start! + 1);
  const write = (): void => {
    if (directive) out.boundary('statement');
    for (const node of nodes) {
      out.write(isProgram ? (out.isAtLineStart ? '' : source.eol) : ' ');
      printer.writeInPlace({ node, parent, key });
      if (isProgram) out.write(source.eol);
    }
  };
  return { start: at, end: at, write };
}

// A node that stays where it is: its text is copied, with an edit for each child that has changed.
import type { Node } from '@babel/types';
import { childKeys, fieldsOf, type Place } from '../tree/place';
import { isMisread, takesElse, takesSemicolon } from './brackets';
import { listEdits } from './lists';
import { exchangeEdits } from './moved';
import { writeGenerated } from './new-nodes';
import { Printer, type Edit, type Old, type Replaced } from './printer';
import { removalsOf } from './removals';
import { isOriginal, tokenAfter } from './source';
import { ownEditsOf, silentKeyOf } from './specifiers';

const withoutTrivia = (text: string): string => text.slice(tokenAfter(text, 0));

export function writeInPlace(
  printer: Printer,
  place: Place,
  hasBrackets = Boolean(place.node.extra?.parenthesized),
  replaced: Replaced = { old: undefined, indent: '' },
): void {
  const { out, editor } = printer;
  const { node, parent, key } = place;
  const { position } = out;
  if (!isOriginal(node)) writeGenerated(printer, place, replaced);
  else if (node.type === 'Identifier' && !node.typeAnnotation && printer.source.slice(node).includes(':'))
    out.write(node.name);
  else
    printer.copyWith(
      printer.rangeOf(node),
      printer.isChanged(node) || !parent ? editsOf(printer, place as Place<Old>) : [],
    );
  if (!parent) return;
  if (editor.t.isStatement(node)) {
    if (
      key === 'consequent' &&
      parent.node.type === 'IfStatement' &&
      parent.node.alternate &&
      takesElse(node)
    )
      out.enclose(position, '{ ', ' }');
    else if (takesSemicolon(node) && key !== 'init' && key !== 'left') out.boundary('statement');
  } else if (node.type === 'SwitchCase') {
    if (node.consequent.length > 0 && takesSemicolon(node.consequent.at(-1)!)) out.boundary('statement');
  } else if (!hasBrackets && editor.t.isExpression(node)) {
    let text: string | undefined;
    if (isMisread(place, () => (text ??= withoutTrivia(out.textFrom(position))))) out.enclose(position);
  }
}

function editsOf(printer: Printer, place: Place<Old>): Edit[] {
  const { editor, source, out } = printer;
  const { node } = place;
  const old = editor.originalOf<Node>(node);
  const own =
    node.type === 'Identifier' && (old as typeof node).name === node.name
      ? []
      : ownEditsOf(source, node, old);
  const edits: Edit[] = own.map(({ start, end, text }) => ({ start, end, write: () => out.write(text) }));
  // An import that lost its braces has nothing else to edit.
  if (node.type === 'ImportDeclaration' && own.some(({ start, end }) => start < end)) {
    const [first] = node.specifiers;
    return first
      ? [...edits, ...slotEdits(printer, { node: first, parent: place, key: 'specifiers' }, first)]
      : edits;
  }
  for (const key of childKeys(editor.t, node)) {
    const [before, now] = [fieldsOf(old)[key], fieldsOf(node)[key] as Node | null];
    if (Array.isArray(before)) for (const edit of listEdits(printer, place, old, key)) edits.push(edit);
    else if (before && key !== silentKeyOf(old))
      edits.push(...slotEdits(printer, { node: before, parent: place, key }, now));
  }
  return edits;
}

function slotEdits(printer: Printer, place: Place, now: Node | null): Edit[] {
  const { source } = printer;
  const old = place.node as Old;
  const parent = place.parent!.node;
  // A statement's neighbours may have changed, even where it has not.
  if (now === old) {
    const isDue = printer.isChanged(old) || (place.key === 'consequent' && parent.type === 'IfStatement');
    return isDue ? [{ ...printer.rangeOf(old), write: () => printer.writeInPlace(place) }] : [];
  }
  if (now) return exchangeEdits(printer, place, now);
  if (place.key !== 'alternate') return [old];
  const keyword = source.tokenBefore(old.start) - 'else'.length;
  const { end } = printer.rangeOf(old);
  const [removal] = removalsOf(source, [{ start: keyword, end, isGone: true }], false);
  // The line break after the `else` part is outside this statement, so the one before it goes.
  const start = source.startsLine(keyword)
    ? source.beforeWhiteSpace(removal!.start)
    : source.beforeSpaces(keyword);
  const endsInComment = source.commentsBefore(start).some((comment) => source.isLineComment(comment));
  return [{ start, end, write: () => void (endsInComment && printer.out.boundary('line')) }];
}

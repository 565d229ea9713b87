// A node that stays where it is: its text is copied, with an edit for each child that has changed.
import type * as T from '@babel/types';
import type { Node } from '@babel/types';
import { childKeys, fieldsOf, type Place } from '../../ast/place';
import { listEdits } from './lists';
import { exchangeEdits } from './moved';
import { writeGenerated } from './new-nodes';
import { isMisread, takesElse, takesSemicolon } from './parentheses';
import { Printer, type Edit, type Old, type Replaced } from './printer';
import { removalsOf } from './removals';
import { isOriginal, tokenAfter, type Range, type SourceText } from './source';

const withoutTrivia = (text: string): string => text.slice(tokenAfter(text, 0));

export function writeInPlace(
  printer: Printer,
  place: Place,
  hasParens = Boolean(place.node.extra?.parenthesized),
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
  } else if (!hasParens && editor.t.isExpression(node)) {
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
  // The line break after the `else` part is outside this statement, so the one before it is removed.
  const start = source.startsLine(keyword)
    ? source.beforeWhiteSpace(removal!.start)
    : source.beforeSpaces(keyword);
  const endsInComment = source.commentsBefore(start).some((comment) => source.isLineComment(comment));
  const write = (): void => {
    if (endsInComment) printer.out.boundary('line');
  };
  return [{ start, end, write }];
}

// The edits that do not simply exchange one child node for another: names, shorthands, and the braces of an import.

interface TextEdit extends Range {
  readonly text: string;
}

const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

/** The child that has no text of its own, as the key of `{ a }` has none. */
function silentKeyOf(old: T.Node): string | undefined {
  if (old.type === 'ObjectProperty') return old.shorthand ? 'key' : undefined;
  if (old.type === 'ImportSpecifier') return old.imported.start === old.local.start ? 'imported' : undefined;
  return old.type === 'ExportSpecifier' && old.exported.start === old.local.start ? 'exported' : undefined;
}

function importEdits(source: SourceText, node: T.ImportDeclaration, old: T.ImportDeclaration): TextEdit[] {
  const { code } = source;
  const keywordEnd = node.start! + 'import'.length;
  const start = tokenAfter(code, keywordEnd);
  if (node.specifiers.length === 0) return [{ start, end: node.source.start!, text: '' }];
  if (node.importKind !== old.importKind)
    return [insertion(start, start === keywordEnd ? ' type ' : 'type ')];
  const isNamed = ({ type }: T.Node): boolean => type === 'ImportSpecifier';
  if (!old.specifiers.some(isNamed) || node.specifiers.some(isNamed)) return [];
  const from = source.tokenBefore(node.source.start!) - 'from'.length;
  return [{ start: node.specifiers[0]!.end!, end: from, text: ' ' }];
}

/** `old` is a copy of `node` from before its changes. */
function ownEditsOf(source: SourceText, node: T.Node & Range, old: T.Node): TextEdit[] {
  const { start, end } = node;
  const isShort = silentKeyOf(old) !== undefined;
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier': {
      const name = /^(@[^]*\s)?([^\s?:!/]+)/.exec(source.slice(node))!;
      return [{ start: start + (name[1]?.length ?? 0), end: start + name[0].length, text: node.name }];
    }
    case 'ObjectProperty': {
      if (!isShort || node.shorthand) return [];
      const key = source.slice(node.key as Range);
      // Without the shorthand, `__proto__` would set the prototype.
      return [insertion(start, key === '__proto__' ? '["__proto__"]: ' : `${key}: `)];
    }
    case 'ImportSpecifier': {
      const imported = node.imported as T.Identifier & Range;
      const keyword =
        node.importKind === (old as T.ImportSpecifier).importKind
          ? []
          : [{ start, end: imported.start, text: '' }];
      return isShort && imported.name !== node.local.name
        ? [...keyword, insertion(imported.start, `${imported.name} as `)]
        : keyword;
    }
    case 'ExportSpecifier': {
      const { name } = node.exported as T.Identifier;
      return isShort && name !== node.local.name ? [insertion(end, ` as ${name}`)] : [];
    }
    case 'ImportDeclaration':
      return importEdits(source, node, old as T.ImportDeclaration);
    default:
      return [];
  }
}

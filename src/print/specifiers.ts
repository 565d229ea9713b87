// The edits that do not simply exchange one child node for another: names, shorthands, and the braces of an import.
import type * as T from '@babel/types';
import { tokenAfter, type Range, type SourceText } from './source';

export interface TextEdit extends Range {
  readonly text: string;
}

const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

/** The child that has no text of its own, as the key of `{ a }` has none. */
export function silentKeyOf(old: T.Node): string | undefined {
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
export function ownEditsOf(source: SourceText, node: T.Node & Range, old: T.Node): TextEdit[] {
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
      // Spelt out, `__proto__` would set the prototype.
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

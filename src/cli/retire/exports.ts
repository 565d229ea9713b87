// An export's way through the project's barrels, and its removal once nothing imports it.
import type * as T from '@babel/types';
import type { Place } from '../../ast/place';
import { identifierName } from '../../ast/syntax';
import { wordTest } from '../../compile/mentions';
import type { Binding } from '../../engine/analysis/bindings';
import { isPure } from '../../engine/analysis/effects';
import { readExports } from '../../engine/modules/exports';
import { removeParts } from '../../prune/unused';
import { SCRIPT } from '../../util/filenames';
import { isEntry } from '../project/entries';
import type { SourceFile, Version } from '../project/source-file';
import type { Script } from './script';
import type { Users } from './users';

export interface Link {
  readonly source: SourceFile;
  readonly name: string;
}

export interface Reach {
  /** The export itself, and each barrel's name for it. */
  readonly links: readonly Link[];
  /** Every file that imports one of those modules. */
  readonly importers: ReadonlySet<SourceFile>;
  /** The files that still need the export, or may. An entry of a package does. */
  readonly users: readonly SourceFile[];
}

export function reachOf(all: Users, start: Link, version: Version): Reach {
  const links = [start];
  const importers = new Set<SourceFile>();
  const users: SourceFile[] = [];
  for (const link of links) {
    const { name } = link;
    if (isEntry(link.source.file)) users.push(link.source);
    const containsName = name === 'default' ? () => true : wordTest([name]);
    for (const user of all.of(link.source.file, version)) {
      const { source } = user;
      const parsed = 'parsed' in user && SCRIPT.test(source.file) ? user.parsed : undefined;
      const isUsed = parsed
        ? parsed.reads.has(name) ||
          parsed.reads.has('*') ||
          (parsed.isOpaque && containsName(source[version]))
        : // A computed import may read every export without naming one.
          SCRIPT.test(source.file) || containsName(source[version]);
      importers.add(source);
      if (isUsed) users.push(source);
      for (const [own, as] of parsed?.reexports ?? []) {
        const next = own === name ? as : own === '*' && name !== 'default' ? name : undefined;
        if (next && !links.some((other) => other.source === source && other.name === next))
          links.push({ source, name: next });
      }
    }
  }
  return { links, importers, users };
}

/** The place to take out for a declaration that has `export` before it. */
function declarationOf({ references }: Script, { id }: Binding): Place | undefined {
  const part = id.parent;
  if (part.node.type !== 'VariableDeclarator')
    return part.node.type === 'FunctionDeclaration' ? part.parent : undefined;
  if (part.node.init && !isPure(references, part.node.init)) return undefined;
  return (part.parent!.node as T.VariableDeclaration).declarations.length > 1 ? part : part.parent!.parent;
}

/** Removes the export `name` from a script. Returns false, and changes nothing, if the script still needs it. */
export function removeExport(script: Script, name: string): boolean {
  const { editor, references } = script;
  const root: Place = { node: editor.program, parent: undefined, key: 'program' };
  const places = editor.program.body.flatMap((node): Place[] => {
    const statement = { node, parent: root, key: 'body' };
    const specifiers = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
    const specifier = specifiers.find(({ exported }) => identifierName(exported) === name);
    return !specifier
      ? []
      : specifiers.length === 1
        ? [statement]
        : [{ node: specifier, parent: statement, key: 'specifiers' }];
  });
  const value = readExports(references.scan, references.origins).named.get(name);
  const ofDefault = editor.program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  if (places.length === 0 && value) {
    const place =
      'binding' in value
        ? value.binding.references.length === 0 && declarationOf(script, value.binding)
        : name === 'default' &&
          ofDefault &&
          isPure(references, ofDefault.declaration) && { node: ofDefault, parent: root, key: 'body' };
    if (!place) return false;
    places.push(place);
  }
  if (places.length === 0) return true;
  removeParts(editor, places, () => false);
  script.cleanUp();
  return true;
}

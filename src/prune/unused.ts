// Removes the declarations that only removed code used, cycles included. What was unused before stays.
import type * as T from '@babel/types';
import type { Editor } from '../ast/editor';
import { isObjectPart } from '../ast/node-types';
import { closest, walk, type Place } from '../ast/place';
import { hasModuleSyntax } from '../ast/syntax';
import type { Binding } from '../engine/analysis/bindings';
import type { References } from '../engine/references';
import { append } from '../util/collections';
import { removableParts } from './removable';

export interface Sweep {
  /** Whether a binding has lost a use. */
  readonly isSuspect: (binding: Binding) => boolean;
  readonly mayRemove: (binding: Binding) => boolean;
  /** Whether a module must still be loaded. */
  readonly keeps: (module: string) => boolean;
}

/**
 * The bindings that lost a use and could be removed, and those that they use in turn. Each has the nodes that would go
 * with it.
 */
function findCandidates(editor: Editor, references: References, sweep: Sweep): Map<Binding, Place[]> {
  const candidates = new Map<Binding, Place[]>();
  const queue = new Set(references.scan.bindings.filter(sweep.isSuspect));
  for (const binding of queue) {
    const parts = sweep.mayRemove(binding) && removableParts(references, binding, sweep.keeps);
    if (!parts) continue;
    candidates.set(binding, parts);
    for (const part of parts) {
      walk(editor.t, ownerOf(part).node, (node) => {
        const used = references.scan.references.get(node)?.binding;
        if (used && !closest(used.id, (place) => place.node === part.node)) queue.add(used);
      });
    }
  }
  return candidates;
}

/** The names in a pattern share their declarator's initialiser. */
const ownerOf = (part: Place): Place => closest(part, ({ node }) => !isObjectPart(node))!;

/** Of the candidates, those that no code which stays can reach. */
function findUnused(candidates: Map<Binding, Place[]>): Binding[] {
  const owners = new Map<T.Node, Binding[]>();
  for (const [binding, parts] of candidates)
    for (const part of parts) append(owners, ownerOf(part).node, binding);
  const usedBy = new Map<Binding, Binding[]>();
  const live = new Set<Binding>();
  for (const binding of candidates.keys()) {
    for (const { place } of binding.references) {
      const owner = closest(place, ({ node }) => owners.has(node));
      const users = owner && owners.get(owner.node)!;
      if (!users || users.length < countNames(owner.node)) live.add(binding);
      else for (const user of users) append(usedBy, user, binding);
    }
  }
  for (const binding of live) for (const used of usedBy.get(binding) ?? []) live.add(used);
  return [...candidates.keys()].filter((binding) => !live.has(binding));
}

function countNames(node: T.Node): number {
  if (node.type === 'VariableDeclarator') return countNames(node.id);
  if (node.type === 'ObjectProperty') return countNames(node.value);
  return node.type === 'ObjectPattern' ? node.properties.reduce((sum, item) => sum + countNames(item), 0) : 1;
}

/** Whether removing its last part has left a declaration with nothing to declare. */
function isEmptied(node: T.Node, keeps: Sweep['keeps']): boolean {
  const isEmptyPattern = (pattern: T.Node): boolean =>
    pattern.type === 'ObjectPattern' && pattern.properties.length === 0;
  switch (node.type) {
    case 'ImportDeclaration':
      return node.specifiers.length === 0 && (node.importKind === 'type' || !keeps(node.source.value));
    case 'VariableDeclaration':
      return node.declarations.length === 0;
    case 'VariableDeclarator':
      return isEmptyPattern(node.id);
    default:
      return node.type === 'ObjectProperty' && isEmptyPattern(node.value);
  }
}

/** Whether an import is left with types alone. Written as `import { type T }`, it would still load its module. */
const hasOnlyTypes = ({ specifiers }: T.ImportDeclaration): boolean =>
  specifiers.length > 0 &&
  specifiers.every((item) => item.type === 'ImportSpecifier' && item.importKind === 'type');

/** Takes out the nodes at `parts`, and each declaration that is left with nothing to declare. */
export function removeParts(editor: Editor, parts: readonly Place[], keeps: Sweep['keeps']): void {
  const { t, program } = editor;
  const nodes = new Set(parts.map(({ node }) => node));
  const wasModule = hasModuleSyntax(program);
  editor.rewriteAt(parts, (place) => {
    const { node } = place;
    if (node.type === 'ImportDeclaration' && hasOnlyTypes(node) && !keeps(node.source.value)) {
      editor.amend(place as Place<T.ImportDeclaration>, { importKind: 'type' });
      for (const item of node.specifiers as T.ImportSpecifier[])
        editor.amend({ node: item, parent: place, key: 'specifiers' }, { importKind: 'value' });
    }
    return nodes.has(node) || isEmptied(node, keeps) ? [] : undefined;
  });
  if (wasModule && !hasModuleSyntax(program)) editor.declare(program, t.exportNamedDeclaration());
}

/** `references` is a scan of the AST as it is now. Returns whether anything went. */
export function removeUnused(editor: Editor, references: References, sweep: Sweep): boolean {
  const candidates = findCandidates(editor, references, sweep);
  const unused = findUnused(candidates);
  for (const { id } of unused) editor.undeclared.add(id.node);
  removeParts(
    editor,
    unused.flatMap((binding) => candidates.get(binding)!),
    sweep.keeps,
  );
  return unused.length > 0;
}

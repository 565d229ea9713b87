// Removes the declarations that only removed code used, cycles included. What was unused before stays.
import type * as T from '@babel/types';
import type { References } from '../references';
import type { Binding, Place } from '../analysis/bindings';
import type { Editor } from '../tree/editor';
import { closest, walk } from '../tree/site';
import { hasModuleSyntax } from '../tree/syntax';
import { removablePart } from './removable';

export interface Sweep {
  /** Whether a binding has lost a use. */
  readonly isSuspect: (binding: Binding) => boolean;
  readonly mayRemove: (binding: Binding) => boolean;
  /** Whether a module must still be loaded. */
  readonly keeps: (module: string) => boolean;
}

/** The suspects that could go, and all that they in turn use, each with its declaration. */
function findCandidates(editor: Editor, references: References, sweep: Sweep): Map<Binding, Place> {
  const candidates = new Map<Binding, Place>();
  const queue = new Set(references.scan.bindings.filter(sweep.isSuspect));
  for (const binding of queue) {
    const part = sweep.mayRemove(binding) && removablePart(references, binding, sweep.keeps);
    if (!part) continue;
    candidates.set(binding, part);
    walk(editor.t, ownerOf(part).node, (node) => {
      const used = references.scan.references.get(node)?.binding;
      if (used && !closest<Place>(used.id, (place) => place === part)) queue.add(used);
    });
  }
  return candidates;
}

/** The names in a pattern share their declarator's initialiser. */
const ownerOf = (part: Place): Place => closest(part, ({ node }) => !node.type.startsWith('Object'))!;

/** Of the candidates, those that no code which stays can reach. */
function findUnused(candidates: Map<Binding, Place>): Binding[] {
  const owners = new Map<T.Node, Binding[]>();
  for (const [binding, part] of candidates) {
    const { node } = ownerOf(part);
    owners.set(node, [...(owners.get(node) ?? []), binding]);
  }
  const usedBy = new Map<Binding, Binding[]>([...candidates.keys()].map((binding) => [binding, []]));
  const live = new Set<Binding>();
  for (const binding of candidates.keys()) {
    for (const { place } of binding.references) {
      const owner = closest<Place>(place, ({ node }) => owners.has(node));
      const users = owner && owners.get(owner.node)!;
      if (!users || users.length < namesIn(owner.node)) live.add(binding);
      else for (const user of users) usedBy.get(user)!.push(binding);
    }
  }
  for (const binding of live) for (const used of usedBy.get(binding)!) live.add(used);
  return [...candidates.keys()].filter((binding) => !live.has(binding));
}

function namesIn(node: T.Node): number {
  if (node.type === 'VariableDeclarator') return namesIn(node.id);
  if (node.type === 'ObjectProperty') return namesIn(node.value);
  return node.type === 'ObjectPattern' ? node.properties.reduce((sum, item) => sum + namesIn(item), 0) : 1;
}

/** Whether removing its last part has left a declaration with nothing to declare. */
function isEmptied(node: T.Node, keeps: Sweep['keeps']): boolean {
  const isEmptyPattern = (pattern: T.Node): boolean =>
    pattern.type === 'ObjectPattern' && pattern.properties.length === 0;
  switch (node.type) {
    case 'ImportDeclaration':
      return node.specifiers.length === 0 && !keeps(node.source.value);
    case 'VariableDeclaration':
      return node.declarations.length === 0;
    case 'VariableDeclarator':
      return isEmptyPattern(node.id);
    default:
      return node.type === 'ObjectProperty' && isEmptyPattern(node.value);
  }
}

/** `references` is a scan of the tree as it now stands. */
export function removeUnused(editor: Editor, references: References, sweep: Sweep): void {
  const { t, program } = editor;
  const candidates = findCandidates(editor, references, sweep);
  const unused = findUnused(candidates);
  const parts = unused.map((binding) => candidates.get(binding)!);
  const nodes = new Set(parts.map(({ node }) => node));
  for (const { id } of unused) editor.undeclared.add(id.node);

  const wasModule = hasModuleSyntax(program);
  editor.rewriteAt(parts, ({ node }) => (nodes.has(node) || isEmptied(node, sweep.keeps) ? [] : undefined));
  if (wasModule && !hasModuleSyntax(program)) editor.declare(program, t.exportNamedDeclaration());
}

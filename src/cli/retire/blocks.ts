// `prune` keeps the braces of a branch that declares names. They can go where those names clash with nothing.
import type { BlockStatement, Node } from '@babel/types';
import { lookUp, scopeOf, type Scan, type Scope } from '../../engine/analysis/bindings';
import { isInList } from '../../prune/branches';
import { isLexical } from '../../prune/dead-declarations';
import type { Editor } from '../../ast/editor';
import { hasModuleSyntax } from '../../ast/syntax';

/** Returns whether any braces went. `scan` is of the tree as it stands, so blocks within blocks take a call each. */
export function openBlocks(editor: Editor, scan: Scan): boolean {
  const scopes = new Map<Node, Scope>();
  for (const { id, scope } of scan.bindings) {
    let place = id.parent;
    while (place?.parent && scopeOf(place.parent) === scopeOf(place)) place = place.parent;
    if (place?.parent && scopeOf(place) === scope) scopes.set(place.parent.node, scope);
  }
  const taken = new Map<Scope | undefined, Set<string>>();
  const isPage = !hasModuleSyntax(scan.program) && !scan.globals.has('require');

  function mayOpen(block: BlockStatement, parent: Node): boolean {
    const scope = scopes.get(block);
    if (!scope?.bindings) return !block.body.some((statement) => isLexical(editor.t, statement));
    // All the cases of a switch share one scope, and so do the scripts of a page.
    if (
      taken.has(scope) ||
      /^(SwitchCase|TSModuleBlock)$/.test(parent.type) ||
      (parent.type === 'Program' && isPage)
    )
      return false;
    const names = taken.get(scope.parent) ?? new Set<string>();
    const isFree = [...scope.bindings].every(
      ([name, { id, kind, isVolatile, isLookedUp }]) =>
        kind !== 'other' &&
        !isVolatile &&
        !isLookedUp &&
        !names.has(name) &&
        !lookUp(scope.parent, name) &&
        !scan.globals.has(id.node.name),
    );
    if (isFree) taken.set(scope.parent, new Set([...names, ...scope.bindings.keys()]));
    return isFree;
  }

  let hasOpened = false;
  editor.rewrite(
    (node) => editor.changed.has(node) || editor.added.has(node) || editor.removed.has(node),
    (place) => {
      const { node, parent } = place;
      if (
        node.type !== 'BlockStatement' ||
        !editor.added.has(node) ||
        !isInList(place) ||
        !mayOpen(node, parent.node)
      )
        return undefined;
      hasOpened = true;
      return [...node.body];
    },
  );
  return hasOpened;
}

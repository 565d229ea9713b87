// `prune` keeps the braces of a branch that declares names. They can go where those names clash with nothing.
import type { BlockStatement, Node } from '@babel/types';
import type { Editor } from '../../ast/editor';
import { hasType } from '../../ast/node-types';
import { closest, type Place } from '../../ast/place';
import { hasModuleSyntax } from '../../ast/syntax';
import { lookUp, scopeOf, type Scan, type Scope } from '../../engine/analysis/bindings';
import { lookUpType } from '../../engine/analysis/scan/link';
import { isJestStatement } from '../../engine/plan/mocks';
import { isInList } from '../../prune/branches';
import { isLexical } from '../../prune/dead-declarations';

/** Returns whether any braces went. `scan` is of the tree as it stands, so blocks within blocks take a call each. */
export function openBlocks(editor: Editor, scan: Scan): boolean {
  const scopes = new Map<Node, Scope>();
  for (const { id, scope } of scan.bindings) {
    // A loop has a scope of its own, so only a declaration that stands right in a block shows the block's.
    const statement = closest<Place>(id, ({ parent }) => parent?.node.type === 'BlockStatement');
    if (statement && isLexical(editor.t, statement.node) && scopeOf(statement) === scope)
      scopes.set(statement.parent!.node, scope);
  }
  const taken = new Map<Scope | undefined, Set<string>>();
  const isPage = !hasModuleSyntax(scan.program) && !scan.globals.has('require');

  function mayOpen(block: BlockStatement, parent: Node): boolean {
    const scope = scopes.get(block);
    if (block.body.some(isJestStatement)) return false;
    if (!scope?.bindings) return !block.body.some((statement) => isLexical(editor.t, statement));
    // All the cases of a switch share one scope, and so do the scripts of a page. `eval` may look for any name.
    if (
      taken.has(scope) ||
      scan.globals.has('eval') ||
      hasType(parent, 'SwitchCase', 'TSModuleBlock') ||
      (parent.type === 'Program' && isPage)
    )
      return false;
    const names = taken.get(scope.parent) ?? new Set<string>();
    const bindings = [...scope.bindings.values()];
    const own = bindings.map(({ id }) => id.node.name);
    // A class or an import may name a type, so a type's name and a value's count as one.
    const isTaken = (name: string): boolean =>
      names.has(name) ||
      scan.globals.has(name) ||
      !!(lookUp(scope.parent, name) ?? lookUpType(scope.parent, name));
    const isFree =
      !own.some(isTaken) &&
      bindings.every(({ kind, isVolatile, isLookedUp }) => kind !== 'other' && !isVolatile && !isLookedUp);
    if (isFree) taken.set(scope.parent, new Set([...names, ...own]));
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

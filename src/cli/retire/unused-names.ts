// The variables that lost their last use, but whose declaration `prune` must keep for what it runs.
import type * as T from '@babel/types';
import type { Editor } from '../../ast/editor';
import { closest, type Place } from '../../ast/place';
import { isCall, isMember, unwrap } from '../../ast/syntax';
import { findInitialiser, findRead, type Binding } from '../../engine/analysis/bindings';
import { extractSideEffects, isPure } from '../../engine/analysis/effects';
import type { References } from '../../engine/references';
import { isInList } from '../../prune/branches';
import { memoisedBy } from '../../prune/react';
import { hasRest } from '../../prune/removable';
import { removeParts, type Sweep } from '../../prune/unused';

export const unusedIn = ({ scan }: References, sweep: Sweep): Binding[] =>
  scan.bindings.filter(
    (binding) =>
      !binding.escapes &&
      binding.references.every(({ role }) => role === 'write') &&
      sweep.isSuspect(binding) &&
      sweep.mayRemove(binding),
  );

/** The calls in a value that must still run, if nothing else in it must. */
function callsToKeep(references: References, value: T.Expression): T.Expression[] | undefined {
  const calls = extractSideEffects(references, value).map((effect): T.Expression[] | undefined => {
    const node = unwrap(effect);
    if (isCall(node.type === 'AwaitExpression' ? node.argument : node)) return [effect];
    const parts =
      node.type === 'BinaryExpression'
        ? [node.left, node.right]
        : isMember(node) && !node.computed && isCall(unwrap(node.object))
          ? [node.object]
          : [];
    const inner = parts.map((part) => callsToKeep(references, part as T.Expression));
    return parts.length > 0 && inner.every((each) => each !== undefined) ? inner.flat() : undefined;
  });
  return calls.every((each) => each !== undefined) ? calls.flat() : undefined;
}

/** `const [value, setValue] = useState()` loses the names that nothing uses. Returns whether any went. */
export function dropUnusedElements(editor: Editor, references: References, sweep: Sweep): boolean {
  const ids = unusedIn(references, sweep)
    .filter(
      ({ id, references: uses }) =>
        id.parent.node.type === 'ArrayPattern' && id.parent.key === 'id' && uses.length === 0,
    )
    .map(({ id }) => id);
  const gone = new Set<T.Node | null>(ids.map(({ node }) => node));
  let isChanged = false;
  editor.rewriteAt(ids, ({ node }) => {
    if (node.type !== 'ArrayPattern' || node.typeAnnotation) return undefined;
    const elements = node.elements.map((item) => (gone.has(item) ? null : item));
    if (!node.elements.some((item) => gone.has(item)) || !elements.some(Boolean)) return undefined;
    isChanged = true;
    return editor.t.arrayPattern(elements.slice(0, elements.findLastIndex(Boolean) + 1));
  });
  return isChanged;
}

/**
 * `const { a, b } = props` loses `b`, and `const data = useQuery()` becomes `useQuery()`. Returns the calls that are
 * now statements, or undefined if nothing changed.
 */
export function dropUnusedNames(
  editor: Editor,
  references: References,
  sweep: Sweep,
  getters: ReadonlySet<string>,
): T.Node[] | undefined {
  const byDeclarator = new Map<Place, Place[]>();
  for (const binding of unusedIn(references, sweep)) {
    const initialiser = binding.kind === 'other' ? undefined : findInitialiser(binding, true);
    if (!initialiser || initialiser.keys.length > 1 || initialiser.keys.some((key) => getters.has(key)))
      continue;
    const { declarator } = initialiser;
    const holder = binding.id.parent;
    const part = holder.node.type === 'AssignmentPattern' ? holder.parent! : holder;
    const isKeptImport = sweep.keeps(references.origins.ofBinding(binding)?.module ?? '');
    if (
      isKeptImport ||
      hasRest(part.parent!.node) ||
      (holder.node.type === 'AssignmentPattern' && !isPure(references, holder.node.right))
    )
      continue;
    byDeclarator.set(declarator, [...(byDeclarator.get(declarator) ?? []), part]);
  }

  const parts: Place[] = [];
  const calls = new Map<T.Node, T.Expression[]>();
  const statements: Place[] = [];
  for (const [declarator, unused] of byDeclarator) {
    const { id, init } = declarator.node as T.VariableDeclarator;
    const isWhole = id.type !== 'ObjectPattern' || id.properties.length === unused.length;
    const statement = declarator.parent!;
    const isAlone =
      (statement.node as T.VariableDeclaration).declarations.length === 1 && isInList(statement);
    const effects = isAlone ? callsToKeep(references, init!) : undefined;
    if (!isWhole || isPure(references, init!)) parts.push(...unused);
    else if (effects) {
      statements.push(statement);
      calls.set(statement.node, effects);
    }
  }
  // The calls move first: taking out a part would also take out any pattern that is left empty.
  editor.rewriteAt(statements, ({ node }) =>
    calls.get(node)?.map((call) => editor.t.expressionStatement(call)),
  );
  if (statements.length === 0) removeParts(editor, parts, sweep.keeps);
  return parts.length + statements.length > 0 ? [...calls.values()].flat() : undefined;
}

/** A dependency of `useMemo` or `useCallback` goes once the function no longer reads it. Returns whether any went. */
export function dropUnusedDependencies(editor: Editor, before: References, references: References): boolean {
  const unused = references.scan.calls.flatMap((call): Place[] => {
    const fn = editor.changed.has(call.node) ? memoisedBy(references, call.node)?.fn : undefined;
    const list = call.node.arguments[1];
    if (!fn || list?.type !== 'ArrayExpression') return [];
    const isRead = (binding: Binding | undefined): boolean =>
      binding?.references.some(({ place }) => closest(place, ({ node }) => node === fn)) ?? false;
    const parent = { node: list, parent: call, key: 'arguments' };
    return list.elements.flatMap((node) => {
      let root: T.Node | null = node;
      while (root && isMember(root)) root = root.object;
      const binding = root && findRead(references.scan, root)?.binding;
      const goes = binding && !isRead(binding) && isRead(before.bindingDeclaredBy(binding.id.node));
      return node && goes ? { node, parent, key: 'elements' } : [];
    });
  });
  if (unused.length > 0) removeParts(editor, unused, () => true);
  return unused.length > 0;
}

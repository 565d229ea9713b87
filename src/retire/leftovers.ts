// The variables that lost their last use, but whose declaration `prune` must keep for what it runs.
import type * as T from '@babel/types';
import { initialiserOf, type Binding, type Place } from '../analysis/bindings';
import { isPure } from '../analysis/effects';
import { isInList } from '../prune/branches';
import { hasRest } from '../prune/removable';
import { removeParts, type Sweep } from '../prune/unused';
import type { References } from '../references';
import type { Editor } from '../tree/editor';
import { isCall, unwrap } from '../tree/syntax';

export const unusedIn = ({ scan }: References, sweep: Sweep): Binding[] =>
  scan.bindings.filter(
    (binding) =>
      !binding.escapes &&
      binding.references.every(({ role }) => role === 'write') &&
      sweep.isSuspect(binding) &&
      sweep.mayRemove(binding),
  );

/** The statement that has this declarator alone, where a call gives its value. */
function callStatementOf({ node, parent }: Place): Place | undefined {
  const init = unwrap((node as T.VariableDeclarator).init!);
  const isCalled = isCall(init.type === 'AwaitExpression' ? init.argument : init);
  return isCalled && (parent!.node as T.VariableDeclaration).declarations.length === 1 && isInList(parent!)
    ? parent
    : undefined;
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
    const initialiser = binding.kind === 'other' ? undefined : initialiserOf(binding, true);
    if (!initialiser || initialiser.keys.length > 1 || initialiser.keys.some((key) => getters.has(key)))
      continue;
    const { declarator } = initialiser;
    const holder = binding.id.parent!;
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
  const calls = new Map<T.Node, T.Expression>();
  const statements: Place[] = [];
  for (const [declarator, unused] of byDeclarator) {
    const { id, init } = declarator.node as T.VariableDeclarator;
    const isWhole = id.type !== 'ObjectPattern' || id.properties.length === unused.length;
    const statement = callStatementOf(declarator);
    if (!isWhole || isPure(references, init!)) parts.push(...unused);
    else if (statement) calls.set(statements[statements.push(statement) - 1]!.node, init!);
  }
  // The calls move first: taking out a part would also take out any pattern that is left empty.
  editor.rewriteAt(
    statements,
    ({ node }) => calls.get(node) && editor.t.expressionStatement(calls.get(node)!),
  );
  if (statements.length === 0) removeParts(editor, parts, sweep.keeps);
  return parts.length + statements.length > 0 ? [...calls.values()] : undefined;
}

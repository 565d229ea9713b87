// Carries what a declaration is known to hold, as in `const fresh = false`, to each read that runs after it.
import type * as T from '@babel/types';
import type { Reference } from '../analysis/bindings';
import { mutationsOf } from '../analysis/mutations';
import { isInitialisedAt } from '../analysis/timing';
import { withoutMutated, withoutSafeCalls, type Shape } from '../plan/facts';
import { keyOf } from '../tree/syntax';
import { Facts } from './facts';
import { shapeOf } from './shapes';
import { derivedFunctionOf, readsDerived } from './svelte';

export function followDeclaration(
  facts: Facts,
  declaration: T.VariableDeclarator | T.FunctionDeclaration,
): void {
  const value = declaration.type === 'FunctionDeclaration' ? declaration : declaration.init;
  if (value && declaration.id) carry(facts, declaration.id, shapeOf(facts, value), value);
}

/** `value` is the expression that the whole of `target` takes, where there is one. */
function carry(facts: Facts, target: T.Node, shape: Shape | undefined, value?: T.Node): void {
  if (!shape) return;
  if (target.type === 'ObjectPattern') {
    // What a pattern takes from a table, other code may reach through the table.
    for (const item of target.properties)
      if (item.type === 'ObjectProperty') carry(facts, item.value, shape.members?.get(keyOf(item) ?? '\0'));
    return;
  }
  if (target.type === 'AssignmentPattern') {
    const isGiven = shape.fact && (shape.fact.truthy || shape.fact.known?.value !== undefined);
    return isGiven ? carry(facts, target.left, shape) : undefined;
  }
  const { references } = facts;
  const binding = target.type === 'Identifier' && references.bindingDeclaredBy(target);
  if (!binding || binding.reassigned) return;
  // Svelte lets code set a derived value, with `$.set(d, …)`.
  const isSettable = ({ place }: Reference): boolean => !readsDerived(references, place.parent!.node);
  if (
    value &&
    derivedFunctionOf(references, value) &&
    (binding.escapes || binding.references.some(isSettable))
  )
    return;
  const mutations = shape.members ? withoutSafeCalls(shape, mutationsOf(references.scan, [binding.id])) : [];
  // Each importer answers for its own uses.
  facts.variables.set(
    binding,
    withoutMutated(
      shape,
      mutations.filter(({ kind }) => kind !== 'export'),
    ),
  );
  const held = withoutMutated(shape, mutations);
  for (const { role, place } of binding.references)
    if (role === 'read' && isInitialisedAt(binding, place)) facts.learn(place, held);
}

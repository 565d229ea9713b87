// Carries what a declaration is known to hold, as in `const fresh = false`, to each read that runs after it.
import type * as T from '@babel/types';
import type { Binding, Place, Reference, Scan } from '../analysis/bindings';
import { frozenObject, isConstAssertion, listsObject } from '../analysis/constants';
import { isExport, isInitialisedAt } from '../analysis/timing';
import type { Shape } from '../plan/facts';
import { isCallee, isTested, isWriteTarget, keyOf, memberOn, resultOf, wrapped } from '../tree/syntax';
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
  facts.variables.set(binding, unchangedPartOf(references.scan, shape, binding, value, true));
  const held = unchangedPartOf(references.scan, shape, binding, value, false);
  for (const { role, place } of binding.references)
    if (role === 'read' && isInitialisedAt(binding, place)) facts.learn(place, held);
}

/** `Object.keys` and its kin read an object's first level, and so do a pattern, a spread and a test. */
function readsFirstLevel(place: Place): boolean {
  const { node } = wrapped(place).parent!;
  return (
    (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') ||
    (node.type === 'CallExpression' && listsObject(node.callee)) ||
    /^(TS(TypeQuery|QualifiedName)|SpreadElement|JSXSpreadAttribute)$/.test(node.type) ||
    isTested(place)
  );
}

/** The members that nothing changes through any of `places`, at each level. */
function unchangedAt(shape: Shape, places: readonly Place[], isFrozen = false): Shape {
  if (!shape.members) return shape;
  const reads = places.map((place) => memberOn<Place>(place));
  const isHarmless = (place: Place, index: number): boolean => {
    const member = reads[index];
    if (!member) return readsFirstLevel(place);
    return (
      !isWriteTarget(member) &&
      (!isCallee(member) || !!shape.members!.get(keyOf(member.node) ?? '\0')?.returns)
    );
  };
  if (!isFrozen && !places.every(isHarmless)) return { ...shape, members: undefined };
  const isSeenWhole = reads.some((member, index) =>
    member ? keyOf(member.node) === undefined : !isTested(places[index]!),
  );
  const inner = ([key, member]: [string, Shape]): [string, Shape] => [
    key,
    isSeenWhole
      ? { ...member, members: undefined }
      : unchangedAt(
          member,
          reads.filter((read): read is NonNullable<typeof read> => !!read && keyOf(read.node) === key),
        ),
  ];
  return { ...shape, members: new Map([...shape.members].map(inner)) };
}

/** What a variable is sure to keep of `shape`. With `ignoresImporters`, an export does not count as a change. */
function unchangedPartOf(
  scan: Scan,
  shape: Shape,
  binding: Binding,
  value: T.Node | undefined,
  ignoresImporters: boolean,
): Shape {
  if (!shape.members || (value && isConstAssertion(value))) return shape;
  const isFrozen = !!value && !!frozenObject(scan, resultOf(value));
  const places = binding.references
    .filter((use) => !(ignoresImporters && isExport(use)))
    .map(({ place }): Place => place);
  if (!(ignoresImporters ? binding.isLookedUp : binding.escapes)) return unchangedAt(shape, places, isFrozen);
  const first = [...shape.members].map(([key, member]): [string, Shape] => [
    key,
    { ...member, members: undefined },
  ]);
  return { ...shape, members: isFrozen ? new Map(first) : undefined };
}

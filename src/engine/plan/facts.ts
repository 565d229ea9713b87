// Facts and shapes: what the plugin's own values say about other expressions.
//
// A shape is what is known of a value: a literal, some fields of an object, a function's result, or only its truthiness.
// A fact is a shape that features have decided:
//
//   const useCart = () => ({ isOn: isEnabled('cart'), items })   function, returning an object, whose `isOn` is the fact `false`
//
// Folding a flag makes the first fact. `prune` then works bottom-up, and derives each expression's shape from those of its
// operands. At a declaration it drops the members that may be mutated, and copies the rest to every read of the variable.
// It repeats while that has taught it about a read which it had already passed. The shape of an export is carried to the
// importers in the same way. The user's own constants are never facts, so code that no flag decides stays as it is.
import { asFact, fieldsIn, isObject, type Fact, type Shape } from '../../ast/shapes';
import { affects, type Keys, type Mutation } from '../analysis/mutations';

/** What the flags decide about each export of a file. */
export type ExportShapes = ReadonlyMap<string, Shape>;

const innerShapes = (shape: Shape): Shape[] =>
  shape.kind === 'function' ? [shape.returns] : [...fieldsIn(shape).values()];

export const factsIn = (shape: Shape): Fact[] =>
  [asFact(shape) ?? [], innerShapes(shape).flatMap(factsIn)].flat();

export const featuresOf = (shapes: readonly (Shape | undefined)[]): string[] => [
  ...new Set(shapes.flatMap((shape) => shape?.features ?? [])),
];

export const memberAt = (shape: Shape | undefined, keys: Keys): Shape | undefined =>
  keys.reduce((outer, key) => (key === undefined ? undefined : fieldsIn(outer).get(key)), shape);

/** Makes the shape a fact, which these features have decided too. */
export const decidedBy = (shape: Shape, features: readonly string[]): Fact => ({
  ...shape,
  truthy: shape.kind === 'literal' ? Boolean(shape.value) : (shape.truthy ?? true),
  features: [...new Set([...features, ...(shape.features ?? [])])],
});

/** Changes or drops each part of a shape, innermost first. */
export function mapShape(
  shape: Shape | undefined,
  change: (part: Shape) => Shape | undefined,
): Shape | undefined {
  if (shape?.kind === 'object')
    return change({ ...shape, fields: mapFields(shape, (field) => mapShape(field, change)) });
  if (shape?.kind !== 'function') return shape && change(shape);
  const returns = mapShape(shape.returns, change);
  return returns && { ...shape, returns };
}

function mapFields(
  shape: Shape,
  change: (field: Shape, key: string) => Shape | undefined,
): Map<string, Shape> {
  const fields = new Map<string, Shape>();
  for (const [key, field] of fieldsIn(shape)) {
    const changed = change(field, key);
    if (changed) fields.set(key, changed);
  }
  return fields;
}

/** The facts of a shape, and the objects and functions that lead to them. */
export const withoutConstants = (shape: Shape | undefined): Shape | undefined =>
  mapShape(shape, (part) => (part.features || fieldsIn(part).size > 0 ? part : undefined));

/** What is known of a value that is either `a` or `b`: all that they agree on. */
export function either(a: Shape | undefined, b: Shape | undefined): Shape | undefined {
  if (a?.kind === 'function' && b?.kind === 'function') {
    const returns = either(a.returns, b.returns);
    return returns && { kind: 'function', returns, isInert: a.isInert && b.isInert };
  }
  if (!a || !b) return undefined;
  const agrees = a.truthy !== undefined && a.truthy === b.truthy;
  const decision = agrees
    ? { truthy: a.truthy, features: (a.features ?? b.features) && featuresOf([a, b]) }
    : undefined;
  if (a.kind === 'object' && b.kind === 'object')
    return {
      kind: 'object',
      fields: mapFields(a, (field, key) => either(field, b.fields.get(key))),
      isFrozen: a.isFrozen && b.isFrozen,
      safeMethods: a.safeMethods?.filter((key) => b.safeMethods?.includes(key)),
      ...decision,
    };
  const isSame = a.kind === 'literal' && b.kind === 'literal' && Object.is(a.value, b.value);
  return (
    decision && { ...(isSame ? a : isObject(a) && isObject(b) ? ANY_OBJECT : UNKNOWN_SHAPE), ...decision }
  );
}

export const UNKNOWN_SHAPE: Shape = { kind: 'unknown' };
export const ANY_OBJECT: Shape = { kind: 'object', fields: new Map() };

/** The mutations, without the calls of methods that do not use `this` and that nothing replaces. */
export const withoutSafeCalls = (shape: Shape, mutations: readonly Mutation[]): Mutation[] =>
  mutations.filter((each) => {
    if (each.kind !== 'call' || each.method === undefined) return true;
    const path = each.keys.slice(0, -1);
    const owner = memberAt(shape, path);
    return (
      !(owner?.kind === 'object' && owner.safeMethods?.includes(each.method)) ||
      mutations.some((other) => other.kind === 'write' && affects(other, [...path, each.method]))
    );
  });

/** The shape without each member that one of the mutations may change. If they change none, it is the same object. */
export function withoutMutated(
  shape: Shape,
  mutations: readonly Pick<Mutation, 'keys'>[],
  path: Keys = [],
): Shape {
  if (mutations.some(({ keys }) => keys.length === 0)) return UNKNOWN_SHAPE;
  if (shape.kind !== 'object') return shape;
  const fields = mapFields(shape, (field, key) =>
    shape.isFrozen || !mutations.some((each) => affects(each, [...path, key]))
      ? withoutMutated(field, mutations, [...path, key])
      : undefined,
  );
  return [...shape.fields].every(([key, field]) => fields.get(key) === field) ? shape : { ...shape, fields };
}

/** The same for a file's exports. */
export const withoutMutatedExports = (
  fields: ExportShapes,
  mutations: readonly Pick<Mutation, 'keys'>[],
): ExportShapes => fieldsIn(withoutMutated({ kind: 'object', fields }, mutations));

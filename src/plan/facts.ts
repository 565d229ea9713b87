// Facts and shapes: what the plugin's own values say about other expressions.
//
// A fact describes one value: whether it is truthy, the value itself if it is a primitive, and the features that decided
// it. A shape adds what is known of an object's members and of a function's result:
//
//   const useCart = () => ({ isOn: isEnabled('cart'), items })   { returns: { members: { isOn: { fact: false } } } }
//
// Folding a flag makes the first fact. `prune` then works bottom-up, and derives each expression's shape from those of its
// operands. At a declaration it drops the members that may be mutated, and copies the rest to every read of the variable.
// It repeats while that has taught it about a read which it had already passed. The shape of an export is carried to the
// importers in the same way. The user's own constants are never facts, so code that no flag decides stays as it is.
import { affects, type Keys, type Mutation } from '../analysis/mutations';
import type { Template } from '../options/template';
import type { Known } from '../tree/values';

/** What is known about a value. Evaluating its expression may still have effects. */
export interface Fact {
  readonly truthy: boolean;
  readonly known?: Known;
  readonly isObject?: true;
  /** The features that decided it. */
  readonly features?: readonly string[];
  /** It is the user's own constant. It decides nothing alone, but `if (isOn) return false; return false` needs it. */
  readonly isConstant?: true;
}

export interface Shape {
  readonly fact?: Fact;
  readonly members?: ReadonlyMap<string, Shape>;
  readonly isFrozen?: boolean;
  /** The members that are functions which do not use `this`. */
  readonly safeMethods?: readonly string[];
  readonly returns?: Shape;
  /** A call does nothing but return. */
  readonly isInert?: boolean;
}

/** What the flags decide about each export of a file. */
export type ExportShapes = ReadonlyMap<string, Shape>;

export const factOfValue = (known: Known): Fact => ({ truthy: Boolean(known.value), known });

export const factsIn = ({ fact, members, returns }: Shape): Fact[] => [
  ...(fact ? [fact] : []),
  ...[...(members?.values() ?? []), ...(returns ? [returns] : [])].flatMap(factsIn),
];

export const featuresOf = (facts: readonly (Fact | undefined)[]): string[] => [
  ...new Set(facts.flatMap((fact) => fact?.features ?? [])),
];

/** Changes or drops each fact. Undefined where none is left. */
export function mapFacts(
  shape: Shape | undefined,
  change: (fact: Fact) => Fact | undefined,
): Shape | undefined {
  if (!shape) return undefined;
  const members = [...(shape.members ?? [])].flatMap(([key, member]) => {
    const changed = mapFacts(member, change);
    return changed ? [[key, changed] as const] : [];
  });
  const [fact, returns] = [shape.fact && change(shape.fact), mapFacts(shape.returns, change)];
  if (!fact && !returns && members.length === 0) return undefined;
  return { ...shape, fact, returns, members: members.length > 0 ? new Map(members) : undefined };
}

export const memberAt = (shape: Shape | undefined, keys: Keys): Shape | undefined =>
  keys.reduce((outer, key) => (key === undefined ? undefined : outer?.members?.get(key)), shape);

/** The mutations, without the calls of methods that do not use `this` and that nothing replaces. */
export const withoutSafeCalls = (shape: Shape, mutations: readonly Mutation[]): Mutation[] =>
  mutations.filter((each) => {
    if (each.kind !== 'call' || each.method === undefined) return true;
    const owner = each.keys.slice(0, -1);
    return (
      !memberAt(shape, owner)?.safeMethods?.includes(each.method) ||
      mutations.some((other) => other.kind === 'write' && affects(other, [...owner, each.method]))
    );
  });

/** What is still known of a value, without each member that one of the mutations may change. */
export function withoutMutated(
  shape: Shape,
  mutations: readonly Pick<Mutation, 'keys'>[],
  path: Keys = [],
): Shape {
  if (path.length === 0 && mutations.some(({ keys }) => keys.length === 0)) return {};
  if (!shape.members || mutations.length === 0) return shape;
  const members = [...shape.members].flatMap(([key, member]): [string, Shape][] =>
    shape.isFrozen || !mutations.some((each) => affects(each, [...path, key]))
      ? [[key, withoutMutated(member, mutations, [...path, key])]]
      : [],
  );
  return { ...shape, members: new Map(members) };
}

/** What is known of a value that is either `a` or `b`: all that they agree on. */
export function either(a: Shape | undefined, b: Shape | undefined): Shape | undefined {
  if (!a || !b) return undefined;
  const [x, y] = [a.fact, b.fact];
  const fact: Fact | undefined =
    x && y && x.truthy === y.truthy
      ? {
          truthy: x.truthy,
          known: x.known && y.known && Object.is(x.known.value, y.known.value) ? x.known : undefined,
          isObject: x.isObject && y.isObject,
          features: featuresOf([x, y]),
          isConstant: x.isConstant && y.isConstant,
        }
      : undefined;
  const members = [...(a.members ?? [])].flatMap(([key, member]) => {
    const both = either(member, b.members?.get(key));
    return both ? [[key, both] as const] : [];
  });
  return mapFacts(
    {
      fact,
      members: new Map(members),
      returns: either(a.returns, b.returns),
      isInert: a.isInert && b.isInert,
      isFrozen: a.isFrozen && b.isFrozen,
      safeMethods: a.safeMethods?.filter((key) => b.safeMethods?.includes(key)),
    },
    (same) => same,
  );
}

/** The shape of a feature's value. */
export function shapeOfValue(value: Template, features: readonly string[]): Shape {
  if (value.kind === 'expression') return {};
  if (value.kind === 'literal') return { fact: { ...factOfValue({ value: value.value }), features } };
  const fields = value.kind === 'object' ? [...value.fields] : [];
  return {
    fact: { truthy: true, isObject: true, features },
    members: new Map(fields.map(([key, item]) => [key, shapeOfValue(item, features)])),
  };
}

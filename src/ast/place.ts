import type * as BabelTypes from '@babel/types';
import type { Node } from '@babel/types';

/** The `types` that the running Babel hands in. */
export type Types = typeof BabelTypes;

/** A node with its chain of parents. It is like Babel's `NodePath`, but far cheaper to make. */
export interface Place<N extends Node = Node> {
  readonly node: N;
  readonly parent: Place | undefined;
  /** The parent's field that contains the node, alone or in a list. */
  readonly key: string;
  /** Its index, if it is in a list and the scan has found it. */
  readonly index?: number | undefined;
}

/** The place of any node but the program. */
export interface ChildPlace<N extends Node = Node> extends Place<N> {
  readonly parent: Place;
}

type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

export const fieldsOf = (node: Node): Fields => node as unknown as Fields;

/** Babel hands out its tables through getters, which are too slow to ask for each node. */
let last: { readonly t: Types; readonly keys: Types['VISITOR_KEYS'] } | undefined;

export function childKeys(t: Types, node: Node): readonly string[] {
  if (last?.t !== t) last = { t, keys: t.VISITOR_KEYS };
  return last.keys[node.type] ?? [];
}

/** Visits `node` and all below it. Where `enter` returns false, the children are skipped. */
export function walk(t: Types, node: Node, enter: (node: Node) => unknown): void {
  if (enter(node) === false) return;
  for (const key of childKeys(t, node)) {
    const child = fieldsOf(node)[key];
    if (Array.isArray(child)) for (const item of child) if (item) walk(t, item, enter);
    if (child && !Array.isArray(child)) walk(t, child, enter);
  }
}

/** The nearest of `place` and its ancestors that passes `test`. */
export function closest<S extends { readonly parent: S | undefined }>(
  place: (NoInfer<S> & { readonly parent: S | undefined }) | undefined,
  test: (place: S) => boolean,
): S | undefined {
  let at: S | undefined = place;
  while (at && !test(at)) at = at.parent;
  return at;
}

export function addAncestry(nodes: Set<Node>, start: Place): void {
  for (let place: Place | undefined = start; place && !nodes.has(place.node); place = place.parent)
    nodes.add(place.node);
}

/** The place of every node, parents first. */
export function placesIn(t: Types, program: Node): Place[] {
  const places: Place[] = [];
  const visit = (place: Place): void => {
    places.push(place);
    for (const key of childKeys(t, place.node))
      for (const node of [fieldsOf(place.node)[key]].flat()) if (node) visit({ node, parent: place, key });
  };
  visit({ node: program, parent: undefined, key: 'program' });
  return places;
}

export const findProgram = (place: Place): Place<BabelTypes.Program> =>
  closest(place, ({ parent }) => !parent) as Place<BabelTypes.Program>;

/** Whether `test` holds for the node, or for one below it. */
export function containsNode(t: Types, root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(t, root, (node) => !(found ||= test(node)));
  return found;
}

import type * as BabelTypes from '@babel/types';
import type { Node } from '@babel/types';

/** The `types` that the running Babel hands in. */
export type Types = typeof BabelTypes;

/** A node and the way to it: far cheaper than a Babel path. */
export interface Site<N extends Node = Node> {
  readonly node: N;
  readonly parent: Site | undefined;
  /** The parent's field that holds the node, alone or in a list. */
  readonly key: string;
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

/** The nearest of `site` and its ancestors that passes `test`. */
export function closest<S extends { readonly parent: S | undefined }>(
  site: S | undefined,
  test: (site: S) => boolean,
): S | undefined {
  while (site && !test(site)) site = site.parent;
  return site;
}

export function addAncestry(nodes: Set<Node>, start: Site): void {
  for (let site: Site | undefined = start; site && !nodes.has(site.node); site = site.parent)
    nodes.add(site.node);
}

/** Every node with the way to it, parents first. */
export function sitesIn(t: Types, program: Node): Site[] {
  const sites: Site[] = [];
  const visit = (site: Site): void => {
    sites.push(site);
    for (const key of childKeys(t, site.node))
      for (const node of [fieldsOf(site.node)[key]].flat()) if (node) visit({ node, parent: site, key });
  };
  visit({ node: program, parent: undefined, key: 'program' });
  return sites;
}

export const programOf = <S extends Site & { readonly parent: S | undefined }>(
  site: S,
): S & Site<BabelTypes.Program> => closest(site, ({ parent }) => !parent) as S & Site<BabelTypes.Program>;

/** Whether `test` holds for the node, or for one below it. */
export function holdsNode(t: Types, root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(t, root, (node) => !(found ||= test(node)));
  return found;
}

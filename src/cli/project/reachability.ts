// Which files an edit cuts off from the product. `retire` and `verify` share the search, and differ in what they count
// as a use.
//
// The search starts from the files that lost an importer. From each it walks up through the importers until it meets a
// root, such as an entry. If it meets none, the file is cut off, and so the files that it imports are searched in turn.
// A failed walk may pass files that the edit did not cut off, because nothing known led to them before it either. Each
// of those that is still in use becomes a root, and the search runs again.

export interface Graph {
  readonly usersOf: (file: string) => Iterable<string>;
  readonly importsOf: (file: string) => Iterable<string>;
  readonly isRoot: (file: string) => boolean;
  /** Whether a file that nothing known leads to, and that the edit did not cut off, keeps what it imports. */
  readonly isInUse: (file: string) => boolean;
}

export interface Reachability {
  readonly cutOff: ReadonlySet<string>;
  /** The files that lost an importer, or whose importer is cut off. */
  readonly searched: ReadonlySet<string>;
  readonly isReached: (file: string) => boolean;
}

export function findCutOff(graph: Graph, lost: ReadonlySet<string>): Reachability {
  const reached = new Set<string>();
  for (;;) {
    const unreached = new Set<string>();
    const walk = (file: string, seen: Set<string>): boolean => {
      if (reached.has(file)) return true;
      if (unreached.has(file) || seen.has(file)) return false;
      seen.add(file);
      if (graph.isRoot(file)) return !!reached.add(file);
      let hasUsers = false;
      for (const user of graph.usersOf(file)) {
        if (walk(user, seen)) return !!reached.add(file);
        hasUsers = true;
      }
      return !hasUsers && !searched.has(file) && graph.isInUse(file) && !!reached.add(file);
    };
    const isReached = (file: string): boolean => {
      const seen = new Set<string>();
      if (walk(file, seen)) return true;
      for (const each of seen) unreached.add(each);
      return false;
    };

    const searched = new Set(lost);
    const cutOff = new Set<string>();
    for (const file of searched) {
      if (isReached(file)) continue;
      cutOff.add(file);
      for (const imported of graph.importsOf(file)) searched.add(imported);
    }
    const roots = [...unreached].filter((file) => !cutOff.has(file) && graph.isInUse(file));
    if (roots.length === 0) return { cutOff, searched, isReached };
    for (const root of roots) reached.add(root);
  }
}

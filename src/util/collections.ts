/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, V>(items: Iterable<V>, groupOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, groupOf(item), item);
  return groups;
}

export function append<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/** The map's value for `key`, which `make` gives the first time. */
export function cached<K, V>(map: Map<K, V> | WeakMap<K & object, V>, key: K, make: () => V): V {
  const entries = map as Map<K, V>;
  if (!entries.has(key)) entries.set(key, make());
  return entries.get(key) as V;
}

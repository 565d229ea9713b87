/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function append<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/** The map's value for `key`, which `make` gives the first time. */
export function cached<K, V>(map: Pick<Map<K, V>, 'has' | 'get' | 'set'>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

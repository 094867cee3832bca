/** Items by their key, both in order of appearance. */
export function groupBy<T, Key = string>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A list that was pushed to has room for 16 more items. With several short ones for each job, that room dominates. */
export function trimmed<T>(items: readonly T[]): T[] {
  return items.slice();
}

/** The list with one more item. A short one is made anew, without that spare room; a long one is changed. */
export function appended<T>(items: T[], item: T): T[] {
  if (items.length === 0) return [item];
  if (items.length === 1) return [items[0], item];
  items.push(item);
  return items;
}

/** Up to this length, comparing every pair is quicker than making a set. */
const SHORT = 8;

/** The list itself if no item is repeated. */
export function distinct<T>(items: T[]): T[] {
  const isDistinct = items.length <= SHORT && items.every((item, index) => items.indexOf(item) === index);
  return isDistinct ? items : [...new Set(items)];
}

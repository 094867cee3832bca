import type { DropPath } from "@freshet/api/paths";
import { groupBy } from "@freshet/input/lists";

/** One path, with the drops that are its versions. */
export interface Place {
  readonly key: string;
  readonly drops: DropPath[];
  /** The nearest place that this one lies in. */
  outer?: Place;
  readonly inner: Place[];
}

/** Groups drops by their path, and links the paths that lie inside one another. */
export function placesOf(paths: readonly DropPath[]): Place[] {
  const places = new Map<string, Place>();
  for (const [key, drops] of groupBy(paths, ({ key }) => key)) places.set(key, { key, drops, inner: [] });
  for (const place of places.size > 1 ? places.values() : []) {
    const { key } = place;
    for (let end = key.lastIndexOf("/"); end > 0 && !place.outer; end = key.lastIndexOf("/", end - 1)) {
      place.outer = places.get(key.slice(0, end));
    }
    place.outer?.inner.push(place);
  }
  return [...places.values()];
}

export function placesInside(place: Place): Place[] {
  const inside = [...place.inner];
  // The list grows while it is walked.
  for (const each of inside) for (const inner of each.inner) inside.push(inner);
  return inside;
}

/** The nearest first. */
export function placesAround(place: Place): Place[] {
  return place.outer ? [place.outer, ...placesAround(place.outer)] : [];
}

/** The managed drops of a layout, by family. */
export function familiesOf(paths: readonly DropPath[]): DropPath[][] {
  const managed = paths.filter(({ unmanaged }) => !unmanaged);
  return [...groupBy(managed, ({ family }) => String(family)).values()];
}

import { type DropRow, type DropSort, STATES } from "./model.ts";
import type { SortKey } from "./sorting.ts";

/** What a list of drops is sorted by. An app that still runs has run until `now`. */
export function sortKeyOf(drop: DropRow, sort: DropSort, now: number): SortKey {
  switch (sort) {
    case "state":
      return STATES.indexOf(drop.state);
    case "host":
      return drop.node || undefined;
    case "time":
      return drop.isApp && drop.startedAt > 0 ? (drop.endedAt || now) - drop.startedAt : undefined;
    default:
      return drop[sort];
  }
}

import type { PathWait } from "@freshet/api/paths";
import type { PathLayout } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";
import { neighbours } from "@freshet/graph/topology";
import { reachable } from "./ancestry.ts";
import type { Place } from "./places.ts";
import { isAhead } from "./units.ts";
import type { Versions } from "./versions.ts";

/**
 * The layout, with a wait for every order at a path that the links no longer enforce.
 *
 * A layout has no wait between two apps where a chain of links leads from one to the other. But once a recovery has
 * reset the first app and left a drop of that chain completed, the second can start at any time. `table` has the resets.
 */
export function withLapsedOrder(versions: Versions, table: StateTable): PathLayout {
  const { layout, ordering, families } = versions;
  if (families.size === 0) return layout;
  const isOpen = (drop: number): boolean => isAhead(table, drop);
  const gaps = [...table.states.keys()].filter(
    (drop) => !isOpen(drop) && neighbours(ordering.upstream, drop).some(isOpen),
  );
  const behindGaps = reachable(ordering.downstream, gaps);
  const waits = [...families.values()].flatMap((places) => {
    const users = openUsersOf(places, versions, isOpen);
    return [...users].some((user) => behindGaps.has(user)) ? lapsedWaits(places, users, versions, isOpen) : [];
  });
  return { ...layout, waits: [...layout.waits, ...waits] };
}

/** The apps that are yet to use a family. There are none to keep in order unless one of them writes it. */
function openUsersOf(places: readonly Place[], versions: Versions, isOpen: (drop: number) => boolean): Set<number> {
  const drops = places.flatMap((place) => place.drops.map(({ drop }) => drop));
  const writers = drops.filter(isOpen).flatMap((drop) => versions.producersOf(drop).filter(isOpen));
  if (writers.length === 0) return new Set();
  return new Set([...writers, ...drops.flatMap((drop) => versions.consumersOf(drop).filter(isOpen))]);
}

function lapsedWaits(
  places: readonly Place[],
  users: ReadonlySet<number>,
  versions: Versions,
  isOpen: (drop: number) => boolean,
): PathWait[] {
  const { upstream, downstream } = versions.ordering;
  const { family, key } = (places.find(({ outer }) => !outer) as Place).drops[0];
  const lastTurn = [...users].reduce((last, user) => Math.max(last, versions.turnOf(user)), 0);
  const between = reachable(downstream, users, (drop) => versions.turnOf(drop) <= lastTurn);

  /** A user further up need not be found, since the nearer one waits for it in turn. */
  function nearestUsers(app: number, mayPass: (drop: number) => boolean): Set<number> {
    const passed = reachable(upstream, [app], (drop) => between.has(drop) && !users.has(drop) && mayPass(drop));
    return new Set([app, ...passed].flatMap((drop) => [...neighbours(upstream, drop)].filter((up) => users.has(up))));
  }

  /** What a writer has written is waited for too if possible, since it is summed after the writer has ended. */
  function withItsVersions(earlier: number, app: number): number[] {
    const isWhole = (drop: number): boolean =>
      versions.pathOf(drop)?.family === family && isOpen(drop) && versions.turnOf(drop) < versions.turnOf(app);
    return [earlier, ...neighbours(downstream, earlier).filter(isWhole)];
  }

  return [...users].flatMap((app) => {
    const stillAwaited = nearestUsers(app, isOpen);
    const lapsed = [...nearestUsers(app, () => true)].filter((earlier) => !stillAwaited.has(earlier));
    const after = [...new Set(lapsed.flatMap((earlier) => withItsVersions(earlier, app)))];
    return after.length > 0 ? { app, after, path: key } : [];
  });
}

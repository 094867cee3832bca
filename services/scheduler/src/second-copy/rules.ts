import { DropState } from "@freshet/api/graph";
import { PathFinding_State as Found } from "@freshet/api/node_agent";
import type { DropPath } from "@freshet/api/paths";
import type { Agent, Content } from "@freshet/api/session";
import { isExternal, keepsNothing, persists } from "@freshet/graph/drop-rules";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology, degree } from "@freshet/graph/topology";
import type { Situation } from "../sessions/recovery.ts";

/**
 * The drops that get a second copy: those with `persist` that the session makes. A path that several drops name is left
 * out, since it holds one version at a time and only a rewind can bring it back to the right one.
 */
export function dropsToCopy(graph: PhysicalGraph, paths: readonly DropPath[]): number[] {
  const marked = graph.templates.map(
    ({ isApp, dropclass, params }) => !isApp && persists(params) && !keepsNothing(dropclass),
  );
  if (!marked.includes(true)) return [];
  const { upstream } = buildTopology(graph);
  const entangled = new Set(paths.flatMap((path) => (path.standsAlone && !path.unmanaged ? [] : path.drop)));
  return [...graph.oids.keys()].filter(
    (drop) => marked[graph.templateOf[drop]] && degree(upstream, drop) > 0 && !entangled.has(drop),
  );
}

/** Whether the bytes would be lost with the drop's home. */
export function liesWithItsHome({ size, location }: Content): boolean {
  return location === "" ? size > 0 : !isExternal(location);
}

/**
 * The agent that holds the copies of a home's drops. It is on another machine if there is one, and then at the same site
 * if possible. Among equals it is the next by name, so that the copies spread evenly and stay put as agents come and go.
 */
export function holderFor(home: Agent, agents: readonly Agent[]): Agent | undefined {
  const rank = ({ host, site, name }: Agent): number =>
    (host === home.host ? 4 : 0) + (site === home.site ? 0 : 2) + (name > home.name ? 0 : 1);
  return agents
    .filter(({ name, alive, draining }) => alive && !draining && name !== home.name)
    .sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1))[0];
}

/** Whether a completed drop's bytes are known to be out of reach. One that has been changed is not, and is made again. */
export function isMissing(drop: number, { table, findings, lost, conditions, hostOf }: Situation): boolean {
  if (table.states[drop] !== DropState.COMPLETED || !liesWithItsHome(table.contentOf(drop))) return false;
  if (table.contentOf(drop).location === "") return lost.has(drop) || conditions[hostOf[drop]] === "gone";
  const found = findings.get(drop)?.state;
  return found === Found.UNSPECIFIED || found === Found.GONE;
}

import { ReuseForecast_Action as Action, type ReuseForecast } from "@freshet/api/reuse";
import type { Agent } from "@freshet/api/session";
import { type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import { degree, neighbours, type Topology } from "@freshet/graph/topology";

/**
 * The graph as the planner is to see it: an app that may be reused is pinned, with its outputs, to the agent that has its
 * earlier result. What the graph itself places stays where it is.
 */
export function nearResults(
  graph: PhysicalGraph,
  { upstream, downstream }: Topology,
  forecasts: readonly ReuseForecast[],
  agents: readonly Agent[],
): PhysicalGraph {
  const locationOfAgent = new Map(agents.map(({ name }, host) => [name, graph.locations.length + host]));
  const locationOf = graph.locationOf.slice();
  const isFree = (drop: number): boolean => locationOf[drop] === UNPLACED || !graph.locations[locationOf[drop]]?.node;
  for (const { drop: app, action, node } of forecasts) {
    const location = locationOfAgent.get(node);
    if (location === undefined || action === Action.RUN) continue;
    const drops = [app, ...neighbours(downstream, app).filter((output) => degree(upstream, output) === 1)];
    if (drops.every(isFree)) for (const drop of drops) locationOf[drop] = location;
  }
  return {
    ...graph,
    locationOf,
    locations: [...graph.locations, ...agents.map(({ name }) => ({ node: name, island: "" }))],
  };
}

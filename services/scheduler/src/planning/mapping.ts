import { type MapGraphRequest, PlannedHost } from "@freshet/api/planner";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { inputError } from "@freshet/input/problems";
import { resultOf, runJob } from "./run-job.ts";
import { hostsFor, type RegisteredHosts } from "./targets.ts";

/** The graph with real nodes and islands for its partitions. The sizes of named nodes are unknown, so any app fits. */
export async function mapGraph(
  graph: PhysicalGraph,
  { nodes, islands }: MapGraphRequest,
  registered: RegisteredHosts,
  signal: AbortSignal,
): Promise<PhysicalGraph> {
  const managers = nodes.slice(0, islands || 1);
  if (nodes.length > 0 && nodes.length === managers.length) {
    throw inputError(
      `the list of ${nodes.length} has no node left after ${islands || 1} for the islands' managers`,
      "Name the managers first and then the nodes. A host that is both is named twice, as in -N a,a,b.",
    );
  }
  const named = nodes.slice(managers.length).map((name) => PlannedHost.create({ name }));
  const hosts = await hostsFor({ nodes: undefined, hosts: named, options: undefined }, registered);
  const request = { graph, hosts, options: { algorithm: "" }, shrinkToFit: named.length > 0, signal };
  const { hostOf } = (await resultOf(runJob(request))).placement;

  // A node joins the island of the first partition that it was given.
  const islandOf = hosts.map(({ island }) => island);
  for (let drop = 0; named.length > 0 && drop < hostOf.length; drop++) {
    const island = graph.locations[graph.locationOf[drop]]?.island;
    if (!island || islandOf[hostOf[drop]]) continue;
    islandOf[hostOf[drop]] = /^#\d+$/.test(island) ? managers[Number(island.slice(1)) % managers.length] : island;
  }
  const locations = hosts.map(({ name }, host) => ({ node: name, island: islandOf[host] || (managers[0] ?? "") }));
  return { ...graph, locations, locationOf: hostOf };
}

import type { PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology, neighbours, topologicalOrder } from "@freshet/graph/topology";

/** Per drop, the most jobs on any path that ends with it. Staging apps and data are no jobs, and add nothing. */
export function levelsOf(graph: PhysicalGraph, jobs: ReadonlySet<string>): Int32Array {
  const topology = buildTopology(graph);
  const levels = new Int32Array(graph.oids.length);
  for (const drop of topologicalOrder(topology)) {
    for (const earlier of neighbours(topology.upstream, drop)) levels[drop] = Math.max(levels[drop], levels[earlier]);
    if (jobs.has(graph.oids[drop])) levels[drop]++;
  }
  return levels;
}

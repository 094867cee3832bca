import { isApp, type PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology, neighbours } from "@freshet/graph/topology";

/** The graph in METIS's file format, with sizes, vertex weights and edge weights. METIS takes only positive integers. */
export function* writeMetisInput(graph: PhysicalGraph): Generator<string> {
  const { upstream, downstream } = buildTopology(graph);
  const weightOf = (drop: number): number => Math.max(1, Math.round(graph.weights[drop]));
  const volumeOf = (drop: number): number => (isApp(graph, drop) ? 1 : weightOf(drop));
  // The graph is undirected, and two links between the same drops are one edge.
  const adjacent = (drop: number): number[] => [
    ...new Set([...neighbours(upstream, drop), ...neighbours(downstream, drop)]),
  ];
  let ends = 0;
  for (const drop of graph.oids.keys()) ends += adjacent(drop).length;
  yield `${graph.oids.length} ${ends / 2} 111\n`;
  for (const drop of graph.oids.keys()) {
    const edges = adjacent(drop).map((other) => ` ${other + 1} ${Math.max(volumeOf(drop), volumeOf(other))}`);
    yield `${volumeOf(drop)} ${isApp(graph, drop) ? weightOf(drop) : 1}${edges.join("")}\n`;
  }
}

import type { PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology, type Topology } from "@freshet/graph/topology";
import { type Grouping, groupDrops } from "./grouping.ts";
import type { Counts, Outline, State } from "./model.ts";
import { countsOf } from "./states.ts";

/** What can be worked out of a graph before anything has run. */
export interface Shape extends Grouping {
  graph: PhysicalGraph;
  topology: Topology;
  links: Outline["links"];
}

export function shapeOf(graph: PhysicalGraph): Shape {
  const topology = buildTopology(graph);
  const grouping = groupDrops(graph, topology);
  const { groupOf, groups } = grouping;
  const links = new Map<number, Outline["links"][number]>();
  for (let link = 0; link < graph.links.source.length; link++) {
    const source = groupOf[graph.links.source[link]];
    const target = groupOf[graph.links.target[link]];
    const pair = source * groups.length + target;
    if (source !== target && !links.has(pair))
      links.set(pair, { source, target, streaming: graph.links.streaming[link] === 1 });
  }
  return { ...grouping, graph, topology, links: [...links.values()] };
}

/** Per group. Without `states` every drop waits. */
export function countStates({ groupOf, groups }: Grouping, states?: readonly State[]): Counts[] {
  const counts = groups.map(() => countsOf());
  for (let drop = 0; drop < groupOf.length; drop++) counts[groupOf[drop]][states?.[drop] ?? "waiting"]++;
  return counts;
}

export function outlineOf({ groups, links, merged }: Shape, counts: Counts[]): Outline {
  return { groups: groups.map(({ template, ...group }, id) => ({ ...group, id, counts: counts[id] })), links, merged };
}

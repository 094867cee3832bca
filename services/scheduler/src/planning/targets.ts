import type { NumberedNodes, PlanGraphRequest, PlannedHost } from "@freshet/api/planner";
import { type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import { inputError } from "@freshet/input/problems";
import { DEFAULT_CORES } from "./hosts.ts";
import type { PlanningHost } from "./planner.ts";

const MOST_HOSTS = 10_000;
const MOST_GPUS = 1_024;
const MOST_CORES = 1_000_000;

/** The agents that can take work now. */
export type RegisteredHosts = () => readonly PlanningHost[] | Promise<readonly PlanningHost[]>;

/** The hosts that a request plans for. */
export async function hostsFor(
  { nodes, hosts, options }: Pick<PlanGraphRequest, "nodes" | "hosts" | "options">,
  registered: RegisteredHosts,
): Promise<readonly PlanningHost[]> {
  if (nodes && hosts.length > 0) throw inputError("both numbered nodes and hosts are given", "Give only one of them.");
  if (!nodes && hosts.length === 0) return registered();
  const count = nodes?.count ?? hosts.length;
  if (count < 1 || count > MOST_HOSTS) throw inputError(`${count} nodes are asked for`, `Ask for 1 to ${MOST_HOSTS}.`);
  return (nodes ? numbered(nodes) : hosts).map((host) => {
    const cores = host.cores || options?.maxCpus || DEFAULT_CORES;
    if (cores > MOST_CORES) throw inputError(`a node has ${cores} cores`, `Give it at most ${MOST_CORES}.`);
    if (host.gpus > MOST_GPUS) throw inputError(`a node has ${host.gpus} GPUs`, `Give it at most ${MOST_GPUS}.`);
    return { ...host, site: host.site || "*", cores };
  });
}

function numbered({ count, cores, memoryBytes, gpus, resources, islands }: NumberedNodes): PlannedHost[] {
  if (islands > count) {
    throw inputError(`${islands} islands cannot be formed of ${count} nodes`, "Ask for fewer islands, or more nodes.");
  }
  return Array.from({ length: count }, (_, index) => ({
    name: `#${index}`,
    island: "#0",
    site: "*",
    cores,
    memoryBytes,
    gpus,
    resources,
  }));
}

export function withoutLocations(graph: PhysicalGraph): PhysicalGraph {
  return { ...graph, locations: [], locationOf: new Int32Array(graph.oids.length).fill(UNPLACED) };
}

/** Numbered nodes have no names yet, so the drops of a named host become a partition that stays together. */
export function namesAsPartitions(graph: PhysicalGraph, count: number): PhysicalGraph {
  const numberOf = (node: string): number => Number(/^#(\d+)$/.exec(node)?.[1] ?? Number.NaN);
  const taken = new Set(graph.locations.map(({ node }) => numberOf(node)));
  const free = Array.from({ length: count + graph.locations.length }, (_, number) => number).filter(
    (number) => !taken.has(number),
  );
  const names = [...new Set(graph.locations.map(({ node }) => node))].filter(
    (node) => node && Number.isNaN(numberOf(node)),
  );
  const renamed = new Map(names.map((name, index) => [name, `#${free[index]}`]));
  return {
    ...graph,
    locations: graph.locations.map(({ node, island }) => ({ node: renamed.get(node) ?? node, island })),
  };
}

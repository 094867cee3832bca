import type { GraphChunk } from "@freshet/api/graph";
import type {
  Analysis,
  DeepPartial,
  MapGraphRequest,
  Matrix,
  PlanGraphRequest,
  PlanGraphResponse,
  PlannedHost,
  PlannerServiceClient,
  PlanningProgress,
} from "@freshet/api/planner";
import { joinColumn } from "@freshet/graph/columns";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { decodePlacement, type Placement } from "@freshet/graph/plan";
import { collect, fieldsOf, mapEach, streamOf } from "@freshet/rpc/streams";

export type PlanRequest = DeepPartial<Omit<PlanGraphRequest, "chunk">>;

export interface PlanCallOptions {
  signal?: AbortSignal;
  /** Called a few times a second while a search goes on. */
  onProgress?: (progress: PlanningProgress) => void;
}

export interface Planned {
  placement: Placement;
  /** In the order of the placement's hosts. */
  hosts: PlannedHost[];
  analysis: Analysis;
}

/** Places a graph on numbered nodes, on the hosts named, or else on the registered agents. Nothing is stored. */
export async function planGraph(
  planner: PlannerServiceClient,
  chunks: Iterable<GraphChunk>,
  request: PlanRequest,
  { signal, onProgress }: PlanCallOptions = {},
): Promise<Planned> {
  const requests = streamOf<DeepPartial<PlanGraphRequest>>(
    [request],
    mapEach(chunks, (chunk) => ({ chunk })),
  );
  const responses: PlanGraphResponse[] = [];
  for await (const response of planner.planGraph(requests, { signal })) {
    if (response.progress) onProgress?.(response.progress);
    else responses.push(response);
  }
  const { plan, hosts, analysis } = responses[0];
  if (!plan || !analysis) throw new Error("The planner's answer has no plan.");
  return { placement: decodePlacement(plan, fieldsOf(responses, "chunk")), hosts, analysis };
}

/** The graph with each drop's node and island set. */
export function placedGraph(graph: PhysicalGraph, { placement, hosts }: Planned): PhysicalGraph {
  return {
    ...graph,
    locations: hosts.map(({ name, island }) => ({ node: name, island })),
    locationOf: placement.hostOf,
  };
}

/** The names in a list with commas, for `mapGraph`. A single one is both its island's manager and the node. */
export function nodesNamed(list: string): string[] {
  const names = list.split(",").flatMap((name) => name.trim() || []);
  return names.length === 1 ? [...names, ...names] : names;
}

/** Gives the partitions of a graph the names of real nodes. */
export async function mapGraph(
  planner: PlannerServiceClient,
  chunks: Iterable<GraphChunk>,
  request: Partial<Omit<MapGraphRequest, "chunk">>,
): Promise<GraphChunk[]> {
  const requests = streamOf<DeepPartial<MapGraphRequest>>(
    [request],
    mapEach(chunks, (chunk) => ({ chunk })),
  );
  return fieldsOf(await collect(planner.mapGraph(requests)), "chunk");
}

export function matrixRows({ rows, columns, cells }: Matrix): number[][] {
  const values = joinColumn(Int32Array, [cells]);
  return Array.from({ length: rows }, (_, row) => [...values.subarray(row * columns, (row + 1) * columns)]);
}

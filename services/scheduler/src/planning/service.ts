import {
  type Analysis,
  type PlanGraphRequest,
  PlannedHost,
  type PlannerServiceImplementation,
} from "@freshet/api/planner";
import { decodeGraph, encodeGraph } from "@freshet/graph/chunks";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { encodePlacement, type Placement } from "@freshet/graph/plan";
import { collectWithHeader, fieldsOf } from "@freshet/rpc/streams";
import type { Progress } from "./budget.ts";
import { mapGraph } from "./mapping.ts";
import { runJob } from "./run-job.ts";
import { hostsFor, namesAsPartitions, type RegisteredHosts, withoutLocations } from "./targets.ts";

/** So many fit in one message beside the largest matrices. */
const MOST_CRITICAL_APPS = 200_000;

export interface Answer {
  placement: Placement;
  hosts: PlannedHost[];
  analysis: Analysis;
}

/** What PlanGraph does, for a caller in this process that holds the graph and need not encode it. */
export async function* answer(
  given: PhysicalGraph,
  request: PlanGraphRequest,
  registered: RegisteredHosts,
  signal?: AbortSignal,
): AsyncGenerator<{ progress: Progress }, Answer> {
  const { nodes, options = { algorithm: "" }, ignoreLocations, shrinkToFit, analysis: asked } = request;
  const hosts = await hostsFor(request, registered);
  const graph = ignoreLocations ? withoutLocations(given) : nodes ? namesAsPartitions(given, nodes.count) : given;
  const { placement, analysis, islandOf } = yield* runJob(
    { graph, hosts, options, shrinkToFit, hostsAreImagined: nodes !== undefined, signal },
    { analysis: asked ?? { widths: false, matrixColumns: 0 }, islands: nodes?.islands },
  );
  return {
    placement,
    hosts: hosts.map((host, index) => PlannedHost.create(islandOf ? { ...host, island: `#${islandOf[index]}` } : host)),
    analysis: analysis as Analysis,
  };
}

export function plannerService(registered: RegisteredHosts): PlannerServiceImplementation {
  return {
    async *planGraph(requests, { signal }) {
      const messages = await collectWithHeader(requests);
      const graph = decodeGraph(fieldsOf(messages, "chunk"));
      const { placement, hosts, analysis } = yield* answer(graph, messages[0], registered, signal);
      const criticalApps = analysis.criticalApps?.slice(0, MOST_CRITICAL_APPS);
      yield { plan: placement, hosts, analysis: { ...analysis, criticalApps } };
      for (const chunk of encodePlacement(placement)) yield { chunk };
    },

    async *mapGraph(requests, { signal }) {
      const messages = await collectWithHeader(requests);
      const mapped = await mapGraph(decodeGraph(fieldsOf(messages, "chunk")), messages[0], registered, signal);
      for (const chunk of encodeGraph(mapped)) yield { chunk };
    },
  };
}

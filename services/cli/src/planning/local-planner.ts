import { PlanGraphRequest, type PlannerServiceClient } from "@freshet/api/planner";
import type { Agent } from "@freshet/api/session";
import type { Planned, PlanRequest } from "@freshet/client/planning";
import { type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import { parseCounts } from "@freshet/input/counts";
import { inProcess } from "@freshet/rpc/in-process";
import { createPlanner } from "@freshet/scheduler/planning/main";
import { answer } from "@freshet/scheduler/planning/service";
import { silentLogger } from "@freshet/telemetry/log";
import { formatSeconds } from "../formatting.ts";
import type { NodeFlags } from "./flags.ts";

/** The planner has no state, so it needs neither a stack nor a state folder. */
export function localPlanner(agents: readonly Agent[]): PlannerServiceClient {
  return inProcess(
    createPlanner(() => agents),
    silentLogger,
  );
}

/** A graph in which every drop has a node was placed before, and is placed afresh. If only some have one, they are pinned. */
export function onNumberedNodes(graph: PhysicalGraph, flags: NodeFlags): PlanRequest {
  const { partitions: count = 1, cores, memory: memoryBytes, gpus, islands, keepLocations } = flags;
  return {
    nodes: { count, cores, memoryBytes, gpus, resources: parseCounts(flags.resource?.join()), islands },
    ignoreLocations: !keepLocations && !graph.locationOf.includes(UNPLACED),
  };
}

/** Shows a search's progress on a terminal, in one line that is then cleared. */
export async function planLocally(graph: PhysicalGraph, request: PlanRequest): Promise<Planned> {
  const show = (line: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
  };
  try {
    const steps = answer(graph, PlanGraphRequest.fromPartial(request), () => []);
    for (;;) {
      const step = await steps.next();
      if (step.done) return step.value;
      const { fraction, makespan } = step.value.progress;
      show(`searching: ${Math.floor(100 * fraction)}%, best ${formatSeconds(makespan)}`);
    }
  } finally {
    show("");
  }
}

import type { PegasusJob } from "@freshet/api/pegasus";
import type { Analysis, PlannedHost } from "@freshet/api/planner";
import type { ReuseForecast } from "@freshet/api/reuse";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";

/** A plan as it is shown. One that is read back by its id has no hosts or analysis, and may have no graph. */
export interface PlanView {
  id: string;
  placement: Placement;
  graph?: PhysicalGraph;
  hosts?: PlannedHost[];
  analysis?: Analysis;
  /** Those that are reused have no app in the graph. */
  pegasusJobs?: readonly PegasusJob[];
  /** For each app, if reuse was asked for. */
  forecasts?: readonly ReuseForecast[];
}

/** Per host, its apps by ascending start. Only an app takes time. */
export function appsByHost({ hosts, hostOf, start, end }: Placement): number[][] {
  const apps = hosts.map((): number[] => []);
  for (let drop = 0; drop < hostOf.length; drop++) if (end[drop] > start[drop]) apps[hostOf[drop]].push(drop);
  return apps.map((list) => list.sort((a, b) => start[a] - start[b]));
}

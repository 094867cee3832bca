import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { SecondCopyServiceClient } from "@freshet/api/second_copy";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import type { Logger } from "@freshet/telemetry/log";
import type { Planner } from "../planning/planner.ts";

/** Everything outside itself that a scheduler deals with. A simulation replaces all of it. */
export interface SchedulerDependencies {
  catalog: WorkCatalogServiceClient;
  bus: Bus;
  dialAgent(address: string): NodeAgentServiceClient;
  dialCopies(address: string): SecondCopyServiceClient;
  plan: Planner;
  log: Logger;
  /** How long a session waits for agents that can run it, before it fails and can be resumed later. */
  agentPatienceMs: number;
  /** Agents are started because sessions wait. So a session is accepted while there is none, and waits without limit. */
  onDemand?: boolean;
  /** How many sessions one scheduler takes on at once. Default: 1,000. */
  maxSessions?: number;
}

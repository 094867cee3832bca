import { randomUUID } from "node:crypto";
import { type GetEndpointsResponse, SchedulerServiceDefinition } from "@freshet/api/scheduler";
import type { Service } from "@freshet/rpc/service";
import { Cleanup } from "./cleanup/cleanup.ts";
import type { SurveySources } from "./cleanup/survey.ts";
import { createPlanner, plan } from "./planning/main.ts";
import { schedulerService } from "./service.ts";
import { Commands } from "./sessions/commands.ts";
import type { SchedulerDependencies } from "./sessions/dependencies.ts";
import { Drivers, type Inheritance } from "./sessions/drivers.ts";
import { Fleet } from "./sessions/fleet.ts";

export interface SchedulerOptions extends Omit<SchedulerDependencies, "plan">, SurveySources {
  inheritance: Inheritance;
  /** What clients are told of the other services. */
  endpoints: Partial<GetEndpointsResponse>;
}

export interface Scheduler {
  services: Service[];
  /** Begins to drive sessions. Heartbeats are answered before that. */
  start(): Promise<void>;
  close(): Promise<void>;
}

export function createScheduler({ inheritance, endpoints, ...rest }: SchedulerOptions): Scheduler {
  const deps = { ...rest, plan };
  const fleet = new Fleet(deps);
  const drivers = new Drivers(randomUUID(), deps, fleet);
  const commands = new Commands(deps, fleet, drivers);
  const implementation = schedulerService({
    commands,
    cleanup: new Cleanup(deps, fleet),
    fleet,
    catalog: deps.catalog,
    endpoints,
  });
  return {
    services: [
      { definition: SchedulerServiceDefinition, implementation },
      createPlanner(async () => (await fleet.reachable()).filter((agent) => !agent.draining)),
    ],
    start: () => drivers.start(inheritance),
    close: () => drivers.close(),
  };
}

import type { ReportLoadResponse } from "@freshet/api/balance";
import type { Agent } from "@freshet/api/session";
import { countIn } from "@freshet/input/counts";
import { detailsOf } from "@freshet/rpc/errors";
import { withDeadline } from "@freshet/rpc/retry";
import { forEachLimited } from "@freshet/rpc/streams";
import type { Logger } from "@freshet/telemetry/log";
import type { Fleet } from "../sessions/fleet.ts";

const ANSWER_MS = 1_000;
const CALLS_AT_ONCE = 64;

export interface Load extends ReportLoadResponse {
  agent: Agent;
}

/** The agent, with only what none of its apps holds. */
export function idlePartOf({ agent, busyCores, busyMemoryBytes, busyGpus, busyResources }: Load): Agent {
  const resources = Object.entries(agent.resources).map(([name, count]) => [
    name,
    count - countIn(busyResources, name),
  ]);
  return {
    ...agent,
    cores: agent.cores - busyCores,
    // A host with a memory of 0 would set no limit.
    memoryBytes: agent.memoryBytes && Math.max(1, agent.memoryBytes - busyMemoryBytes),
    gpus: agent.gpus - busyGpus,
    resources: Object.fromEntries(resources),
  };
}

/** Asks the agents how busy they are, since heartbeats are too old to move work by. All sessions share the answers. */
export class Loads {
  private latest?: { askedAt: number; loads: Promise<Load[]> };

  constructor(
    private readonly fleet: Fleet,
    private readonly log: Logger,
  ) {}

  /** Of the agents that answer, when asked later than `time`. */
  after(time: number): Promise<Load[]> {
    if (!this.latest || this.latest.askedAt <= time) this.latest = { askedAt: Date.now(), loads: this.ask() };
    return this.latest.loads;
  }

  private async ask(): Promise<Load[]> {
    const agents = (await this.fleet.recent()).filter(({ alive }) => alive);
    const loads: Load[] = [];
    await forEachLimited(agents, CALLS_AT_ONCE, async (agent) => {
      try {
        const load = await withDeadline(ANSWER_MS, (signal) => this.fleet.clientOf(agent).reportLoad({}, { signal }));
        if (load.incarnation === agent.incarnation) loads.push({ ...load, agent });
      } catch (error) {
        this.log.debug({ agent: agent.name, reason: detailsOf(error) }, "no report of its load");
      }
    });
    return loads;
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster } from "../support/stack.ts";

/** Longer than an agent may be silent, so that it is given up and has to be fenced when it wakes. */
const PAUSE_MS = 9_000;

export type Fault = (cluster: Cluster) => Promise<void>;

function kill(service: string): Fault {
  // `freshet up` starts it again.
  return async (cluster) => void process.kill(cluster.notice().services[service], "SIGKILL");
}

export const FAULTS: Record<string, Fault> = {
  "kill -9 of an agent": kill("agent-1"),
  "kill -9 of the scheduler": kill("scheduler"),
  "kill -9 of the work catalog": kill("work-catalog"),
  "kill -9 of the translator": kill("translator"),
  "kill -9 of the replica catalog": kill("replica-catalog"),
  "kill -9 of the gateway": kill("gateway"),
  "kill -9 of NATS": (cluster) => cluster.nats.restart(),
  "kill -9 of NATS, which loses its storage": (cluster) => cluster.nats.restart({ wipe: true }),
  "kill -9 of PostgreSQL": (cluster) => cluster.postgres.restart(),
  async "a paused agent"(cluster) {
    const pid = cluster.notice().services["agent-0"];
    process.kill(pid, "SIGSTOP");
    await sleep(PAUSE_MS);
    process.kill(pid, "SIGCONT");
  },
};

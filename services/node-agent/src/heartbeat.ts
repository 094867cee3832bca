import type { SchedulerServiceClient } from "@freshet/api/scheduler";
import type { Agent } from "@freshet/api/session";
import { detailsOf } from "@freshet/rpc/errors";
import { pause, retry, withDeadline } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import type { Runners } from "./session/runners.ts";

const INTERVAL_MS = 1_000;
const DEADLINE_MS = 3_000;

export interface HeartbeatDependencies {
  scheduler: SchedulerServiceClient;
  runners: Runners;
  describe(): Partial<Agent>;
  log: Logger;
}

/** Registers the agent and reports to the scheduler every second. Releases the sessions that the answer calls obsolete. */
export class Heartbeat {
  /** Resolves when a scheduler has first answered. */
  readonly registered: Promise<void>;
  private readonly deps: HeartbeatDependencies;
  private readonly stopped = new AbortController();
  private loop?: Promise<void>;

  constructor(deps: HeartbeatDependencies) {
    this.deps = deps;
    this.registered = new Promise((resolve) => {
      this.loop = this.beatUntilStopped(resolve);
    });
  }

  /** Tells the scheduler that the agent is leaving, so that its work is moved without waiting for missed heartbeats. */
  async stop(): Promise<void> {
    this.stopped.abort();
    await this.loop;
    await this.beat(true).catch((error) => this.deps.log.warn({ reason: detailsOf(error) }, "left without a farewell"));
  }

  private async beatUntilStopped(onAnswer: () => void): Promise<void> {
    const { log } = this.deps;
    const { signal } = this.stopped;
    while (!signal.aborted) {
      let hasWaited = false;
      const onWait = (error: unknown): void => {
        hasWaited = true;
        log.warn({ reason: detailsOf(error) }, "cannot reach the scheduler; trying on");
      };
      try {
        await retry(() => this.beat(false), { signal, onWait, pauseAfter: () => INTERVAL_MS / 4 });
      } catch (error) {
        if (signal.aborted) return;
        throw error;
      }
      if (hasWaited) log.info("the scheduler answers");
      onAnswer();
      await pause(INTERVAL_MS, signal);
    }
  }

  private async beat(leaving: boolean): Promise<void> {
    const { scheduler, runners, describe, log } = this.deps;
    const { epochs, joins } = runners;
    const request = { agent: describe(), sessions: [...epochs.keys()], leaving };
    const { obsolete } = await withDeadline(DEADLINE_MS, (signal) => scheduler.heartbeat(request, { signal }));
    // The answer may be from before the agent became a member of a session that it has just joined.
    if (runners.joins !== joins) return;
    for (const session of obsolete) {
      runners
        .release(session, epochs.get(session) ?? 0)
        .catch((err) => log.error({ err, session }, "could not release a session"));
    }
  }
}

import type { Agent, Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { messageOf } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import type { StateDir } from "../../stack/state-dir.ts";
import type { OnDemandOrder } from "../order.ts";
import type { Allocator } from "./allocator.ts";
import type { Load } from "./load.ts";
import type { Event, Instruction } from "./protocol.ts";
import type { SlurmQueue } from "./slurm-queue.ts";
import type { StandIns } from "./stand-ins.ts";

const LOOK_MS = 1_000;
const AFTER_TROUBLE_MS = 15_000;
/** A stand-in for no job's agent. It answers the scheduler's questions about a graph that is submitted. */
const LOGIN_AGENT = "login";

export interface ProviderParts {
  allocator: Allocator;
  queue: SlurmQueue;
  standIns: StandIns;
  client: FreshetClient;
  state: StateDir;
  order: Omit<OnDemandOrder, "agents">;
  tell(text: string): void;
  giveUp(reason: string): Promise<void>;
}

/** Shows the allocator the stack and Slurm's queue, and carries out what it asks for. */
export class Provider {
  private readonly stopped = new AbortController();
  private loops: Promise<void>[] = [];
  /** The agents of a job that is being submitted. */
  private promised: readonly string[] = [];

  constructor(private readonly parts: ProviderParts) {}

  /** There are two loops because Slurm may take minutes to answer, and data must not be out of reach meanwhile. */
  async start(): Promise<void> {
    await this.placeStandIns();
    this.loops = [this.repeat(() => this.allocate()), this.repeat(() => this.placeStandIns())];
  }

  async close(): Promise<void> {
    this.stopped.abort();
    await Promise.all(this.loops);
  }

  /** No failure ends a run that may have a week behind it. Each is told once, until things have worked again. */
  private async repeat(step: () => Promise<void>): Promise<void> {
    const { signal } = this.stopped;
    for (let trouble = ""; !signal.aborted; await pause(trouble ? AFTER_TROUBLE_MS : LOOK_MS, signal)) {
      try {
        await step();
        trouble = "";
      } catch (error) {
        if (messageOf(error) !== trouble) this.parts.tell(`warning: ${messageOf(error)} Trying on.`);
        trouble = messageOf(error);
      }
    }
  }

  private async allocate(): Promise<void> {
    const { allocator, queue } = this.parts;
    await this.feed({ type: "observed", load: await this.look() });
    if (allocator.wantsListing(secondsNow())) await this.feed({ type: "listed", jobs: await queue.list() });
  }

  private async feed(event: Event): Promise<void> {
    // One that fails must not keep the others from being carried out.
    const failures: unknown[] = [];
    for (const instruction of this.parts.allocator.handle(event, secondsNow()))
      await this.carryOut(instruction).catch((error) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }

  private async carryOut(instruction: Instruction): Promise<unknown> {
    const { queue, client, tell, giveUp } = this.parts;
    switch (instruction.type) {
      case "submit":
        return this.stopped.signal.aborted || this.submit(instruction.agents);
      case "cancel":
        return queue.cancel(instruction.id);
      case "drain":
        return client.catalog.markDraining({ agent: instruction.agent, draining: true });
      case "forget":
        return queue.forget(instruction.id);
      case "giveUp":
        return giveUp(instruction.reason);
      case "tell":
        return tell(instruction.text);
    }
  }

  private async submit(agents: string[]): Promise<void> {
    const { queue, order } = this.parts;
    this.promised = agents;
    const answer = await this.placeStandIns()
      .then(() => queue.submit({ ...order, agents }))
      .then(
        (id): Event => ({ type: "submitted", id, agents }),
        (error): Event => ({ type: "refused", reason: messageOf(error) }),
      );
    this.promised = [];
    await this.feed(answer);
  }

  private async look(): Promise<Load> {
    const { client, state, standIns } = this.parts;
    const [all, { sessions }] = await Promise.all([client.agents(), client.catalog.listSessions({ activeOnly: true })]);
    // A folder without a stand-in may still be locked, and a session's member still has data to hand over.
    const reserved = new Set([
      ...state.agents().filter((name) => !standIns.has(name)),
      ...sessions.flatMap(({ members }) => members.map(({ name }) => name)),
    ]);
    // Apps that cannot leave a stand-in's folder need an agent of its name.
    for (const { name, deferredApps } of all) if (deferredApps > 0 && standIns.has(name)) reserved.delete(name);
    const progress = new Map(sessions.map((session) => [session.id, endedApps(session)]));
    return { agents: all.filter(isInJob), sessions: progress, reserved };
  }

  private async placeStandIns(): Promise<void> {
    const { allocator, client, state, standIns } = this.parts;
    const present = (await client.agents()).filter(isInJob).map(({ name }) => name);
    await standIns.keep(() => {
      const taken = new Set([...present, ...allocator.awaitedAgents, ...this.promised]);
      return [LOGIN_AGENT, ...state.agents().filter((name) => !taken.has(name))];
    });
  }
}

function secondsNow(): number {
  return performance.now() / 1000;
}

/** Stand-ins offer no cores. */
function isInJob({ alive, cores }: Agent): boolean {
  return alive && cores > 0;
}

function endedApps({ apps }: Session): number {
  return apps ? apps.completed + apps.error + apps.skipped : 0;
}

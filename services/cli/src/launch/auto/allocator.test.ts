import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Allocator } from "./allocator.ts";
import type { AgentLoad } from "./load.ts";
import type { Event, Instruction, Limits, ListedJob } from "./protocol.ts";

const LIMITS: Limits = { nodesPerJob: 1, maxJobs: 3, maxNodes: 3, idleSeconds: 60 };
const IDLE = { draining: false, busyCores: 0, runningApps: 0, queuedApps: 0, deferredApps: 0 };

/** An allocator whose submissions all succeed. Each method gives what it has asked for, in short. */
function scripted(limits: Partial<Limits> = {}) {
  const allocator = new Allocator({ ...LIMITS, ...limits });
  let jobs = 0;
  function feed(event: Event, now: number): string[] {
    return allocator.handle(event, now).flatMap((instruction) => {
      if (instruction.type === "tell" || instruction.type === "forget") return [];
      if (instruction.type === "submit") feed({ type: "submitted", id: `${++jobs}`, agents: instruction.agents }, now);
      return instruction.type === "giveUp" ? "giveUp" : Object.values(instruction).join(" ");
    });
  }
  function see(now: number, agents: Record<number, Partial<AgentLoad>> = {}, ended = 0, reserved: string[] = []) {
    const loads = Object.entries(agents).map(([number, load]) => ({ name: `agent-${number}`, ...IDLE, ...load }));
    const sessions = new Map(ended < 0 ? [] : [["s", ended]]);
    return feed({ type: "observed", load: { agents: loads, sessions, reserved: new Set(reserved) } }, now);
  }
  function list(now: number, states: Record<string, ListedJob["state"]> = {}) {
    return feed(
      { type: "listed", jobs: Object.entries(states).map(([id, state]) => ({ id, state, reason: "" })) },
      now,
    );
  }
  list(0);
  return { see, list, feed };
}
const NO_SESSION = -1;

describe("the allocator", () => {
  it("asks for one job when a session waits, and for more only when a queue lasts", () => {
    const { see } = scripted({ nodesPerJob: 2, maxNodes: 6 });
    expect(see(0, {}, NO_SESSION)).toEqual([]);
    expect(see(1)).toEqual(["submit agent-0,agent-1"]);
    expect(see(50)).toEqual([]);
    see(60, { 0: {}, 1: {} });
    const busy = { 0: { runningApps: 4, queuedApps: 6 }, 1: { runningApps: 4, queuedApps: 6 } };
    expect([61, 75, 76, 77].map((now) => see(now, busy))).toEqual([
      [],
      ["submit agent-2,agent-3"],
      ["submit agent-4"],
      [],
    ]);
  });

  it("does not name a new agent after one that still has data to hand over", () => {
    expect(scripted().see(0, {}, 0, ["agent-0"])).toEqual(["submit agent-1"]);
  });

  it("lets an idle job go, and withdraws a queued one that nothing waits for", () => {
    const { see } = scripted();
    see(0);
    see(20, { 0: { runningApps: 1, queuedApps: 1 } });
    expect([21, 80, 81].map((now) => see(now, { 0: {} }, NO_SESSION))).toEqual([[], [], ["drain agent-0", "cancel 2"]]);
  });

  it("keeps the last job of a session that waits for something else", () => {
    const { see } = scripted();
    see(0);
    expect([10, 1_000].flatMap((now) => see(now, { 0: {} }))).toEqual([]);
  });

  it("replaces an agent once it has only apps left that it has no time for", () => {
    const { see } = scripted();
    see(0);
    see(1, { 0: { runningApps: 1 } });
    expect(see(2, { 0: { runningApps: 1, queuedApps: 1, deferredApps: 1 } })).toEqual([]);
    expect(see(3, { 0: { runningApps: 1, deferredApps: 1 } })).toEqual(["drain agent-0"]);
    expect(see(4, { 0: { runningApps: 1, deferredApps: 1, draining: true } })).toEqual(["submit agent-1"]);
  });

  it("waits twice as long after each job that fails, up to half an hour", () => {
    const { see, list } = scripted();
    const submissions: number[] = [];
    for (let now = 0; now < 6_500; now++) {
      if (see(now).length > 0) submissions.push(now);
      list(now);
    }
    const waits = submissions.slice(1).map((at, index) => at - submissions[index]);
    expect(waits).toEqual([10, 20, 40, 80, 160, 320, 640, 1_280, 1_800, 1_800]);
  });

  it("waits out any queue, but replaces a job that is stuck or has no agent", () => {
    for (const [state, expected] of [
      ["queued", []],
      ["stuck", ["cancel 1"]],
      ["started", ["cancel 1"]],
    ] as const) {
      const { see, list } = scripted();
      see(0);
      expect([30, 600, 900].flatMap((now) => [...list(now, { 1: state }), ...see(now)])).toEqual(expected);
    }
  });

  it("cancels a job whose submission seemed to fail before it asks for another", () => {
    const { see, list, feed } = scripted();
    feed({ type: "refused", reason: "timed out" }, 0);
    expect(see(100)).toEqual([]);
    expect([...list(101, { 7: "queued" }), ...see(102)]).toEqual(["cancel 7"]);
    expect([...list(103), ...see(104)]).toEqual(["submit agent-0"]);
  });

  it.each([
    ["gives up after three jobs in which no app has ended", 0, ["giveUp"]],
    ["goes on while apps end", 1, []],
  ])("%s", (_, appsPerJob, expected) => {
    const { see, list } = scripted({ maxJobs: 1 });
    const verdicts = [0, 1, 2].flatMap((round) => {
      see(100 * round, {}, appsPerJob * round);
      see(100 * round + 1, { 0: { runningApps: 1 } }, appsPerJob * round);
      see(100 * round + 50, { 0: { runningApps: 1, draining: true } }, appsPerJob * (round + 1));
      see(100 * round + 60, {}, appsPerJob * (round + 1));
      return list(100 * round + 61);
    });
    expect(verdicts).toEqual(expected);
  });
});

const TICK = 10;
const JOB_SECONDS = 900;
const FAULTS = ["away", "refuses", "loses answer", "holds", "hangs", "pre-empts"] as const;

interface FakeJob {
  id: string;
  startsAt: number;
  fault?: (typeof FAULTS)[number];
  /** `left` is the time that its app still needs, if it has one. */
  agents: { name: string; draining: boolean; left: number }[];
}

/** A cluster whose nodes run one app at a time, and one session of independent apps. */
class World {
  jobs: FakeJob[] = [];
  ended = 0;
  fault?: FakeJob["fault"];
  private now = 0;
  private submitted = 0;
  private readonly allocator: Allocator;

  constructor(
    private readonly limits: Limits,
    private readonly apps: { count: number; seconds: number },
    private readonly queueSeconds: number,
  ) {
    this.allocator = new Allocator(limits);
  }

  tick(): void {
    const { now, apps } = this;
    const started = this.jobs.filter(({ startsAt, fault }) => now >= startsAt && fault !== "holds");
    const live = started.filter(({ fault }) => fault !== "hangs" && fault !== "loses answer");
    const agents = live.flatMap((job) =>
      job.agents.map((agent) => ({ agent, left: job.startsAt + JOB_SECONDS - now })),
    );
    for (const { agent } of agents.filter(({ agent }) => agent.left > 0)) {
      agent.left -= TICK;
      if (agent.left === 0) this.ended++;
    }
    let waiting = apps.count - this.ended - agents.filter(({ agent }) => agent.left > 0).length;
    for (const { agent, left } of agents) {
      agent.draining ||= left <= 0;
      if (agent.draining || agent.left > 0 || waiting === 0 || left < apps.seconds) continue;
      agent.left = apps.seconds;
      waiting--;
    }
    const holder = agents.find(({ agent }) => !agent.draining) ?? agents[0];
    const loads = agents.map((each) => ({
      ...IDLE,
      name: each.agent.name,
      draining: each.agent.draining,
      runningApps: Math.sign(each.agent.left),
      [each.left < apps.seconds ? "deferredApps" : "queuedApps"]: each === holder ? waiting : 0,
    }));
    const drained = live.filter((job) => job.agents.every(({ draining, left }) => draining && left === 0));
    const sessions = new Map(this.ended < apps.count ? [["s", this.ended]] : []);
    this.feed({ type: "observed", load: { agents: loads, sessions, reserved: new Set() } });

    const gone = [...drained, ...(this.fault === "pre-empts" ? live.slice(0, 1) : [])];
    this.jobs = this.jobs.filter((job) => !gone.includes(job));
    if (this.fault !== "away" && this.allocator.wantsListing(now)) {
      const stateOf = (job: FakeJob): ListedJob["state"] =>
        job.fault === "holds" ? "stuck" : started.includes(job) ? "started" : "queued";
      this.feed({ type: "listed", jobs: this.jobs.map((job) => ({ id: job.id, state: stateOf(job), reason: "" })) });
    }
    this.now += TICK;
  }

  private feed(event: Event): void {
    for (const instruction of this.allocator.handle(event, this.now)) this.carryOut(instruction);
  }

  private carryOut(instruction: Instruction): void {
    expect(instruction.type).not.toBe("giveUp");
    if (instruction.type === "submit") this.submit(instruction.agents);
    if (instruction.type === "cancel" && this.fault !== "away")
      this.jobs = this.jobs.filter(({ id }) => id !== instruction.id);
    if (instruction.type !== "drain") return;
    for (const agent of this.jobs.flatMap(({ agents }) => agents)) agent.draining ||= agent.name === instruction.agent;
  }

  private submit(names: string[]): void {
    const { fault, limits } = this;
    const id = String(++this.submitted);
    const agents = names.map((name) => ({ name, draining: false, left: 0 }));
    const reaches = fault !== "away" && fault !== "refuses";
    if (reaches) this.jobs.push({ id, agents, fault, startsAt: this.now + this.queueSeconds });
    const answered = reaches && fault !== "loses answer";
    this.feed(answered ? { type: "submitted", id, agents: names } : { type: "refused", reason: "" });

    const all = this.jobs.flatMap((job) => job.agents.map(({ name }) => name));
    expect(this.ended).toBeLessThan(this.apps.count);
    expect(new Set(all).size).toBe(all.length);
    expect(names.length).toBeLessThanOrEqual(limits.nodesPerJob);
    expect(all.length).toBeLessThanOrEqual(limits.maxNodes);
    expect(this.jobs.length).toBeLessThanOrEqual(limits.maxJobs);
  }
}

it("keeps to its limits through any faults, finishes the work, and then has no job", () => {
  const upTo = (max: number, unit = 1) => fc.integer({ min: 1, max }).map((count) => count * unit);
  const limits = fc.record({ nodesPerJob: upTo(3), maxJobs: upTo(4), maxNodes: upTo(8), idleSeconds: upTo(200) });
  const apps = fc.record({ count: upTo(40), seconds: upTo(50, TICK) });
  const spells = fc.array(fc.tuple(fc.constantFrom(undefined, ...FAULTS), upTo(80)), { maxLength: 12 });
  fc.assert(
    fc.property(limits, apps, upTo(60, TICK), spells, (limits, apps, queueSeconds, spells) => {
      const world = new World(limits, apps, queueSeconds);
      for (const [fault, ticks] of spells) {
        world.fault = fault;
        for (let tick = 0; tick < ticks; tick++) world.tick();
      }
      world.fault = undefined;
      for (let tick = 0; tick < 10_000 && (world.ended < apps.count || world.jobs.length > 0); tick++) world.tick();
      expect([world.ended, world.jobs]).toEqual([apps.count, []]);
    }),
    { numRuns: 100 },
  );
});

import { type AgentLoad, isAtStandstill, isBusy, type Load, nodesWanted, sum } from "./load.ts";
import type { Event, Instruction, Limits, ListedJob } from "./protocol.ts";

// All times are in seconds.
/** A queue that the running agents work off sooner is not worth a job. */
const STEADY_DEMAND = 10;
const FIRST_BACKOFF = 10;
const LONGEST_BACKOFF = 1_800;
/** A job whose agents have stayed this long shows that jobs work again. */
const PROVEN_AFTER = 300;
/** How long a job may be stuck in the queue, or hold nodes without an agent, before it is replaced. */
const PATIENCE = 600;
const MOST_FRUITLESS_JOBS = 3;
/** Slurm asks its users not to poll it hard, so it is asked often only for a while after a job has lost its agents. */
const LISTING = { usually: 30, whileEnding: 3, endingTakes: 60 };

interface Job {
  readonly id: string;
  readonly agents: readonly string[];
  /** `leaving` is on its way out in good order, and `cancelled` has been given up by us. */
  phase: "queued" | "starting" | "working" | "leaving" | "cancelled";
  /** Why it is queued, as Slurm last said. */
  reason?: string;
  joinedAt?: number;
  /** Since when it has been stuck in the queue, or has held nodes without an agent. */
  uselessSince?: number;
  /** Since when nothing has needed it. */
  idleSince?: number;
}

/** Decides when to ask for jobs and when to let them go. It has no I/O and no clock. */
export class Allocator {
  private readonly jobs = new Map<string, Job>();
  /** Jobs of ours that we know nothing of: an earlier launcher's, or one whose submission seemed to fail. */
  private strays = 0;
  private load: Load = { agents: [], sessions: new Map(), reserved: new Set() };
  /** By session, the most apps that have been seen ended. Doing lost work again is no progress. */
  private furthest = new Map<string, number>();
  private progressAt = Number.NEGATIVE_INFINITY;
  private fruitlessJobs = 0;
  private failures = 0;
  private submitNotBefore = Number.NEGATIVE_INFINITY;
  private wantedSince?: number;
  /** Unset while Slurm may have jobs that we have not seen. Nothing is submitted then, so the limits hold. */
  private listedAt?: number;
  private now = 0;
  private instructions: Instruction[] = [];

  constructor(private readonly limits: Limits) {}

  /** The names of the agents that jobs have yet to start, or have not been drained of. */
  get awaitedAgents(): string[] {
    return this.jobsIn("queued", "starting", "working").flatMap(({ agents }) => agents);
  }

  wantsListing(now: number): boolean {
    if (this.listedAt === undefined) return true;
    const isEnding = ({ joinedAt, uselessSince = Number.NEGATIVE_INFINITY }: Job): boolean =>
      joinedAt !== undefined && now - uselessSince < LISTING.endingTakes;
    const interval = this.strays > 0 || [...this.jobs.values()].some(isEnding) ? LISTING.whileEnding : LISTING.usually;
    return this.jobs.size + this.strays > 0 && now - this.listedAt >= interval;
  }

  handle(event: Event, now: number): Instruction[] {
    this.now = now;
    this.instructions = [];
    switch (event.type) {
      case "observed":
        this.observe(event.load);
        break;
      case "listed":
        this.reconcile(event.jobs);
        break;
      case "submitted":
        this.jobs.set(event.id, { id: event.id, agents: event.agents, phase: "queued" });
        this.tell(`Job ${event.id} is queued, for ${event.agents.length} node${event.agents.length > 1 ? "s" : ""}.`);
        break;
      case "refused":
        // A request that has timed out may have been accepted all the same.
        this.listedAt = undefined;
        this.backOff(`Slurm has not taken a job: ${event.reason}`);
        break;
    }
    return this.instructions;
  }

  private observe(load: Load): void {
    this.load = load;
    this.noteProgress();
    const byName = new Map(load.agents.map((agent) => [agent.name, agent]));
    for (const job of this.jobsIn("queued", "starting", "working", "leaving")) {
      const agents = job.agents.flatMap((name) => byName.get(name) ?? []);
      if (agents.length > 0) this.reviewAgents(job, agents);
      else if (job.phase !== "queued") job.uselessSince ??= this.now;
    }
    const wanted = nodesWanted(load, this.limits.nodesPerJob);
    this.wantedSince = wanted > 0 ? (this.wantedSince ?? this.now) : undefined;
    for (const job of this.jobsIn("queued")) {
      if (this.hasIdled(job, wanted === 0)) this.cancel(job, `Job ${job.id} is not needed any more.`);
    }
    this.submitFor(wanted);
  }

  private noteProgress(): void {
    const { sessions } = this.load;
    const before = this.furthest;
    this.furthest = new Map([...sessions].map(([id, ended]) => [id, Math.max(ended, before.get(id) ?? 0)]));
    if (sessions.size === before.size && [...this.furthest].every(([id, ended]) => before.get(id) === ended)) return;
    this.progressAt = this.now;
    this.fruitlessJobs = 0;
  }

  private reviewAgents(job: Job, agents: AgentLoad[]): void {
    job.uselessSince = undefined;
    if (job.joinedAt === undefined) {
      job.joinedAt = this.now;
      job.idleSince = undefined;
      this.tell(`Job ${job.id} has started.`);
    }
    const working = agents.filter(({ draining }) => !draining);
    job.phase = working.length > 0 ? "working" : "leaving";
    if (this.now - job.joinedAt >= PROVEN_AFTER && job.joinedAt >= this.submitNotBefore) this.failures = 0;

    // A session that waits for something other than nodes would ask for a new job as soon as its last had gone.
    const isKept = isAtStandstill(this.load) && job === this.jobsIn("working").at(-1);
    const isIdle = this.hasIdled(job, !isKept && !agents.some(isBusy));
    // Draining is what moves the apps that an agent has no time for to one that has.
    const isOutOfTime = ({ deferredApps, queuedApps }: AgentLoad): boolean => deferredApps > 0 && queuedApps === 0;
    for (const { name } of isIdle ? working : working.filter(isOutOfTime))
      this.instructions.push({ type: "drain", agent: name });
  }

  private hasIdled(job: Job, isIdleNow: boolean): boolean {
    job.idleSince = isIdleNow ? (job.idleSince ?? this.now) : undefined;
    return job.idleSince !== undefined && this.now - job.idleSince >= this.limits.idleSeconds;
  }

  private submitFor(wanted: number): void {
    const { limits, now, wantedSince = now } = this;
    const coming = this.jobsIn("queued", "starting");
    if (this.listedAt === undefined || this.strays > 0 || now < this.submitNotBefore) return;
    // After a failure, one job at a time finds out whether the trouble is over.
    if (this.jobs.size >= limits.maxJobs || (this.failures > 0 && coming.length > 0)) return;
    if (this.jobsIn("working").length > 0 && now - wantedSince < STEADY_DEMAND) return;

    const inJobs = new Set([...this.jobs.values()].flatMap(({ agents }) => agents));
    const missing = wanted - sum(coming.map(({ agents }) => agents.length));
    const nodes = Math.min(missing, limits.nodesPerJob, limits.maxNodes - inJobs.size);
    // Names are used again, so that a long run leaves few work folders. They are those that `run` gives.
    const agents: string[] = [];
    for (let number = 0; agents.length < nodes; number++) {
      const name = `agent-${number}`;
      if (!inJobs.has(name) && !this.load.reserved.has(name)) agents.push(name);
    }
    if (agents.length > 0) this.instructions.push({ type: "submit", agents });
  }

  private reconcile(listed: readonly ListedJob[]): void {
    this.listedAt = this.now;
    const strays = listed.filter(({ id }) => !this.jobs.has(id));
    this.strays = strays.length;
    for (const { id } of strays) this.instructions.push({ type: "cancel", id });
    for (const job of this.jobs.values()) {
      const found = listed.find(({ id }) => id === job.id);
      if (!found) this.ended(job);
      else if (job.phase === "cancelled") this.instructions.push({ type: "cancel", id: job.id });
      else this.reviewListed(job, found);
    }
  }

  private reviewListed(job: Job, { state, reason }: ListedJob): void {
    if (job.phase === "queued") {
      job.uselessSince = state === "stuck" ? (job.uselessSince ?? this.now) : undefined;
      if (state === "started") job.phase = "starting";
      else if (reason !== job.reason && reason !== "None") this.tell(`Job ${job.id} waits in the queue: ${reason}.`);
      job.reason = reason;
    }
    if (job.uselessSince === undefined || this.now - job.uselessSince < PATIENCE) return;
    const trouble = job.phase === "queued" ? `cannot start (${reason})` : "has no agent";
    this.cancel(job, `Job ${job.id} is cancelled.`);
    this.backOff(`Job ${job.id} ${trouble}.`);
  }

  private ended({ id, phase, joinedAt }: Job): void {
    this.jobs.delete(id);
    this.instructions.push({ type: "forget", id });
    if (phase === "cancelled") return;
    if (phase !== "leaving" || joinedAt === undefined) {
      this.backOff(`Job ${id} has ended ${joinedAt === undefined ? "before an agent joined" : "early"}.`);
      return;
    }
    this.tell(`Job ${id} has ended.`);
    this.failures = 0;
    this.submitNotBefore = this.now;
    const wasFruitless = this.progressAt < joinedAt && isAtStandstill(this.load) && this.jobsIn("working").length === 0;
    if (!wasFruitless || ++this.fruitlessJobs < MOST_FRUITLESS_JOBS) return;
    this.fruitlessJobs = 0;
    const reason = `no app has ended in ${MOST_FRUITLESS_JOBS} jobs in a row. One may need more than --time allows`;
    this.instructions.push({ type: "giveUp", reason });
  }

  private cancel(job: Job, text: string): void {
    job.phase = "cancelled";
    this.tell(text);
    this.instructions.push({ type: "cancel", id: job.id });
  }

  /** It never stops for good, since a cluster that is down for a day comes back. */
  private backOff(trouble: string): void {
    const seconds = Math.min(LONGEST_BACKOFF, FIRST_BACKOFF * 2 ** this.failures++);
    this.submitNotBefore = this.now + seconds;
    this.tell(`${trouble} The next job is asked for in ${seconds} s at the earliest.`);
  }

  private tell(text: string): void {
    this.instructions.push({ type: "tell", text });
  }

  private jobsIn(...phases: Job["phase"][]): Job[] {
    return [...this.jobs.values()].filter(({ phase }) => phases.includes(phase));
  }
}

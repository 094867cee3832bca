import { DropState } from "@freshet/api/graph";
import type { ClaimLimitsRequest, NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { WriteStart } from "@freshet/api/paths";
import type { DropChanges, SessionActivity } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import type { Sums } from "@freshet/content/sums";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { hasBegun } from "@freshet/graph/paths";
import { isFinal, type StopState } from "@freshet/graph/states";
import { degree, neighbours } from "@freshet/graph/topology";
import { ServerError, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import { Moves } from "../balance/moves.ts";
import { Pace } from "../balance/pace.ts";
import type { SessionData, SessionJournal } from "../data/data-plane.ts";
import type { Attempt } from "./attempt.ts";
import { Execution, type ExecutionDependencies } from "./execution.ts";
import { WriteJournal } from "./journal.ts";
import { LimitKeeper } from "./limit-keeper.ts";
import { MemoryRaises } from "./memory-raises.ts";
import { Pending } from "./pending.ts";
import { Recorder } from "./recorder.ts";
import type { Share } from "./share.ts";
import type { Slots } from "./slots.ts";
import type { Term } from "./term.ts";
import { WorkInProgress } from "./work-in-progress.ts";

const LAST_FLUSH_MS = 3_000;

export interface RunnerDependencies {
  agent: string;
  slots: Slots;
  sums: Sums;
  term?: Term;
  bus: Bus;
  catalog: WorkCatalogServiceClient;
  dialAgent(address: string): NodeAgentServiceClient;
  log: Logger;
  /** Set if a plug-in has listeners. */
  listen?: ExecutionDependencies["listen"];
}

/** One session on one host, from epoch to epoch. */
export class Runner implements ExecutionDependencies {
  epoch = 0;
  readonly agent: string;
  readonly data: SessionData;
  readonly work: WorkInProgress;
  readonly recorder: Recorder;
  readonly memoryRaises: MemoryRaises;
  readonly pace = new Pace();
  pending = new Pending();
  moves: Moves = new Moves(this);
  readonly slots: Slots;
  readonly sums: Sums;
  readonly term?: Term;
  readonly bus: Bus;
  readonly catalog: WorkCatalogServiceClient;
  readonly dialAgent: RunnerDependencies["dialAgent"];
  readonly log: Logger;
  readonly listen: RunnerDependencies["listen"];
  /** The latest share, which may be of an earlier epoch. */
  share?: Share;

  private readonly session: string;
  private phase: "waiting" | "deployed" | "running" | "stopped" = "waiting";
  private execution?: Execution;
  private keeper?: LimitKeeper;
  private early: DropChanges[] = [];
  private stopping?: Promise<void>;
  private startedIn = 0;
  private needsRecoveryFrom = 0;

  constructor(
    session: string,
    openData: (journal: SessionJournal) => SessionData,
    { agent, slots, sums, term, bus, catalog, dialAgent, log, listen }: RunnerDependencies,
  ) {
    this.session = session;
    this.agent = agent;
    this.memoryRaises = new MemoryRaises(slots.memoryBytes);
    this.slots = slots;
    this.sums = sums;
    this.term = term;
    this.bus = bus;
    this.catalog = catalog;
    this.dialAgent = dialAgent;
    this.listen = listen;
    this.log = log.child({ session });
    this.recorder = new Recorder({ session, agent, catalog, bus, log: this.log, onProgress: () => slots.fill() });
    this.data = openData(new WriteJournal(this.recorder, () => this.startedIn === this.epoch));
    this.work = new WorkInProgress(this.data, this.log);
  }

  /** Set while the epoch is running here. */
  get current(): Execution | undefined {
    return this.phase === "running" && !this.stopping ? this.execution : undefined;
  }

  get queued(): number {
    return this.execution?.queued ?? 0;
  }

  get deferred(): number {
    return this.execution?.deferred ?? 0;
  }

  /**
   * Whether this agent still has the attempts and uncommitted outputs of its last share: it has not been restarted or
   * stopped since.
   */
  get continuing(): boolean {
    return this.share !== undefined && this.stopping === undefined;
  }

  /** What the heartbeat says of the session, if anything. */
  get activity(): SessionActivity | undefined {
    const needsRecoveryFrom = this.needsRecoveryFrom === this.epoch ? this.epoch : 0;
    const { bytesToSum, bytesSummed } = this.data.progress;
    return needsRecoveryFrom || bytesToSum
      ? { session: this.session, needsRecoveryFrom, bytesToSum, bytesSummed }
      : undefined;
  }

  requestRecovery(reason: string): void {
    this.log.info({ reason }, "asking for a recovery");
    this.needsRecoveryFrom = this.epoch;
  }

  /** Ends the attempts and seals of these drops, so that their paths can be restored. */
  async interrupt(indexes: readonly DropIndex[]): Promise<void> {
    await this.work.abort(indexes, "it is to be run again");
    for (const index of indexes) await this.work.forgetSeal(index);
  }

  /**
   * Joins an epoch, and halts the execution of the one before. Epochs only rise: a late call from a scheduler that has
   * lost the session is refused, since it could otherwise bring back a share whose apps now run elsewhere.
   */
  enterEpoch(epoch: number): void {
    if (epoch < this.epoch) throw new ServerError(Status.ABORTED, `epoch ${epoch} of ${this.session} is over`);
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    this.recorder.joinEpoch(epoch);
    this.execution?.halt();
    this.keeper = undefined;
    this.phase = "waiting";
    this.early = [];
    this.pending = new Pending();
    this.moves = new Moves(this);
  }

  async deploy(share: Share, remade: readonly DropIndex[]): Promise<void> {
    if (this.phase !== "waiting") return;
    const { epoch, work, data } = this;
    const goesOn = (app: DropIndex): boolean => {
      const drop = share.dropAt(app);
      return drop !== undefined && share.table.states[drop] === DropState.WRITING;
    };
    await work.abort(
      work.running.filter((app) => !goesOn(app)),
      "it is to be run again",
    );
    data.fence(epoch);
    const inUse = new Set(share.dropsAt(work.running).flatMap((app) => [...neighbours(share.topology.upstream, app)]));
    for (const index of remade) {
      const drop = share.dropAt(index);
      await work.forgetSeal(index);
      // A copy of a remote drop stays while a running app reads it, even though its home will make it again.
      if (drop === undefined || share.own[drop] || !inUse.has(drop)) await data.reset(index);
    }
    if (epoch !== this.epoch) throw new ServerError(Status.ABORTED, `epoch ${epoch} of ${this.session} is over`);
    data.resumeWrites(startsIn(share));
    this.share = share;
    const { resources } = share.parts;
    this.keeper = resources?.keeper === this.agent ? new LimitKeeper(resources) : undefined;
    this.execution = undefined;
    this.stopping = undefined;
    this.phase = "deployed";
  }

  start(triggered: readonly string[]): void {
    const { share } = this;
    if (!share || this.phase === "waiting") {
      throw new ServerError(Status.FAILED_PRECONDITION, `epoch ${this.epoch} of ${this.session} is not deployed here`);
    }
    if (this.phase === "deployed") {
      this.execute(share);
      for (const changes of this.early.splice(0)) this.receive(this.epoch, changes);
    }
    const wanted = new Set(triggered);
    if (wanted.size === 0 || this.phase !== "running") return;
    for (const drop of share.dropsWhere((each) => wanted.has(share.oidOf(each)))) this.execution?.trigger(drop);
  }

  async callKeeper(claims: Pick<ClaimLimitsRequest, "serial" | "claims">, signal: AbortSignal): Promise<number[]> {
    const request = { ...claims, session: this.session, epoch: this.epoch, agent: this.agent };
    if (this.keeper) return this.claimLimits(request, signal);
    const keeper = this.dialAgent(this.share?.parts.resources?.keeperAddress as string);
    return (await keeper.claimLimits(request, { signal })).granted;
  }

  /** Answers `callKeeper`, on the agent that keeps the limits. */
  claimLimits(request: ClaimLimitsRequest, signal: AbortSignal): Promise<number[]> {
    if (this.keeper && request.epoch === this.epoch) return this.keeper.claim(request, signal);
    const refusal = `${this.agent} does not keep the limits of ${this.session} in epoch ${request.epoch}`;
    throw new ServerError(Status.FAILED_PRECONDITION, refusal);
  }

  /** The drop machine is built afresh from the share's states, as in a new epoch, but nothing is paused or redone. */
  carryOn(share: Share): void {
    if (this.stopping || this.phase === "stopped")
      throw new ServerError(Status.FAILED_PRECONDITION, `${this.session} is being stopped here`);
    this.execution?.retire();
    this.data.fence(this.epoch);
    this.share = share;
    this.execute(share);
  }

  private execute(share: Share): void {
    this.phase = "running";
    this.startedIn = this.epoch;
    this.execution = new Execution(share, this);
    this.execution.start();
  }

  /** Between two epochs nothing is added, since the row could undo a reset. The attempt's end brings its command too. */
  showCommand({ app: drop, attempt, startedAt, detail }: Attempt): void {
    if (!this.current) return;
    this.recorder.add({
      drop,
      state: DropState.WRITING,
      attempt,
      startedAt,
      detail: { command: detail?.command, work: detail?.work },
    });
  }

  /** A neighbour may start before we do, so its events are kept until then. */
  receive(epoch: number, changes: DropChanges): void {
    if (epoch !== this.epoch) return;
    this.moves.overhear(changes);
    if (this.phase === "running") this.execution?.receive(changes);
    else if (this.phase === "deployed") this.early.push(changes);
  }

  /** Fills a held data drop and completes it. */
  async write(index: DropIndex, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    const { share, execution, epoch } = this;
    const drop = share?.dropAt(index);
    if (!share || !execution || this.phase !== "running" || drop === undefined || !share.own[drop]) {
      throw new ServerError(Status.FAILED_PRECONDITION, `that drop of ${this.session} is not running on this host`);
    }
    // The share may grow meanwhile, which numbers its drops afresh.
    const position = (): SharePosition => this.share?.dropAt(index) as SharePosition;
    const open = (): boolean =>
      epoch === this.epoch && !isFinal((this.share as Share).table.states[position()]) && !this.work.sealOf(index);
    const refusal = new ServerError(
      Status.FAILED_PRECONDITION,
      `${share.labelOf(drop)} cannot be written: only a held data drop without producers can, and only once`,
    );
    if (share.nodeOf(drop).isApp || degree(share.topology.upstream, drop) > 0 || !open()) throw refusal;
    const attempt = { app: index, attempt: 1, epoch, signal };
    const data = share.dataDrop(drop);
    const files = this.data.filesOf([], share.isOnDisk[share.templateOf[drop]] ? [data] : [], attempt);
    await files.begin();
    const output = this.data.output(data, { port: "", dropPort: "" }, attempt, false);
    try {
      for await (const chunk of chunks) await output.write(chunk);
      if (!open()) throw refusal;
      await output.commit();
    } catch (error) {
      await output.abort();
      await files.end(() => false);
      throw error;
    }
    await files.end(() => true);
    if (epoch === this.epoch) this.execution?.trigger(position());
    await this.work.sealOf(index);
    await this.recorder.flush();
  }

  endReached(): void {
    this.execution?.stopLaunching();
    this.recorder.noteEndReached();
    // This is called while the machine's instructions are being carried out, and stopping feeds the machine again.
    queueMicrotask(() => void this.stop(DropState.SKIPPED));
  }

  /** Resolves once no app runs and the record knows. */
  stop(state: StopState): Promise<void> {
    this.stopping ??= this.conclude(state);
    return this.stopping;
  }

  /**
   * Aborts what still runs, saves the data that is worth keeping, and frees the rest. The aborted apps are not recorded
   * as failed, so that a later epoch runs them again.
   */
  async release(isFinished = false): Promise<void> {
    this.phase = "stopped";
    this.execution?.halt();
    await this.work.abort(this.work.running, "its session has left this host");
    const flushed = new AbortController();
    void this.recorder.flush().then(() => flushed.abort());
    await pause(LAST_FLUSH_MS, flushed.signal);
    this.recorder.close();
    await this.data.release(isFinished);
  }

  private async conclude(state: StopState): Promise<void> {
    const { execution } = this;
    execution?.stopLaunching();
    // SKIPPED means that an End drop was reached. Outputs of apps that have succeeded are still sealed, and not
    // skipped.
    if (state === DropState.SKIPPED) await this.work.sealsEnded();
    const current = this.phase === "running";
    this.phase = "stopped";
    execution?.halt();
    const aborted = await this.work.abort(this.work.running, "the session was stopped");
    if (current) execution?.conclude(state, aborted);
    await this.recorder.flush();
  }
}

function startsIn({ table, indexes }: Share): Map<DropIndex, WriteStart> {
  return new Map(
    [...table.details].flatMap(([drop, { start }]) => (hasBegun(start) ? [[indexes[drop], start] as const] : [])),
  );
}

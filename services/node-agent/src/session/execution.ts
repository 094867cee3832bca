import { DropState } from "@freshet/api/graph";
import type { ClaimLimitsRequest, NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { DropChanges } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import type { BatchSeat } from "@freshet/components/app";
import type { DropEvent } from "@freshet/components/drop-event";
import { preciseNow, startTimer } from "@freshet/components/timer";
import type { Sums } from "@freshet/content/sums";
import { forEachChange } from "@freshet/graph/changes";
import { type Demand, isLimited } from "@freshet/graph/demand";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { nameOf } from "@freshet/graph/graph";
import { transferSeconds } from "@freshet/graph/learning/weights";
import { dropStateName, isFinal, type StopState } from "@freshet/graph/states";
import { sharedController } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import type { Pace } from "../balance/pace.ts";
import { DropMachine } from "../core/machine.ts";
import type { Event, Instruction } from "../core/protocol.ts";
import type { SessionData } from "../data/data-plane.ts";
import { producersWereReused } from "../reuse/policy.ts";
import { TakeOver } from "../reuse/take-over.ts";
import { type AttemptObserver, observeAttempts } from "../telemetry/attempts.ts";
import { Admission } from "./admission.ts";
import type { Attempt } from "./attempt.ts";
import { type Facts, factsOf, Judge } from "./judge.ts";
import { Learner } from "./learner.ts";
import { LimitClaims } from "./limit-claims.ts";
import type { MemoryRaises } from "./memory-raises.ts";
import { NeighbourHosts } from "./neighbour-hosts.ts";
import type { Pending } from "./pending.ts";
import { ReadyApps } from "./ready-apps.ts";
import type { Recorder } from "./recorder.ts";
import type { Share } from "./share.ts";
import type { IndexedChange } from "./share-table.ts";
import type { Claimant, Lane, Slots } from "./slots.ts";
import type { Term } from "./term.ts";
import type { SealResult, WorkInProgress, WorkListener } from "./work-in-progress.ts";

const LONGEST_RETRY_DELAY = 300;
const NONE: readonly SharePosition[] = [];

/** What an execution uses of its session's runner. All of it outlives the epoch. */
export interface ExecutionDependencies {
  readonly epoch: number;
  readonly data: SessionData;
  readonly work: WorkInProgress;
  readonly recorder: Recorder;
  readonly memoryRaises: MemoryRaises;
  readonly pace: Pace;
  readonly pending: Pending;
  readonly slots: Slots;
  readonly sums: Sums;
  readonly term?: Term;
  readonly bus: Bus;
  readonly catalog: WorkCatalogServiceClient;
  dialAgent(address: string): NodeAgentServiceClient;
  /** Calls whichever agent keeps the session's limits in this epoch. */
  callKeeper(request: Pick<ClaimLimitsRequest, "serial" | "claims">, signal: AbortSignal): Promise<number[]>;
  readonly listen?: (event: DropEvent) => void;
  readonly agent: string;
  readonly log: Logger;
  showCommand(attempt: Attempt): void;
  endReached(): void;
  requestRecovery(reason: string): void;
}

/** One epoch of one share: feeds the drop machine with what happens, and carries out what it asks for. */
export class Execution implements Claimant, WorkListener {
  readonly share: Share;
  private readonly deps: ExecutionDependencies;
  private readonly machine: DropMachine;
  private readonly ready: ReadyApps;
  private readonly limits: LimitClaims;
  private readonly inheritsLimits: boolean;
  private readonly epochEnded: AbortController;
  private readonly halted = sharedController();
  private readonly timers = new Set<() => void>();
  private readonly learner: Learner;
  private readonly observer?: AttemptObserver;
  private readonly admission: Admission;
  private readonly judge: Judge;
  private neighbourHosts?: NeighbourHosts;

  constructor(share: Share, deps: ExecutionDependencies) {
    this.share = share;
    this.deps = deps;
    this.machine = new DropMachine(share);
    this.inheritsLimits = !deps.pending.limits && share.parts.resources?.holders.includes(deps.agent) === true;
    this.epochEnded = deps.pending.ended;
    this.limits = deps.pending.limits ??= new LimitClaims({
      callKeeper: (request, signal) => deps.callKeeper(request, signal),
      onAnswer: () => deps.slots.fill(),
      log: deps.log,
      signal: this.epochEnded.signal,
    });
    this.ready = new ReadyApps({
      share,
      limits: this.limits,
      demandOf: (app) => this.demandOf(app),
      slots: deps.slots,
      start: (app, gpus, seat) => this.runInSlot(app, gpus, seat),
    });
    this.learner = new Learner(share);
    this.observer = observeAttempts(share);
    this.admission = new Admission(share, deps, {
      ready: this.ready,
      signal: this.halted.signal,
      demandOf: (app) => this.demandOf(app),
      launch: (app, attempt) => this.launch(app, attempt),
      whenAllInEpoch: (action) => this.neighbourHosts?.whenAllInEpoch(action),
    });
    this.judge = new Judge(share, deps, {
      report: (event, facts) => {
        this.feed(event, facts);
        deps.slots.fill();
      },
      after: (seconds, action) => this.after(seconds, action),
      neighbourHosts: () => this.neighbourHosts,
    });
  }

  get deferred(): number {
    return this.admission.deferred;
  }

  get queued(): number {
    return this.ready.size;
  }

  /** Whether an app waits for cores or memory, for its inputs' bytes, or for an agent with more time. */
  get hasBacklog(): boolean {
    return this.ready.wantCoresOrMemory || this.admission.fetches + this.deferred > 0;
  }

  /** The apps that wait for room, in the order in which they would start. A raise of memory ties one to this host. */
  get waiting(): SharePosition[] {
    const { priority } = this.share;
    const apps = this.ready.waitingForRoom().filter((app) => this.demandOf(app) === this.share.appNodeOf(app).demand);
    return apps.sort((a, b) => priority[b] - priority[a] || a - b);
  }

  get stalledSeconds(): number {
    return (performance.now() - this.admission.advancedAt) / 1000;
  }

  start(): void {
    const { share, deps } = this;
    const { holdAll, held } = share.parts.options;
    const heldOids = new Set(held);
    if (share.hasRemoteDrops) this.meetNeighbours();
    const from = {
      states: share.table.states,
      untaken: (app: SharePosition) =>
        share.table.details.has(app) ? share.dropsAt(share.table.details.get(app)?.untaken as DropIndex[]) : NONE,
      failures: (app: SharePosition) => share.table.failures.get(app) ?? 0,
      held: (drop: SharePosition) =>
        (holdAll || heldOids.has(share.oidOf(drop))) && !deps.pending.released.has(share.indexes[drop]),
    };
    if (this.inheritsLimits) this.inheritLimits();
    deps.slots.add(this);
    this.feed({ type: "start", from });
    for (const [attempt, spared] of [...deps.pending.unjudged]) this.judge.hear(attempt, spared);
    deps.work.listen(this);
    deps.slots.fill();
  }

  trigger(drop: SharePosition): void {
    this.deps.pending.released.add(this.share.indexes[drop]);
    this.feed({ type: "trigger", drop });
    this.deps.slots.fill();
  }

  /** These drops, none of which is at work, are another host's from now on. */
  giveAway(drops: readonly SharePosition[]): void {
    for (const drop of drops) this.feed({ type: "givenAway", drop });
    this.ready.keep((app) => this.share.own[app] === 1);
    this.share.hasRemoteDrops = true;
    if (this.neighbourHosts) this.neighbourHosts.expect(drops);
    else this.meetNeighbours();
  }

  receive(changes: DropChanges): void {
    this.neighbourHosts?.heard();
    this.learn(changes);
  }

  /** No further app starts. */
  stopLaunching(): void {
    this.admission.isOpen = false;
  }

  /** Ends this epoch here. Attempts and seals go on, and their results wait for the next epoch's execution. */
  halt(): void {
    this.epochEnded.abort();
    this.retire();
  }

  /** As `halt`, but the epoch goes on, with another execution for a share that has grown. */
  retire(): void {
    if (this.halted.signal.aborted) return;
    this.admission.isOpen = false;
    this.halted.abort();
    this.ready.dropClaims();
    this.neighbourHosts?.close();
    this.neighbourHosts = undefined;
    for (const stop of this.timers) stop();
    this.deps.work.listen(undefined);
    this.deps.slots.remove(this);
  }

  /** Gives every unfinished drop a last state. `aborted` are the attempts that were cut short. */
  conclude(state: StopState, aborted: readonly Attempt[]): void {
    const attemptOf = new Map(aborted.map((attempt) => [attempt.app, attempt]));
    for (const { drop } of this.machine.handle({ type: "stop", state })) {
      const attempt = attemptOf.get(this.share.indexes[drop]);
      this.changed(drop, state, attempt && { ...factsOf(attempt), detail: { ...attempt.detail, error: "" } });
    }
  }

  lanes(needingCores: boolean): readonly Lane[] {
    return this.admission.isOpen && !this.deps.recorder.isBehind ? this.ready.lanes(needingCores) : [];
  }

  private inheritLimits(): void {
    const { share, deps } = this;
    const running = share.dropsAt(deps.work.running).filter((app) => isLimited(share.appNodeOf(app).demand));
    this.limits.inherit(
      running.map((app) => ({
        amounts: share.appNodeOf(app).demand.limited,
        ended: deps.work.endOf(share.indexes[app]) as Promise<void>,
      })),
    );
  }

  /**
   * Starts an app, and resolves when its cores are free. They stay taken until its outputs are sealed: its
   * successors are not ready before that, and an app of lower priority would take the cores from them.
   */
  private async runInSlot(app: SharePosition, gpus: readonly string[], seat?: BatchSeat): Promise<void> {
    // Time has passed while it waited for room.
    if (this.admission.defers(app)) return;
    this.admission.advancedAt = performance.now();
    const attempt = this.admission.newAttempt(app, gpus);
    attempt.seat = seat;
    await this.launch(app, attempt);
    const { start, drop } = this.share.topology.downstream;
    for (let at = start[app]; at < start[app + 1]; at++) {
      const node = this.share.nodeOf(drop[at]);
      const seal = this.deps.work.sealOf(this.share.indexes[drop[at]]);
      if (seal && !node.isApp && node.store.kind !== "external") await seal;
    }
  }

  attemptEnded(attempt: Attempt): void {
    // The app stays WRITING in the record. The recovery finds that it is not running, and gives it another attempt.
    if (attempt.needsRecovery !== undefined) {
      this.deps.requestRecovery(attempt.needsRecovery);
      return;
    }
    const drop = this.share.dropAt(attempt.app) as SharePosition;
    const { error } = attempt.detail ?? {};
    this.observer?.ended(attempt);
    if (error) this.deps.log.info({ drop: attempt.oid, attempt: attempt.attempt, reason: error }, "an attempt failed");
    else if (attempt instanceof TakeOver)
      for (const [index, content] of attempt.settled) this.deps.work.settle(index, content);
    else {
      const seconds = (attempt.endedAt - attempt.startedAt) / 1000;
      this.deps.pace.note(this.share.graph.weights[drop], seconds);
      this.noteWeight(drop, seconds);
    }
    this.judge.hear(attempt);
  }

  sealEnded(index: DropIndex, result: SealResult): void {
    const drop = this.share.dropAt(index) as SharePosition;
    const endedAt = preciseNow();
    if ("error" in result) this.feed({ type: "sealFailed", drop }, { endedAt, detail: result });
    else {
      const { size, checksum, location, stamp, hash, isGone } = result.content;
      const takenOver = (this.admission.reuses && producersWereReused(this.share, drop)) || undefined;
      const detail = location || hash || takenOver ? { location, stamp, hash, takenOver } : undefined;
      this.noteWeight(drop, transferSeconds(size));
      this.feed({ type: "sealed", drop }, { size, checksum, endedAt, detail, isGone });
    }
    this.deps.slots.fill();
  }

  private demandOf(app: SharePosition): Demand {
    const { demand } = this.share.appNodeOf(app);
    const memoryBytes = this.deps.memoryRaises.of(this.share.indexes[app], demand.memoryBytes);
    return memoryBytes === demand.memoryBytes ? demand : { ...demand, memoryBytes };
  }

  /** What a drop turned out to weigh may change which of the waiting apps should start first. */
  private noteWeight(drop: SharePosition, weight: number): void {
    if (this.learner.learn(drop, weight)) this.ready.reorder();
  }

  private meetNeighbours(): void {
    const { share, deps } = this;
    this.neighbourHosts = new NeighbourHosts(share, deps.epoch, { ...deps, learn: (changes) => this.learn(changes) });
  }

  private learn(changes: DropChanges): void {
    const { share } = this;
    forEachChange(changes, (change) => {
      const drop = share.dropAt(change.drop as DropIndex);
      if (drop === undefined || share.own[drop] || isFinal(share.table.states[drop])) return;
      share.table.set(drop, change);
      const untaken = change.detail ? share.dropsAt(change.detail.untaken as DropIndex[]) : NONE;
      this.neighbourHosts?.noteChange(drop);
      this.feed({ type: "remoteChanged", drop, state: share.table.stateOf(drop), untaken });
    });
    this.deps.slots.fill();
  }

  /** `facts` go into the record with the change to the event's own drop. */
  private feed(event: Event, facts?: Facts): void {
    const instructions = this.machine.handle(event);
    const subject = "drop" in event ? event.drop : -1;
    // All new states are stored before any other instruction is carried out. Starting an app feeds the machine again
    // and reads the share's table, where its inputs would otherwise not yet show as completed.
    for (const instruction of instructions) {
      if (instruction.type !== "changed") continue;
      this.changed(instruction.drop, instruction.state, instruction.drop === subject ? facts : undefined);
    }
    for (const instruction of instructions) this.carryOut(instruction);
    if (this.machine.unfinished === 0 && instructions.length > 0) void this.deps.recorder.flush();
  }

  private carryOut(instruction: Instruction): void {
    const { share, deps } = this;
    const { drop } = instruction;
    switch (instruction.type) {
      case "changed":
        if (isFinal(instruction.state)) this.admission.release(drop);
        break;
      case "run":
        if (deps.pending.isCountingDown(share.indexes[drop])) this.retryAfter(0, drop);
        else this.admission.prepare(drop);
        break;
      case "retry": {
        const delay = share.appNodeOf(drop).settings.retry_delay * 2 ** (instruction.failures - 1);
        this.retryAfter(Math.min(delay || 0, LONGEST_RETRY_DELAY), drop);
        break;
      }
      case "seal":
        deps.work.seal(share.dataDrop(drop));
        break;
      case "usedUp":
        deps.data.usedUp(share.indexes[drop]);
        break;
      case "dismiss":
        deps.data.dismiss(share.dataDrop(drop), share.indexes[instruction.consumer]);
        break;
      case "startLifespan":
        this.after(deps.pending.countDown(share.indexes[drop], instruction.seconds), () =>
          this.feed({ type: "lifespanOver", drop }),
        );
        break;
      case "expire":
        this.expire(drop);
        break;
      case "endSession":
        deps.endReached();
        break;
    }
  }

  private changed(drop: SharePosition, state: DropState, facts: Facts | undefined): void {
    const { share, deps } = this;
    const change: IndexedChange = {
      drop: share.indexes[drop],
      state,
      attempt: facts?.attempt,
      size: facts?.size,
      checksum: facts?.checksum,
      startedAt: facts?.startedAt,
      endedAt: facts?.endedAt,
      detail: facts?.detail,
    };
    // Only an app that will be tried again goes back to this state. The record keeps the count for whichever host does.
    if (state === DropState.INITIALIZED) change.detail = { ...change.detail, failures: this.machine.failuresOf(drop) };
    share.table.set(drop, change);
    deps.recorder.add(change);
    // Before the neighbours are told, none of which may take the data for present.
    if (facts?.isGone) this.noteExpired(drop);
    deps.listen?.({
      session: share.parts.session,
      oid: share.oidOf(drop),
      name: nameOf(share.graph, drop),
      kind: share.nodeOf(drop).isApp ? "app" : "data",
      status: dropStateName(state),
      node: deps.agent,
      error: facts?.detail?.error,
    });
    this.neighbourHosts?.announce(drop, state);
    if (state > DropState.COMPLETED && !share.nodeOf(drop).isApp)
      this.tidy(drop, deps.data.abandon(share.dataDrop(drop)));
  }

  private launch(app: SharePosition, attempt: Attempt): Promise<void> {
    this.feed({ type: "appStarted", drop: app }, { attempt: attempt.attempt, startedAt: attempt.startedAt });
    return this.deps.work.run(attempt);
  }

  private expire(drop: SharePosition): void {
    const { share, deps } = this;
    if (share.table.expired[drop]) return;
    this.noteExpired(drop);
    this.tidy(drop, deps.data.expire(share.dataDrop(drop), share.table.contentOf(drop)));
  }

  private noteExpired(drop: SharePosition): void {
    this.share.table.expired[drop] = 1;
    this.deps.recorder.add({ drop: this.share.indexes[drop], state: DropState.EXPIRED });
  }

  private tidy(drop: SharePosition, removal: Promise<void>): void {
    removal.catch((err) => this.deps.log.warn({ err, drop: this.share.oidOf(drop) }, "could not remove a drop's data"));
  }

  /** A delay that began before the share grew goes on where it was. */
  private retryAfter(seconds: number, app: SharePosition): void {
    const { pending } = this.deps;
    this.after(pending.countDown(this.share.indexes[app], seconds), () => {
      pending.clear(this.share.indexes[app]);
      this.admission.prepare(app);
    });
  }

  private after(seconds: number, action: () => void): void {
    const stop = startTimer(seconds, () => {
      this.timers.delete(stop);
      action();
      this.deps.slots.fill();
    });
    this.timers.add(stop);
  }
}

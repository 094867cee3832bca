import type { BatchSeat } from "@freshet/components/app";
import { type Demand, isLimited, scarceKey } from "@freshet/graph/demand";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { Heap } from "@freshet/graph/heap";
import { batchSizeOf, mayJoinBatch, runBatch } from "./batch.ts";
import type { LimitClaim, LimitClaims } from "./limit-claims.ts";
import type { Share } from "./share.ts";
import type { Lane, Slots } from "./slots.ts";

interface LaneDependencies {
  readonly share: Share;
  readonly limits: LimitClaims;
  demandOf(app: SharePosition): Demand;
  readonly slots: Slots;
  /** Starts an app, and resolves when what it holds is free again. Never rejects. */
  start(app: SharePosition, gpus: readonly string[], seat?: BatchSeat): Promise<void>;
}

const NO_LANES: readonly Lane[] = [];

/** The apps of one share that wait only for room on the host, or for the session's limits. */
export class ReadyApps {
  private readonly byKey = new Map<string, AppLane>();
  private readonly byTemplate: AppLane[] = [];
  private readonly withCores: AppLane[] = [];
  private readonly withoutCores: AppLane[] = [];

  constructor(private readonly deps: LaneDependencies) {}

  get size(): number {
    return [...this.byKey.values()].reduce((sum, lane) => sum + lane.length, 0);
  }

  /** False if all of them wait for a GPU, a named resource or a limit, and so leave the cores to others. */
  get wantCoresOrMemory(): boolean {
    return [...this.byKey.values()].some((lane) => lane.isOpen && this.deps.slots.hasStockFor(lane.sizeAt(0)));
  }

  add(app: SharePosition): void {
    const template = this.deps.share.templateOf[app];
    this.byTemplate[template] ??= this.laneFor(this.deps.share.appNodeOf(app).demand);
    this.byTemplate[template].add(app);
  }

  lanes(needingCores: boolean): readonly Lane[] {
    const lanes = needingCores ? this.withCores : this.withoutCores;
    // Most graphs have one lane, and this is asked several times for each app.
    if (lanes.length <= 1) return lanes[0]?.isOpen ? lanes : NO_LANES;
    return lanes.filter((lane) => lane.isOpen).sort(AppLane.byUrgency);
  }

  /** For when the share's priorities have changed. */
  reorder(): void {
    for (const lane of this.byKey.values()) lane.reorder();
  }

  /** The apps that another host's cores would help, in no order. */
  waitingForRoom(): SharePosition[] {
    return this.withCores.flatMap((lane) => (lane.isOpen ? lane.list() : []));
  }

  /** Removes the apps that fail a test. */
  keep(test: (app: SharePosition) => boolean): void {
    for (const lane of this.byKey.values()) lane.keep(test);
  }

  dropClaims(): void {
    for (const lane of this.byKey.values()) lane.dropClaim();
  }

  private laneFor(demand: Demand): AppLane {
    const key = `${demand.cpus} ${scarceKey(demand)}`;
    let lane = this.byKey.get(key);
    if (!lane) {
      lane = new AppLane(demand, this.deps);
      this.byKey.set(key, lane);
      (demand.cpus > 0 ? this.withCores : this.withoutCores).push(lane);
    }
    return lane;
  }
}

class AppLane implements Lane {
  /** The highest priority first, and among equals the first in the graph. */
  private readonly apps = new Heap();
  private readonly isLimited: boolean;
  private readonly mayBatch: boolean;
  /** For whichever app starts next. A lane claims for one at a time, and only once the host has room for it. */
  private claim?: LimitClaim;

  constructor(
    private readonly demand: Demand,
    private readonly deps: LaneDependencies,
  ) {
    this.isLimited = isLimited(demand);
    this.mayBatch = demand.cpus > 0 && scarceKey(demand) === "";
  }

  /** A claim that lies unused keeps other hosts waiting, so a lane that has one goes first. */
  static byUrgency(a: AppLane, b: AppLane): number {
    const byClaim = Number(b.claim !== undefined) - Number(a.claim !== undefined);
    return byClaim || a.apps.topKey - b.apps.topKey || a.apps.top - b.apps.top;
  }

  get length(): number {
    return this.apps.size;
  }

  get isOpen(): boolean {
    return this.apps.size > 0 && this.claim?.state !== "queued";
  }

  add(app: SharePosition): void {
    this.apps.push(-this.deps.share.priority[app], app);
  }

  reorder(): void {
    this.keep(() => true);
  }

  list(): SharePosition[] {
    return Array.from({ length: this.apps.size }, (_, place) => this.apps.at(place) as SharePosition);
  }

  keep(test: (app: SharePosition) => boolean): void {
    const kept = this.list().filter(test);
    this.apps.size = 0;
    for (const app of kept) this.add(app);
    if (kept.length === 0) this.dropClaim();
  }

  /** Gives back a claim that no app has used yet. */
  dropClaim(): void {
    if (this.claim) this.deps.limits.giveBack(this.claim);
    this.claim = undefined;
  }

  sizeAt(place: number): Demand {
    const demand = this.deps.demandOf(this.apps.at(place) as SharePosition);
    // What the session shares also counts against the host, if that offers any.
    return this.isLimited ? { ...demand, resources: { ...demand.limited, ...demand.resources } } : demand;
  }

  secondsAt(place: number): number {
    return this.deps.share.graph.weights[this.apps.at(place)];
  }

  claimLimits(): boolean {
    if (!this.isLimited) return true;
    this.claim ??= this.deps.limits.ask(this.demand.limited);
    return this.claim.state === "held";
  }

  start(place: number, gpus: readonly string[]): Promise<void> {
    const { claim } = this;
    this.claim = undefined;
    const size = this.sizeAt(place);
    const apps = this.takeBatch(this.apps.take(place) as SharePosition, size);
    const { slots, start, limits } = this.deps;
    if (apps.length > 1) return runBatch(apps, { slots, size }, (app, seat) => start(app, gpus, seat));
    const ended = start(apps[0], gpus);
    return claim ? ended.then(() => limits.giveBack(claim)) : ended;
  }

  /** `first`, and the apps that can take turns with it. Each of the host's other cores is left as many. */
  private takeBatch(first: SharePosition, { memoryBytes }: Demand): SharePosition[] {
    const { share, slots } = this.deps;
    const { apps } = this;
    const batch = [first];
    if (!this.mayBatch || apps.size === 0) return batch;
    const most = Math.min(batchSizeOf(share, first), Math.floor((apps.size + 1) / slots.cores));
    while (batch.length < most && mayJoinBatch(share, first, apps.top as SharePosition)) {
      if (this.sizeAt(0).memoryBytes > memoryBytes) break;
      batch.push(apps.pop() as SharePosition);
    }
    return batch;
  }
}

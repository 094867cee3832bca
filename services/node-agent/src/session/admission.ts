import { DropState } from "@freshet/api/graph";
import { type Demand, scarceKey } from "@freshet/graph/demand";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { reuses } from "@freshet/graph/reuse/forced";
import { goneInputOf, Reuser, type ReuserDependencies } from "../reuse/reuser.ts";
import { TakeOver } from "../reuse/take-over.ts";
import { Attempt, type AttemptDependencies } from "./attempt.ts";
import { fetchInputs } from "./fetch-inputs.ts";
import { PathTurns } from "./path-turns.ts";
import type { ReadyApps } from "./ready-apps.ts";
import { plainReason } from "./reasons.ts";
import type { Recorder } from "./recorder.ts";
import type { Share } from "./share.ts";
import type { Slots } from "./slots.ts";
import { durationOf, judgeStart, type Term } from "./term.ts";

export interface AdmissionDependencies extends AttemptDependencies, ReuserDependencies {
  readonly recorder: Recorder;
  readonly slots: Slots;
  readonly term?: Term;
  requestRecovery(reason: string): void;
}

/** What admission asks of its execution. */
interface Launcher {
  readonly ready: ReadyApps;
  /** Aborts when the execution has ended. */
  readonly signal: AbortSignal;
  demandOf(app: SharePosition): Demand;
  launch(app: SharePosition, attempt: Attempt): Promise<void>;
  whenAllInEpoch(action: () => void): void;
}

/**
 * Takes an app whose inputs allow it to start as far as an attempt: through its turn at a path, the search for an earlier
 * result, the fetching of its inputs, and the check that this agent has the time for it.
 */
export class Admission {
  /** No further app starts once this is false. */
  isOpen = true;
  /** How many apps are left for an agent with more time. A later epoch takes them there. */
  deferred = 0;
  fetches = 0;
  /** When a waiting app last started, or the first of them began to wait. */
  advancedAt = 0;
  /** Why an app's next attempt cannot succeed. */
  private readonly obstacles = new Map<SharePosition, string>();
  private readonly whyRun = new Map<SharePosition, string>();
  private readonly turns?: PathTurns;
  private readonly reuser?: Reuser;

  constructor(
    private readonly share: Share,
    private readonly deps: AdmissionDependencies,
    private readonly launcher: Launcher,
  ) {
    if (share.parts.layout.waits.length > 0) this.turns = new PathTurns(share);
    if (reuses(share.parts.options)) this.reuser = new Reuser(share, deps, launcher.signal);
  }

  get reuses(): boolean {
    return this.reuser !== undefined;
  }

  /** A drop has ended, which may give apps their turn at a path. */
  release(ended: SharePosition): void {
    if (this.turns) for (const app of this.turns.release(ended)) this.prepare(app);
  }

  prepare(app: SharePosition): void {
    if (this.turns?.holdsBack(app)) return;
    const obstacle = this.turns?.whyNotRun(app);
    if (obstacle) this.obstacles.set(app, obstacle);
    if (!this.reuser || obstacle) {
      this.fetch(app);
      return;
    }
    this.reuser.consider(app, (verdict) => {
      if (!this.isOpen) return;
      if ("result" in verdict) void this.launcher.launch(app, new TakeOver(this.share, app, this.deps, verdict));
      else this.runBecause(app, verdict.why);
    });
  }

  /** Whether the app must be left to a later agent, in which case it is counted. One that none could run will fail. */
  defers(app: SharePosition): boolean {
    const { share, deps } = this;
    // A stream's producer has started already, and waits for its reader.
    if (!deps.term || share.hasStreamingInputs(app)) return false;
    const verdict = judgeStart(deps.term, durationOf(share, app), Date.now());
    if (verdict === "defer") this.deferred++;
    else if (verdict !== "start") this.obstacles.set(app, verdict.refusal);
    return verdict === "defer";
  }

  newAttempt(app: SharePosition, gpus?: readonly string[]): Attempt {
    const attempt = new Attempt(this.share, app, this.deps, gpus);
    if (this.obstacles.has(app)) attempt.abort(this.obstacles.get(app) as string);
    this.obstacles.delete(app);
    if (this.reuser) attempt.noteWork({ whyRun: this.whyRun.get(app) });
    return attempt;
  }

  private runBecause(app: SharePosition, why: string): void {
    const { share, deps } = this;
    const gone = goneInputOf(share, app);
    if (gone !== undefined) {
      // The row tells the recovery that this app has to run, unlike others that may still be reused without the input.
      deps.recorder.add({ drop: share.indexes[app], state: DropState.WRITING });
      deps.requestRecovery(`${share.labelOf(app)} needs ${share.labelOf(gone)}, which has gone`);
      return;
    }
    this.whyRun.set(app, why);
    this.fetch(app);
    this.fillSoon();
  }

  /** Remote inputs are fetched before the app asks for cores. */
  private fetch(app: SharePosition): void {
    const { share, deps, launcher } = this;
    const fetching = share.hasRemoteDrops ? fetchInputs(share, app, deps.data, launcher.signal) : undefined;
    if (!fetching) {
      this.admit(app);
      return;
    }
    const admit = (): void => {
      this.admit(app);
      this.fillSoon();
    };
    this.fetches++;
    fetching
      .finally(() => this.fetches--)
      .then(admit, (error) => {
        this.obstacles.set(app, plainReason(error));
        launcher.whenAllInEpoch(admit);
      });
  }

  /** All the apps that waited for the same answer are queued first, so that the most urgent gets the cores. */
  private fillSoon(): void {
    process.nextTick(() => this.deps.slots.fill());
  }

  private admit(app: SharePosition): void {
    const { share, launcher } = this;
    const { component } = share.appNodeOf(app);
    const demand = launcher.demandOf(app);
    if (!this.isOpen) return;
    if (launcher.ready.size === 0) this.advancedAt = performance.now();
    const { slots } = this.deps;
    const start = async (): Promise<void> =>
      this.isOpen && !this.defers(app) ? launcher.launch(app, this.newAttempt(app)) : undefined;
    // A stream's reader starts without waiting for cores or memory. Its producer may hold those while it waits for the
    // reader, and the two would deadlock.
    if (share.hasStreamingInputs(app)) slots.startAtOnce(demand.memoryBytes, start);
    else if (this.defers(app)) return;
    else if (demand.cpus > 0 || demand.memoryBytes > 0 || scarceKey(demand)) launcher.ready.add(app);
    else if (!component.waits && slots.mustYield()) setImmediate(start);
    else void launcher.launch(app, this.newAttempt(app));
  }
}

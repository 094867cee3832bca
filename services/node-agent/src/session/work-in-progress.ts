import type { Content } from "@freshet/api/session";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { pause } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import type { DataDrop, SessionData } from "../data/data-plane.ts";
import type { Attempt } from "./attempt.ts";
import { plainReason } from "./reasons.ts";

const STOP_GRACE_MS = 20_000;

/** Reuse may complete a drop whose data has gone. */
export interface Settled extends Content {
  readonly isGone?: boolean;
}

export type SealResult = { content: Settled } | { error: string };

/**
 * Takes the results of attempts and seals. They name drops by index, since positions change with each epoch's share.
 */
export interface WorkListener {
  attemptEnded(attempt: Attempt): void;
  sealEnded(index: DropIndex, result: SealResult): void;
}

/**
 * A session's attempts and seals in progress on this host. They outlive an epoch, so that losing one host does not
 * cost the others their long-running apps. While there is no listener, results are kept back.
 */
export class WorkInProgress {
  private readonly data: SessionData;
  private readonly log: Logger;
  private readonly attempts = new Map<DropIndex, { attempt: Attempt; ended: Promise<void> }>();
  private readonly seals = new Map<DropIndex, Promise<void>>();
  private readonly settled = new Map<DropIndex, Settled>();
  private listener?: WorkListener;
  private keptBack: (() => void)[] = [];

  constructor(data: SessionData, log: Logger) {
    this.data = data;
    this.log = log;
  }

  /** The apps whose results have not been delivered. */
  get running(): DropIndex[] {
    return [...this.attempts.keys()];
  }

  get current(): Attempt[] {
    return [...this.attempts.values()].map(({ attempt }) => attempt);
  }

  listen(listener: WorkListener | undefined): void {
    this.listener = listener;
    for (const deliver of listener ? this.keptBack.splice(0) : []) deliver();
  }

  /** Resolves when the attempt has ended, and its result has been delivered or kept back. */
  run(attempt: Attempt): Promise<void> {
    const deliver = (): void => {
      if (this.attempts.get(attempt.app)?.attempt !== attempt) return;
      this.attempts.delete(attempt.app);
      this.listener?.attemptEnded(attempt);
    };
    const ended = attempt.execute().then(() => this.deliverOrKeep(deliver));
    this.attempts.set(attempt.app, { attempt, ended });
    return ended;
  }

  /** Gives the drop's next seal its result, for content that has been taken over as it is. */
  settle(index: DropIndex, content: Settled): void {
    this.settled.set(index, content);
  }

  /** Does nothing if the drop is being sealed already. */
  seal(drop: DataDrop): void {
    const { index } = drop;
    if (this.seals.has(index)) return;
    const end = (result: SealResult): void =>
      this.deliverOrKeep(() => {
        if (this.seals.get(index) !== ended) return;
        this.seals.delete(index);
        this.listener?.sealEnded(index, result);
      });
    const settled = this.settled.size > 0 ? this.settled.get(index) : undefined;
    if (settled) this.settled.delete(index);
    const ended = (settled ? Promise.resolve(settled) : this.data.seal(drop)).then(
      (content) => end({ content }),
      (error) => end({ error: plainReason(error) }),
    );
    this.seals.set(index, ended);
  }

  /** Resolves when the app's attempt has ended. */
  endOf(app: DropIndex): Promise<void> | undefined {
    return this.attempts.get(app)?.ended;
  }

  sealOf(index: DropIndex): Promise<void> | undefined {
    return this.seals.get(index);
  }

  async sealsEnded(): Promise<void> {
    await Promise.all(this.seals.values());
  }

  /** Ends a seal in progress, and throws its result away. */
  async forgetSeal(index: DropIndex): Promise<void> {
    const ended = this.seals.get(index);
    this.seals.delete(index);
    this.settled.delete(index);
    this.data.stopSealing(index);
    await ended;
  }

  /**
   * Aborts these attempts. Each is taken off the list first, so that its result is never delivered: the failure that
   * the abort causes would otherwise use up one of the app's tries, or be taken for that of its next attempt.
   */
  async abort(apps: readonly DropIndex[], reason: string): Promise<Attempt[]> {
    const aborted = apps.flatMap((app) => this.attempts.get(app) ?? []);
    for (const { attempt } of aborted) {
      this.attempts.delete(attempt.app);
      attempt.abort(reason);
    }
    const stopped = new AbortController();
    void Promise.all(aborted.map(({ ended }) => ended)).then(() => stopped.abort());
    await pause(STOP_GRACE_MS, stopped.signal);
    if (!stopped.signal.aborted) this.log.error("an app did not stop when told to, and is left to itself");
    return aborted.map(({ attempt }) => attempt);
  }

  private deliverOrKeep(deliver: () => void): void {
    if (this.listener) deliver();
    else this.keptBack.push(deliver);
  }
}

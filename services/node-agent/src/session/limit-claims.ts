import type { ClaimLimitsRequest } from "@freshet/api/node_agent";
import type { Counts } from "@freshet/input/counts";
import { detailsOf } from "@freshet/rpc/errors";
import { pause, withDeadline } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import { GRANT_WAIT_MS } from "./limit-keeper.ts";

const CALL_MS = 2 * GRANT_WAIT_MS;
const RETRY_MS = 250;

export interface LimitClaim {
  readonly id: number;
  readonly amounts: Counts;
  /** While it is only "asked", the host keeps room for its app. Once it is "queued", other apps may have that. */
  state: "asked" | "queued" | "held";
}

interface ClaimsDependencies {
  /** Calls the session's `LimitKeeper`. */
  callKeeper(request: Pick<ClaimLimitsRequest, "serial" | "claims">, signal: AbortSignal): Promise<number[]>;
  onAnswer(): void;
  readonly log: Logger;
  /** Aborts when the epoch ends. */
  readonly signal: AbortSignal;
}

/** What one agent holds and wants of a session's limited resources in one epoch. Each call tells the keeper all of it. */
export class LimitClaims {
  private readonly claims = new Set<LimitClaim>();
  private nextId = 0;
  private serial = 0;
  private answered = 0;
  private isTalking = false;
  /** Cuts short a call that only waits for a grant. */
  private waiting?: AbortController;

  constructor(private readonly deps: ClaimsDependencies) {}

  ask(amounts: Counts): LimitClaim {
    return this.add(amounts, "asked");
  }

  /** Tells the keeper what the apps of earlier epochs hold, even if that is nothing, until each has ended. */
  inherit(running: readonly { amounts: Counts; ended: Promise<void> }[]): void {
    for (const { amounts, ended } of running) {
      const claim = this.add(amounts, "held");
      void ended.then(() => this.giveBack(claim));
    }
    this.changed();
  }

  giveBack(claim: LimitClaim): void {
    this.claims.delete(claim);
    this.changed();
  }

  private add(amounts: Counts, state: LimitClaim["state"]): LimitClaim {
    const claim = { id: this.nextId++, amounts, state };
    this.claims.add(claim);
    this.changed();
    return claim;
  }

  private changed(): void {
    this.serial++;
    this.waiting?.abort();
    if (this.isTalking) return;
    this.isTalking = true;
    // Changes that are made together go in one call.
    queueMicrotask(() => void this.talk());
  }

  private async talk(): Promise<void> {
    const { signal, log } = this.deps;
    const hasBusiness = (): boolean =>
      this.answered < this.serial || [...this.claims].some(({ state }) => state !== "held");
    for (let failing = false; !signal.aborted && hasBusiness(); ) {
      const sent = [...this.claims];
      const call = new AbortController();
      const stop = (): void => call.abort();
      this.waiting = this.answered === this.serial ? call : undefined;
      signal.addEventListener("abort", stop);
      try {
        this.learn(sent, await this.send(sent, call.signal));
        failing = false;
      } catch (error) {
        if (call.signal.aborted) continue;
        if (!failing) log.warn({ reason: detailsOf(error) }, "cannot reach the agent that keeps the session's limits");
        failing = true;
        this.learn(sent, []);
        await pause(RETRY_MS, signal);
      } finally {
        signal.removeEventListener("abort", stop);
      }
    }
    this.isTalking = false;
  }

  private async send(sent: LimitClaim[], signal: AbortSignal): Promise<number[]> {
    const { serial } = this;
    const claims = sent.map(({ id, amounts, state }) => ({ id, amounts, held: state === "held" }));
    const granted = await withDeadline(CALL_MS, (until) => this.deps.callKeeper({ serial, claims }, until), signal);
    this.answered = serial;
    return granted;
  }

  private learn(sent: LimitClaim[], granted: number[]): void {
    const ids = new Set(granted);
    for (const claim of sent) if (claim.state !== "held") claim.state = ids.has(claim.id) ? "held" : "queued";
    this.deps.onAnswer();
  }
}

import type { Bus, Subscription } from "@freshet/bus/bus";
import { pause } from "@freshet/rpc/retry";

/** Announcements on the bus may be lost, so the record is read at least this often. */
const POLL_MS = 500;
const MANY_MEMBERS = 16;

/** Waits until a session's record may have changed. An announcement between two waits is not missed. */
export class ChangeWaiter {
  private readonly subscription: Subscription;
  private readonly signal: AbortSignal;
  private woken = new AbortController();
  private readonly ring = (): void => this.woken.abort();

  constructor(bus: Bus, session: string, signal: AbortSignal) {
    this.subscription = bus.listen(session, this.ring);
    this.signal = signal;
    signal.addEventListener("abort", this.ring);
  }

  /**
   * Each member announces every batch, and reading a session costs more the more members it has. A large session
   * therefore pauses first, so that its announcements do not keep the catalog busy with reads.
   */
  async wait(members = 0): Promise<void> {
    if (members >= MANY_MEMBERS) await pause(Math.min(members, POLL_MS), this.signal);
    if (!this.signal.aborted) await pause(POLL_MS, this.woken.signal);
    this.woken = new AbortController();
  }

  close(): void {
    this.subscription.close();
    this.signal.removeEventListener("abort", this.ring);
  }
}

import type { DropIndex } from "@freshet/graph/drop-numbers";

/** The first raise goes at least this far, so that an app gets no more than three. */
const LEAST_SHARE_OF_HOST = 1 / 4;

/** The memory that is set aside, beyond their requests, for a session's apps that were killed for lack of it. */
export class MemoryRaises {
  private readonly bytes = new Map<DropIndex, number>();

  constructor(private readonly hostBytes: number) {}

  /** What is set aside for an app that asks for `asked`. */
  of(app: DropIndex, asked: number): number {
    return this.bytes.get(app) ?? asked;
  }

  /** Doubles what the app had or used, and gives the new amount. Undefined if it had the host's whole memory. */
  raise(app: DropIndex, asked: number, peak = 0): number | undefined {
    const before = this.of(app, asked);
    const after = Math.min(
      this.hostBytes,
      Math.ceil(Math.max(2 * before, 2 * peak, this.hostBytes * LEAST_SHARE_OF_HOST)),
    );
    if (after <= before || !Number.isFinite(after)) return undefined;
    this.bytes.set(app, after);
    return after;
  }
}

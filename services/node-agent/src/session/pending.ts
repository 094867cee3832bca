import type { DropIndex } from "@freshet/graph/drop-numbers";
import { sharedController } from "@freshet/rpc/retry";
import type { Attempt } from "./attempt.ts";
import type { LimitClaims } from "./limit-claims.ts";

/** What is under way in an epoch and shows in no drop's state. It is handed on when a share grows by a move. */
export class Pending {
  /** Aborts when the epoch ends on this host. */
  readonly ended = sharedController();
  limits?: LimitClaims;
  /** The held drops that have been triggered. */
  readonly released = new Set<DropIndex>();
  /** Failed attempts that do not count until the neighbours have answered, and whether each is spared a try. */
  readonly unjudged = new Map<Attempt, boolean>();
  private readonly dueAt = new Map<DropIndex, number>();

  /** The seconds until an app's retry or the end of a lifespan. The first call since `clear` sets them to `seconds`. */
  countDown(drop: DropIndex, seconds: number): number {
    const now = performance.now() / 1000;
    const dueAt = this.dueAt.get(drop) ?? now + seconds;
    this.dueAt.set(drop, dueAt);
    return Math.max(0, dueAt - now);
  }

  isCountingDown(drop: DropIndex): boolean {
    return this.dueAt.size > 0 && this.dueAt.has(drop);
  }

  clear(drop: DropIndex): void {
    this.dueAt.delete(drop);
  }
}

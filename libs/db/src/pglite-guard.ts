import { isDiskFull } from "@freshet/input/files";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { type Claim, stillHolds } from "@freshet/lock/claim";
import type { Reserve } from "./pglite-reserve.ts";
import type { StopReason } from "./pglite-thread.ts";

/** Whoever takes the lock over needs far longer than this to start a database of its own. */
const CHECK_LASTS_MS = 20;

interface GuardOptions {
  claim?: Claim;
  reserve?: Reserve;
  stop(reason: StopReason, details?: string): never;
}

/**
 * Stands before every access to the database's files. PostgreSQL answers a failed write to its log by aborting, which
 * PGlite swallows, to go on in an unknown state. So a full or failing disk must never be reported to it.
 */
export class FileGuard {
  private readonly options: GuardOptions;
  private checkedAt = 0;

  constructor(options: GuardOptions) {
    this.options = options;
  }

  /** Does not return if the folder is no longer this process's. */
  checkLock(): void {
    const { claim, stop } = this.options;
    // The wall clock, unlike the monotonic one, also runs while the whole machine is suspended.
    const now = Date.now();
    if (!claim || Math.abs(now - this.checkedAt) < CHECK_LASTS_MS) return;
    if (!stillHolds(claim)) stop("lock lost");
    this.checkedAt = now;
  }

  /** On a full disk, `operation` is repeated with room from the reserve for as long as that lasts. */
  run<T>(operation: () => T): T {
    const { reserve, stop } = this.options;
    for (;;) {
      this.checkLock();
      try {
        return operation();
      } catch (error) {
        if (hasErrorCode(error, "EACCES", "EROFS", "EIO", "ESTALE", "EFBIG")) stop("unusable", messageOf(error));
        if (!isDiskFull(error)) throw error;
        if (!reserve?.freeSome()) stop("disk full");
      }
    }
  }
}

import { randomBytes } from "node:crypto";
import { appendFileSync, statfsSync, statSync, truncateSync } from "node:fs";
import { dirname } from "node:path";
import { isDiskFull } from "@freshet/input/files";

const RESERVE_BYTES = 8 << 20;
const STEP_BYTES = 256 << 10;
/** The reserve does not take the very last of a disk, which the log and other small files need. */
const LEFT_FREE_BYTES = 2 << 20;

/** A file that holds room for the database, and gives it up in steps when something else has filled the disk. */
export class Reserve {
  private readonly file: string;
  private readonly floor: number;
  private freedBytes = 0;

  /** Half is kept back from all but `forCleaningUp`, so that a run cannot use up what `gc` needs. */
  constructor(file: string, forCleaningUp: boolean) {
    this.file = file;
    this.floor = forCleaningUp ? 0 : RESERVE_BYTES / 2;
  }

  /** Grows to its full size, as far as there is room to spare. */
  fill(): void {
    const { bavail, bsize } = statfsSync(dirname(this.file));
    this.grow(bavail * bsize - LEFT_FREE_BYTES);
  }

  /** Gives whether there was anything left to free. */
  freeSome(): boolean {
    const size = this.size();
    if (size <= this.floor) return false;
    truncateSync(this.file, Math.max(this.floor, size - STEP_BYTES));
    this.freedBytes += STEP_BYTES;
    return true;
  }

  /** Takes back what a closed database has not kept. Otherwise each command would lose some to what fills the disk. */
  reclaim(): void {
    this.grow(this.freedBytes);
  }

  private grow(mostBytes: number): void {
    let left = Math.min(mostBytes, RESERVE_BYTES - this.size());
    if (left <= 0) return;
    // Zeros would take no room on a file system that compresses.
    const step = randomBytes(STEP_BYTES);
    try {
      for (; left > 0; left -= STEP_BYTES) appendFileSync(this.file, step.subarray(0, left));
    } catch (error) {
      // It keeps what has fitted.
      if (!isDiskFull(error)) throw error;
    }
  }

  private size(): number {
    return statSync(this.file, { throwIfNoEntry: false })?.size ?? 0;
  }
}

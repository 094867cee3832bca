import { fileStamp, statNow } from "@freshet/content/file-stamps";
import type { Sums } from "@freshet/content/sums";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { writtenByOthers } from "./findings.ts";
import type { Read } from "./input-watch.ts";
import { bareStamp, MISSING, sight } from "./stamps.ts";

/** A folder is walked after every attempt, unless that would take more than this part of the time since its last walk. */
const MOST_TIME_FOR_WALKS = 1 / 20;
const BRIEF_WALK_MS = 20;

/**
 * Finds the inputs that an attempt has changed without the graph saying so. Such an app has an effect outside its outputs,
 * and the others that read the input did not all see what the record says, so none of them may be reused.
 */
export class ChangedInputs {
  /** By drop, a stamp at which this host has found its content to be the recorded one. */
  private readonly intact = new Map<DropIndex, string>();
  private readonly nextWalkAt = new Map<DropIndex, number>();

  constructor(private readonly sums: Sums) {}

  /** Before an attempt. This host's copy of a file has just been checked, or was as an earlier attempt ended. */
  noteCopies(reads: readonly Read[]): void {
    for (const { drop, path, isCopy } of reads) {
      const stats = isCopy && !this.intact.has(drop.index) ? statNow(path) : undefined;
      if (stats?.isFile()) this.intact.set(drop.index, fileStamp(stats));
    }
  }

  async among(reads: readonly Read[], signal: AbortSignal): Promise<DropIndex[]> {
    const changed: DropIndex[] = [];
    for (const read of reads)
      if (read.content.hash && !(await this.isIntact(read, signal))) changed.push(read.drop.index);
    return changed;
  }

  forget(drop: DropIndex): void {
    this.intact.delete(drop);
  }

  private async isIntact({ drop, content, path }: Read, signal: AbortSignal): Promise<boolean> {
    const stats = statNow(path);
    if (!stats) return false;
    const start = Date.now();
    if (stats.isDirectory() && start < (this.nextWalkAt.get(drop.index) ?? 0)) return true;
    const stamp = stats.isDirectory()
      ? (await sight(path, { except: writtenByOthers(drop.path), signal })).stamp
      : fileStamp(stats);
    const took = Date.now() - start;
    if (took > BRIEF_WALK_MS) this.nextWalkAt.set(drop.index, start + took / MOST_TIME_FOR_WALKS);
    const recorded = bareStamp(content.stamp ?? MISSING);
    if (stamp === recorded || stamp === this.intact.get(drop.index)) return true;
    if ((await this.sums.hashOf(path, { signal }, stats)) !== content.hash) return false;
    this.intact.set(drop.index, stamp);
    return true;
  }
}

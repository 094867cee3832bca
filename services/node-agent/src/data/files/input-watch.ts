import { type BigIntStats, statSync } from "node:fs";
import type { Content } from "@freshet/api/session";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { dropLabel } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import { sameBytes } from "@freshet/transfer/checksum";
import { type AttemptRef, type DataDrop, NeedsRecovery, type SessionJournal } from "../data-plane.ts";
import type { SessionSpace } from "../session-space.ts";
import { bareStamp, fileStamp, MISSING } from "./stamps.ts";
import { unlessGone } from "./tree.ts";

/** A completed file or folder, as an attempt on this host gets it. */
export interface Read {
  readonly drop: DataDrop;
  readonly content: Content;
  readonly path: string;
  /** The path is a copy of this host's own, which has a stamp of its own. */
  readonly isCopy: boolean;
}

/**
 * Keeps an attempt from starting on an input that has gone, or on a file that has changed since it was recorded.
 * Folders are only compared in a recovery, since walking one for each of its consumers would take too long.
 */
export class InputWatch {
  /** By drop, the stamp that its file is known to have besides the recorded one. */
  private readonly accepted = new Map<DropIndex, string>();
  private readonly readers = new Map<DropIndex, number>();
  /** By drop, the epoch in which a recovery was asked for. Asking again in a later one could go on for ever. */
  private readonly reported = new Map<DropIndex, number>();

  constructor(
    private readonly space: SessionSpace,
    private readonly journal: SessionJournal,
  ) {}

  /** Each call that resolves must be followed by one of `after`. */
  async before(reads: readonly Read[], { signal, epoch }: AttemptRef): Promise<void> {
    for (const read of reads) {
      const { drop } = read;
      const stats = statNow(read.path);
      if (!stats) this.report(read, "has gone", epoch);
      if (!(await this.hasChanged(read, stats, signal))) continue;
      // Only the session's own apps write in its folder, and they may go by a file's name.
      if (this.readers.has(drop.index) || (drop.path && isInSession(drop.path.key))) this.accept(read, stats);
      else this.report(read, "has changed", epoch);
    }
    for (const { drop } of reads) this.readers.set(drop.index, (this.readers.get(drop.index) ?? 0) + 1);
  }

  /** A consumer may change its input for the sake of later ones, as graphs written for DALiuGE do. */
  async after(reads: readonly Read[], signal: AbortSignal): Promise<void> {
    try {
      for (const read of signal.aborted ? [] : reads) {
        const stats = statNow(read.path);
        if (stats && (await this.hasChanged(read, stats, signal))) this.accept(read, stats);
      }
    } finally {
      for (const { drop } of reads) {
        const left = (this.readers.get(drop.index) as number) - 1;
        if (left > 0) this.readers.set(drop.index, left);
        else this.readers.delete(drop.index);
      }
    }
  }

  forget(drop: DropIndex): void {
    this.accepted.delete(drop);
  }

  private async hasChanged(
    { drop, content, path, isCopy }: Read,
    stats: BigIntStats,
    signal: AbortSignal,
  ): Promise<boolean> {
    const recorded = bareStamp(content.stamp ?? MISSING);
    if (!stats.isFile() || isCopy || recorded === MISSING || drop.path?.readersBound) return false;
    const stamp = fileStamp(stats);
    if (stamp === recorded || stamp === this.accepted.get(drop.index)) return false;
    const { progress, resources } = this.space;
    const request = { progress, signal, remember: true };
    if (Number(stats.size) !== content.size || !sameBytes(await resources.sums.of(path, stats, request), content))
      return true;
    this.accepted.set(drop.index, stamp);
    return false;
  }

  private accept({ drop, path }: Read, stats: BigIntStats): void {
    this.accepted.set(drop.index, fileStamp(stats));
    this.journal.notify(
      `${path} has changed since ${dropLabel(drop)} completed, so its consumers do not all see the same. ` +
        "If an app updates it, give that app an output with the same path",
    );
  }

  private report({ drop, path }: Read, fault: string, epoch: number): never {
    const message = `${path}, its input ${dropLabel(drop)}, ${fault} since it completed`;
    if ((this.reported.get(drop.index) ?? epoch) < epoch)
      throw new Error(`${message}. Keep it as it is while the session runs, and resume`);
    this.reported.set(drop.index, epoch);
    throw new NeedsRecovery(message);
  }
}

function statNow(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    return unlessGone(error);
  }
}

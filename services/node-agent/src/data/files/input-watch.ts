import type { BigIntStats } from "node:fs";
import type { Content } from "@freshet/api/session";
import { fileStamp, statNow } from "@freshet/content/file-stamps";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { dropLabel } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import { sameBytes } from "@freshet/transfer/checksum";
import { type AttemptRef, type DataDrop, NeedsRecovery, type SessionJournal } from "../data-plane.ts";
import type { SessionSpace } from "../session-space.ts";
import { writtenByOthers } from "./findings.ts";
import { bareStamp, MISSING, sight } from "./stamps.ts";

/** A file that never stops changing would otherwise have its consumers run again for ever. */
const MOST_RECOVERIES = 3;
/** After a walk through an input folder, so many times as long passes before the next. */
const REST_PER_WALK = 20;
const DECLARE_IT = "If an app updates it, give that app an output with the same path";

/** A completed file or folder, as an attempt on this host gets it. */
export interface Read {
  readonly drop: DataDrop;
  readonly content: Content;
  readonly path: string;
  /** The path is a copy of this host's own, which has a stamp of its own. */
  readonly isCopy: boolean;
}

/** What this host knows of one input. */
interface Watched {
  readers: number;
  lastReadAt: number;
  /** The stamp that it is known to have by now, if that is not the recorded one. */
  stamp?: string;
  nextWalkAt: number;
  /** The app whose failed attempt has changed it. */
  spoiledBy?: DropIndex;
}

interface Change {
  stamp: string;
  changedAt: number;
}

/**
 * Keeps an attempt from starting on an input that has gone or changed. Folders that the session has made are only
 * compared in a recovery, since later apps add to them as a matter of course.
 *
 * An app may change an input without the graph saying so, for the sake of later apps, as graphs written for DALiuGE do.
 * So a change that was made while a consumer ran is taken for that consumer's, and only warned of.
 */
export class InputWatch {
  private readonly watched = new Map<DropIndex, Watched>();
  /** By drop, the epochs in which a recovery was asked for. */
  private readonly reported = new Map<DropIndex, Set<number>>();

  constructor(
    private readonly space: SessionSpace,
    private readonly journal: SessionJournal,
  ) {}

  /** Each call that resolves must be followed by one of `after`. `isSuperseded` tells inputs that may have been updated. */
  async before(reads: readonly Read[], attempt: AttemptRef, isSuperseded: (read: Read) => boolean): Promise<void> {
    for (const read of reads) {
      const { drop, path } = read;
      const stats = statNow(path);
      if (!stats) this.report(read, "has gone", attempt.epoch);
      const watched = this.watch(drop.index);
      if (watched.spoiledBy === attempt.app) {
        throw new Error(
          `${path}, its input ${dropLabel(drop)}, was changed during its failed attempt, and Freshet cannot undo that. ` +
            `Put it back, or resume with --accept-changes to go on from it as it is. ${DECLARE_IT}`,
        );
      }
      const change = isSuperseded(read) ? undefined : await this.changeOf(read, stats, attempt.signal);
      if (!change) continue;
      // Only the session's own apps write in its folder, and they may go by a file's name.
      const isByName = drop.path !== undefined && isInSession(drop.path.key);
      if (isByName || watched.readers > 0 || change.changedAt <= watched.lastReadAt) this.accept(read, change);
      else this.report(read, "has changed", attempt.epoch);
    }
    for (const { drop } of reads) this.watch(drop.index).readers++;
  }

  /** `failedSince` is when the attempt began, if it has failed. */
  async after(reads: readonly Read[], { app, signal }: AttemptRef, failedSince?: number): Promise<void> {
    for (const { drop } of reads) {
      const watched = this.watch(drop.index);
      watched.readers--;
      watched.lastReadAt = Date.now() + 1;
    }
    for (const read of signal.aborted || failedSince === undefined ? [] : reads) {
      const stats = read.drop.path?.existed && !read.drop.path.readersBound ? statNow(read.path) : undefined;
      const watched = this.watch(read.drop.index);
      watched.nextWalkAt = 0;
      const change = stats && (await this.changeOf(read, stats, signal));
      if (change && change.changedAt >= (failedSince as number)) watched.spoiledBy = app;
    }
  }

  forget(drop: DropIndex): void {
    const watched = this.watched.get(drop);
    if (watched) Object.assign(watched, { stamp: undefined, spoiledBy: undefined });
  }

  private watch(drop: DropIndex): Watched {
    if (!this.watched.has(drop)) this.watched.set(drop, { readers: 0, lastReadAt: 0, nextWalkAt: 0 });
    return this.watched.get(drop) as Watched;
  }

  private async changeOf(read: Read, stats: BigIntStats, signal: AbortSignal): Promise<Change | undefined> {
    const { drop, content, path } = read;
    const watched = this.watch(drop.index);
    const known = watched.stamp ?? bareStamp(content.stamp ?? MISSING);
    if (read.isCopy || known === MISSING || drop.path?.unmanaged) return undefined;
    if (stats.isDirectory()) {
      const start = Date.now();
      if (!drop.path?.existed || start < watched.nextWalkAt) return undefined;
      watched.nextWalkAt = Infinity;
      const now = await sight(path, { except: writtenByOthers(drop.path), since: known, signal }).finally(() => {
        watched.nextWalkAt = start + REST_PER_WALK * (Date.now() - start);
      });
      return now.keepsAll ? undefined : now;
    }
    const stamp = fileStamp(stats);
    if (!stats.isFile() || stamp === known) return undefined;
    const { progress, resources } = this.space;
    const isSameSize = Number(stats.size) === content.size;
    if (
      !isSameSize ||
      !sameBytes(await resources.sums.of(path, stats, { progress, signal, remember: true }), content)
    ) {
      return { stamp, changedAt: Number(stats.ctimeMs) };
    }
    watched.stamp = stamp;
    return undefined;
  }

  private accept({ drop, path }: Read, { stamp }: Change): void {
    this.watch(drop.index).stamp = stamp;
    this.journal.notify(
      `${path} has changed since ${dropLabel(drop)} completed, so its consumers do not all see the same. ${DECLARE_IT}`,
    );
  }

  private report({ drop, path }: Read, fault: string, epoch: number): never {
    const message = `${path}, its input ${dropLabel(drop)}, ${fault} since it completed`;
    const epochs = (this.reported.get(drop.index) ?? new Set<number>()).add(epoch);
    this.reported.set(drop.index, epochs);
    if (epochs.size <= MOST_RECOVERIES) throw new NeedsRecovery(message);
    throw new Error(`${message}. Keep it as it is while the session runs, and resume. ${DECLARE_IT}`);
  }
}

import { dirname, join } from "node:path";
import { type DropPath, WriteStart } from "@freshet/api/paths";
import { unlessAborted } from "@freshet/components/abort";
import { outlastTick, statIfThere } from "@freshet/content/file-stamps";
import { rawPath } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { dropLabel } from "@freshet/graph/graph";
import { generatedName, isInSession, NOTHING, UNKNOWN } from "@freshet/graph/paths";
import { type AttemptRef, type DataDrop, NeedsRecovery, type SessionJournal } from "../data-plane.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import { Backups, clearPath } from "./backups.ts";
import { isInside, resolveLike, resolvePath } from "./naming.ts";
import { Clearing, removeTree } from "./removal.ts";
import { diskOf, type Sighting, sight } from "./stamps.ts";

const ALIVE_EVERY_MS = 1_000;
/** How long after its agent's last sign of life a command may still have been writing. */
const LAST_WRITES_MS = 3_000;

type NamedDrop = DataDrop & { readonly path: DropPath };

export function isManaged(drop: DataDrop): drop is NamedDrop {
  return drop.path !== undefined && !drop.path.unmanaged;
}

/**
 * The writes of one session to named paths on this host.
 *
 * The invariant: nothing at a path is touched before the record has accepted what lay there. So after any crash the
 * record tells a half-written output from a file of the user's. It also fences an agent that has been given up, since
 * the record refuses that agent, which therefore never comes to write, restore or remove anything at a named path.
 */
export class Writes {
  readonly backups: Backups;
  private aliveTimer?: NodeJS.Timeout;
  private starts = new Map<DropIndex, WriteStart>();
  private readonly starting = new Map<DropIndex, { done: Promise<WriteStart>; stop: AbortController }>();
  /** By drop, the producers whose latest attempt has failed, and may have left something at its path. */
  private readonly failedApps = new Map<DropIndex, Set<DropIndex>>();

  constructor(
    private readonly space: SessionSpace,
    private readonly journal: SessionJournal,
  ) {
    this.backups = new Backups(space);
  }

  startOf(drop: DropIndex): WriteStart | undefined {
    return this.starts.get(drop);
  }

  /** Replaces what this host remembers by what the record says, which a recovery may have changed. */
  resumeFrom(recorded: ReadonlyMap<DropIndex, WriteStart>): void {
    const withLeft = ([drop, start]: [DropIndex, WriteStart]): [DropIndex, WriteStart] => {
      const own = this.starts.get(drop);
      return [drop, own?.before === start.before ? { ...start, left: own.left } : start];
    };
    this.starts = new Map([...recorded].map(withLeft));
    for (const drop of this.failedApps.keys()) if (!recorded.has(drop)) this.failedApps.delete(drop);
  }

  forget(drop: DropIndex): void {
    this.starting.get(drop)?.stop.abort();
    for (const known of [this.starting, this.starts, this.failedApps]) known.delete(drop);
  }

  close(): void {
    clearInterval(this.aliveTimer);
    for (const { stop } of this.starting.values()) stop.abort();
  }

  /** Makes the path ready for an attempt: as it was before the first one, and on record. */
  async begin(drop: NamedDrop, { app, signal }: AttemptRef): Promise<void> {
    const start = this.starts.get(drop.index);
    if (start && this.failedApps.get(drop.index)?.has(app)) {
      const isUndone = await this.undo(drop, start, signal);
      this.failedApps.get(drop.index)?.delete(app);
      // Only the scheduler can have the other writers, or the steps that made the earlier version, run again.
      if (!isUndone) throw new NeedsRecovery(`a failed attempt has changed ${start.location}`);
    }
    const current = await unlessAborted(this.start(drop), signal);
    if (current.left === undefined) return;
    // A recovery takes any change after `left` for somebody else's, so it must leave the record before this attempt writes.
    const unended = { ...current, left: undefined };
    await this.journal.recordStart(drop.index, unended, signal);
    if (this.starts.has(drop.index)) this.starts.set(drop.index, unended);
  }

  /** Records what lies at the path, unless that has been done. All producers of the drop share one start. */
  start(drop: NamedDrop): Promise<WriteStart> {
    const { index } = drop;
    const known = this.starts.get(index);
    if (known) return Promise.resolve(known);
    if (!this.starting.has(index)) {
      const stop = new AbortController();
      const done = this.record(drop, stop.signal).finally(() => {
        if (this.starting.get(index)?.stop === stop) this.starting.delete(index);
      });
      this.starting.set(index, { done, stop });
    }
    return this.starting.get(index)?.done as Promise<WriteStart>;
  }

  /**
   * Notes what an attempt has left that does not count. Outside the session's folder that stays where it is until the
   * path is needed again, since other people's files may be among it, and this agent may have been given up.
   */
  async failed(drop: NamedDrop, app: DropIndex): Promise<void> {
    const { index, path } = drop;
    const start = this.starts.get(index);
    if (!start) return;
    this.failedApps.set(index, (this.failedApps.get(index) ?? new Set()).add(app));
    if (!isSoleWriter(drop)) return;
    if (start.before === NOTHING && isInside(this.space.dir, start.location)) await this.restore(index, path, start);
    const { stamp: left } = await sight(start.location, { except: path.writtenMeanwhile });
    if (this.starts.get(index) !== start) return;
    this.starts.set(index, { ...start, left });
    this.journal.recordLeft(index, { ...start, left });
  }

  /** Whether the path can be put back as it was before the drop, which it now is not. */
  async canRestore(drop: DropIndex, path: DropPath, start: WriteStart, now: Sighting): Promise<boolean> {
    if (start.before === NOTHING || isWrittenAnew(path, start, now)) return true;
    // What has changed since the attempt ended was changed by somebody else, most likely in order to mend it.
    if (start.left !== undefined && start.left !== now.stamp && !isInSession(path.key)) return false;
    const wasUnseen = start.left === undefined && !isInSession(path.key);
    if (wasUnseen && now.changedAt > (await this.backups.lastAliveAt()) + LAST_WRITES_MS) return false;
    return this.backups.canRestore(drop, start.location, start.before, path.writtenMeanwhile);
  }

  /** Puts the path back as it was before the drop. Gives a notice if something had to be moved aside. */
  async restore(drop: DropIndex, path: DropPath, start: WriteStart): Promise<string | undefined> {
    const { location, before, left } = start;
    const clearing = new Clearing(this.space, location, path.depth);
    const now = await sight(location, { except: path.writtenMeanwhile });
    if (before !== NOTHING && now.stamp === before) return undefined;
    if (
      isWrittenAnew(path, start, now) &&
      (!now.stats || !(await this.backups.canRestore(drop, location, before, [])))
    ) {
      return now.stats && `${location} was being written anew, and what it held before is lost`;
    }
    // A lone file that is just as the failed attempt left it is that attempt's own.
    if (before === NOTHING && now.stats?.isFile() && now.stamp === left) await removeTree(rawPath(location));
    else if (before === NOTHING) await clearPath(location, path.writtenMeanwhile, clearing);
    else await this.backups.restore(drop, before, path.writtenMeanwhile, clearing);
    return clearing.notice;
  }

  /** To be called just before the path is changed. */
  async mayChange(drop: DataDrop, signal: AbortSignal): Promise<void> {
    if (isManaged(drop)) await this.journal.whenCurrent(signal);
  }

  /** Where this host writes the drop. */
  locationOf(drop: NamedDrop): string {
    return this.starts.get(drop.index)?.location || resolveLike(drop.path, "", this.space);
  }

  private async record(drop: NamedDrop, signal: AbortSignal): Promise<WriteStart> {
    const { index, path } = drop;
    const { space } = this;
    const named = resolvePath(path.commonPath || path.path, space);
    const isFolderForIt = path.mayBeFolder && (await statIfThere(named))?.isDirectory();
    const name = generatedName(drop, isInSession(path.key) ? undefined : space.session);
    const location = isFolderForIt ? join(named, name) : resolvePath(path.path, space);
    makeFolder(dirname(location));
    const start = WriteStart.create({ location, before: UNKNOWN, disk: diskOf(space.resources.agent, location) });
    // Producers on other hosts may be at work in the folder already.
    if (!path.spread || (drop.home === undefined && !drop.hasRemoteProducers)) {
      const { stamp, newest, stats } = await sight(location, { except: path.writtenMeanwhile, signal });
      start.before = stamp;
      start.size = stats?.isFile() ? Number(stats.size) : 0;
      if (stamp !== NOTHING && !path.crowded) start.reachesOut = await this.backUp(drop, start, signal);
      await outlastTick(newest);
    }
    await this.journal.recordStart(index, start, signal);
    signal.throwIfAborted();
    this.starts.set(index, start);
    return start;
  }

  /** Gives whether writing to the path can change files that lie elsewhere. */
  private async backUp(
    { index, path }: NamedDrop,
    { location, before }: WriteStart,
    signal: AbortSignal,
  ): Promise<boolean> {
    const { sums, log } = this.space.resources;
    try {
      const reachesOut = await sums.inTurn(signal, () =>
        this.backups.save(index, location, before, path.writtenMeanwhile, signal),
      );
      await this.backups.noteAlive();
      signal.throwIfAborted();
      this.aliveTimer ??= setInterval(() => this.space.inBackground(this.backups.noteAlive()), ALIVE_EVERY_MS).unref();
      return reachesOut;
    } catch (err) {
      signal.throwIfAborted();
      log.warn({ err, path: location }, "could not save what is at a path, so a failed write to it cannot be undone");
      await this.backups.discard(index);
      return true;
    }
  }

  /** Gives false if this host cannot undo the failed attempt, but a recovery may. */
  private async undo(drop: NamedDrop, start: WriteStart, signal: AbortSignal): Promise<boolean> {
    const { index, path } = drop;
    const now = await sight(start.location, { except: path.writtenMeanwhile, signal });
    if (now.stamp === start.before) return true;
    if (!isSoleWriter(drop)) return false;
    const wasLeftAlone = start.before !== NOTHING && start.left === start.before;
    if (!wasLeftAlone && !(await this.canRestore(index, path, start, now))) {
      if (!path.existed) return false;
      throw new Error(
        `a failed attempt to write ${dropLabel(drop)} has changed ${start.location}, and Freshet cannot undo that. ` +
          "Put back what was there, or resume with --accept-changes to go on from it as it is",
      );
    }
    await this.journal.whenCurrent(signal);
    const notice = wasLeftAlone ? undefined : await this.restore(index, path, start);
    if (notice) this.journal.notify(notice);
    this.starts.delete(index);
    return true;
  }
}

/**
 * Whether an output that the graph does not read has been deleted or cut short, as `>` does to the result of an earlier
 * run. Its app then does not build on what was there, so the next attempt can start from the path as it is.
 */
function isWrittenAnew({ standsAlone }: DropPath, { before, size }: WriteStart, { stats }: Sighting): boolean {
  return standsAlone && before !== NOTHING && (!stats || (stats.isFile() && Number(stats.size) < size));
}

function isSoleWriter({ path, producers, home }: NamedDrop): boolean {
  return home === undefined && producers.length <= 1 && !path.crowded;
}

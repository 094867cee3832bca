import { PathFinding_State as Found, type PathFinding, type RecordedPath } from "@freshet/api/node_agent";
import type { DropPath, WriteStart } from "@freshet/api/paths";
import type { Content } from "@freshet/api/session";
import { statIfThere } from "@freshet/content/file-stamps";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { hasBegun, NOTHING } from "@freshet/graph/paths";
import { sameBytes } from "@freshet/transfer/checksum";
import type { SessionSpace } from "../session-space.ts";
import { resolveLike, resolvePath } from "./naming.ts";
import { bareStamp, diskIn, diskOf, isOnDisk, MISSING, type Sighting, sight, withDisk } from "./stamps.ts";
import type { Writes } from "./writes.ts";

/** The paths inside a folder that other drops write, which the folder's own stamp leaves out. */
export function writtenByOthers(path: DropPath | undefined): string[] {
  return path ? [...path.writtenMeanwhile, ...path.writtenLater] : [];
}

/** The stamp that goes into the record when a drop completes. */
export function stampToRecord(
  space: SessionSpace,
  path: DropPath | undefined,
  location: string,
  stamp: string,
): string {
  return path ? withDisk(stamp, diskOf(space.resources.agent, location)) : stamp;
}

/** Compares what this host sees at paths with what the record says of them. */
export class Findings {
  constructor(
    private readonly space: SessionSpace,
    private readonly writes: Writes,
  ) {}

  /** `asStandIn` says that another agent had the drop. It only matters for rows that do not name their disk. */
  async check(recorded: RecordedPath, asStandIn: boolean, signal: AbortSignal): Promise<PathFinding> {
    const { drop, path, content, start } = recorded;
    if (content && bareStamp(content.stamp ?? "") === MISSING) return this.checkMarker(recorded, content);
    const location = content?.location || start?.location || resolveLike(path as DropPath, "", this.space);
    const disk = diskIn(content?.stamp) || start?.disk;
    const isOwnDisk = disk ? isOnDisk(disk, this.space.resources.agent, location) : !asStandIn;
    const except = content ? writtenByOthers(path) : path?.writtenMeanwhile;
    const now = await sight(location, { except, since: content?.stamp, signal });
    const state = content
      ? await this.stateOfContent(recorded, content, now, isOwnDisk, signal)
      : await this.stateOfWrite(recorded, location, now, isOwnDisk, signal);
    const mayRestore = state !== Found.UNSPECIFIED && path !== undefined && hasBegun(start);
    // What a failed attempt left says nothing about a drop that a later attempt has completed.
    const canRestore =
      mayRestore &&
      (await this.writes.canRestore(drop as DropIndex, path, content ? { ...start, left: undefined } : start, now));
    return {
      state,
      canRestore,
      changedAt: now.changedAt,
      stamp: now.stats ? stampToRecord(this.space, path, location, now.stamp) : "",
    };
  }

  /** An input that was missing has changed if the user has supplied it since. */
  private async checkMarker({ path, start }: RecordedPath, { location, stamp = "" }: Content): Promise<PathFinding> {
    const isThere = Boolean(await statIfThere(start || !path ? location : resolvePath(path.path, this.space)));
    const state =
      start || !path ? (isThere ? Found.INTACT : Found.UNSPECIFIED) : isThere ? Found.CHANGED : Found.INTACT;
    return { state, canRestore: start !== undefined, stamp, changedAt: 0 };
  }

  private async stateOfContent(
    { path, start }: RecordedPath,
    content: Content,
    now: Sighting,
    isOwnDisk: boolean,
    signal: AbortSignal,
  ): Promise<Found> {
    if (!now.stats) return isOwnDisk ? Found.GONE : Found.UNSPECIFIED;
    const isInput = path !== undefined && !start;
    // An empty folder has the same stamp on every disk.
    const isSame = now.stamp === bareStamp(content.stamp ?? "") && (isOwnDisk || now.newest > 0n);
    if (isSame && content.stamp !== undefined) return Found.INTACT;
    // Later apps add to a folder that the session has made as a matter of course.
    const hasOnlyGrown = content.stamp === undefined ? now.size >= content.size : now.keepsAll;
    if (now.stats.isDirectory() && isOwnDisk && (path?.crowded || (hasOnlyGrown && !isInput))) return Found.INTACT;
    // A copy on another disk serves for reading, but an update of it would miss the file that its user knows.
    const mayBeCopy = isOwnDisk || !(path?.readersBound || path?.writersBound);
    if (mayBeCopy && (await this.hasBytesOf(content, content.location, now, signal))) return Found.INTACT;
    return isOwnDisk ? Found.CHANGED : Found.UNSPECIFIED;
  }

  private async stateOfWrite(
    { start, earlier }: RecordedPath,
    location: string,
    now: Sighting,
    isOwnDisk: boolean,
    signal: AbortSignal,
  ): Promise<Found> {
    const { before, left } = start as WriteStart;
    if (!isOwnDisk) return Found.UNSPECIFIED;
    // If the attempt changed nothing, a later change is somebody else's, and shows when the earlier version is checked.
    if (now.stamp === before || (before !== NOTHING && left === before)) return Found.INTACT;
    const isEarlier = earlier?.location === location && (await this.hasBytesOf(earlier, location, now, signal));
    return isEarlier ? Found.INTACT : Found.CHANGED;
  }

  /** A file is read for this. A folder's listing is all that release 0.1.0 recorded, and counts only for its rows. */
  private async hasBytesOf(content: Content, location: string, now: Sighting, signal: AbortSignal): Promise<boolean> {
    const { stats } = now;
    if (!stats) return false;
    if (stats.isDirectory()) return content.stamp === undefined && sameBytes(now, content);
    if (stats.isFile() && Number(stats.size) !== content.size) return false;
    const { progress, resources } = this.space;
    return sameBytes(await resources.sums.of(location, stats, { progress, signal, remember: true }), content);
  }
}

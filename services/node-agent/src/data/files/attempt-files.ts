import { existsSync, realpathSync } from "node:fs";
import type { Content } from "@freshet/api/session";
import { dropLabel } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import type { AttemptFiles, AttemptRef, DataDrop, PendingOutput } from "../data-plane.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Copies } from "../transfer/copies.ts";
import { secureLinks } from "./copy-tree.ts";
import { type FileBackend, startsAsFolder } from "./file-backend.ts";
import type { InputWatch, Read } from "./input-watch.ts";
import { isAtOrInside } from "./naming.ts";
import { bareStamp, MISSING } from "./stamps.ts";
import { isManaged } from "./writes.ts";

export interface FileUse {
  readonly space: SessionSpace;
  readonly files: FileBackend;
  readonly watch: InputWatch;
  readonly copies: Copies;
  readonly reads: readonly Read[];
  /** The File and Directory outputs that are not final yet. */
  readonly outputs: readonly DataDrop[];
  readonly attempt: AttemptRef;
}

/** What is done around one attempt so that it starts from the right files, and leaves them fit for others. */
export class GuardedFiles implements AttemptFiles {
  private readonly begun: DataDrop[] = [];
  private isReading = false;

  constructor(private readonly use: FileUse) {}

  async begin(): Promise<void> {
    const { files, watch, reads, outputs, attempt } = this.use;
    for (const drop of outputs) {
      if (!isManaged(drop) || (drop.home !== undefined && !drop.path.spread)) continue;
      await this.use.copies.removeName(files.locationOf(drop));
      // This is also done for a producer that has a private path, since it may write to the path in the graph instead.
      await files.writes.begin(drop, attempt);
      this.begun.push(drop);
      const location = files.locationOf(drop);
      const earlier = reads.find((read) => read.drop.path?.key === drop.path.key && liesAtItsPath(read.content));
      if (earlier) requireSame(earlier, drop, location);
      if (startsAsFolder(drop) && files.writesInPlace(drop, attempt)) makeFolder(location);
      if (drop.path.commonPath) await files.commonNames.began(drop.index, drop.path);
    }
    // Inputs are checked last, since undoing a failed update in place may have restored one of them.
    await watch.before(reads, attempt);
    this.isReading = true;
    for (const drop of this.begun) await files.writes.mayChange(drop, attempt.signal);
  }

  async beforeCommit(opened: readonly PendingOutput[]): Promise<void> {
    const { files, attempt } = this.use;
    for (const drop of this.begun) {
      await files.writes.mayChange(drop, attempt.signal);
      if (drop.path?.commonPath) await files.commonNames.collect(drop.index, drop.path, files.locationOf(drop));
    }
    const written = new Map(opened.map(({ oid, path, skipped }) => [oid, skipped ? undefined : path]));
    for (const drop of this.use.outputs) {
      const path = written.get(drop.oid);
      if (path === undefined || drop.path?.unmanaged) continue;
      await secureLinks(path, {
        isMoving: path !== files.locationOf(drop),
        isShortLived: (real) => this.isShortLived(real),
      });
    }
  }

  async end(counts: (drop: DataDrop) => boolean): Promise<void> {
    const { files, watch, reads, attempt } = this.use;
    for (const drop of this.begun) {
      if (drop.path?.commonPath) files.commonNames.ended(drop.index, drop.path);
      if (isManaged(drop) && !counts(drop) && files.writesInPlace(drop, attempt))
        await files.writes.failed(drop, attempt.app);
    }
    if (this.isReading) await watch.after(reads, attempt.signal);
  }

  /** Memory that was offered as a file, this host's copies, and inputs that expire. */
  private isShortLived(path: string): boolean {
    const { space, reads } = this.use;
    const passing = reads.filter(({ drop, isCopy }) => isCopy || drop.mayExpire).map((read) => read.path);
    return [space.privatePath(), space.resources.sharedMemory.root, ...passing].some((folder) =>
      isAtOrInside(realOf(folder), path),
    );
  }
}

function liesAtItsPath({ stamp = "" }: Content): boolean {
  return bareStamp(stamp) !== MISSING;
}

/**
 * An update in place must get the same path as its input. If a variable in the path has another value on this agent,
 * the app would update another file than the one that it is meant to.
 */
function requireSame({ drop: input, path }: Read, output: DataDrop, location: string): void {
  if (path === location || output.path?.mayBeFolder || input.path?.mayBeFolder || realOf(path) === realOf(location))
    return;
  const cause = isInSession(output.path?.key ?? "")
    ? "Run the graph anew"
    : "Give every agent the variables that the session began with";
  throw new Error(
    `it is to update ${dropLabel(input)} in place, but that is at ${path}, and its output at ${location}. ${cause}`,
  );
}

function realOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

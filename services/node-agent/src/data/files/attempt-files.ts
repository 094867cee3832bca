import { existsSync, realpathSync } from "node:fs";
import type { Content } from "@freshet/api/session";
import { statNow, TICK_MS } from "@freshet/content/file-stamps";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { dropLabel } from "@freshet/graph/graph";
import { isInSession, NOTHING } from "@freshet/graph/paths";
import type { AttemptFiles, AttemptRef, DataDrop, PendingOutput } from "../data-plane.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Copies } from "../transfer/copies.ts";
import type { ChangedInputs } from "./changed-inputs.ts";
import { secureLinks } from "./copy-tree.ts";
import { type FileBackend, startsAsFolder } from "./file-backend.ts";
import type { InputWatch, Read } from "./input-watch.ts";
import { isAtOrInside } from "./naming.ts";
import { Clearing } from "./removal.ts";
import { bareStamp, MISSING } from "./stamps.ts";
import { isManaged } from "./writes.ts";

export interface FileUse {
  readonly space: SessionSpace;
  readonly files: FileBackend;
  readonly watch: InputWatch;
  readonly changes: ChangedInputs;
  readonly copies: Copies;
  readonly reads: readonly Read[];
  /** The File and Directory outputs that are not final yet. */
  readonly outputs: readonly DataDrop[];
  readonly attempt: AttemptRef;
}

/** What is done around one attempt so that it starts from the right files, and leaves them fit for others. */
export class GuardedFiles implements AttemptFiles {
  private readonly begun: DataDrop[] = [];
  /** When the inputs were found to be in order. */
  private readingSince?: number;

  constructor(private readonly use: FileUse) {}

  async begin(): Promise<void> {
    const { files, watch, reads, outputs, attempt } = this.use;
    // Before its first update, an input must still be as it was recorded. Before a retry, it has just been restored.
    const firstUpdates = outputs.filter(({ index, path }) => path?.followsInput && !files.writes.startOf(index));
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
    const isFirstUpdate = (key: string): boolean => firstUpdates.some(({ path }) => path?.key === key);
    await watch.before(reads, attempt, ({ drop: { path } }) => path?.readersBound === true && !isFirstUpdate(path.key));
    this.use.changes.noteCopies(reads);
    this.readingSince = Date.now() - TICK_MS;
    for (const drop of this.begun) await files.writes.mayChange(drop, attempt.signal);
  }

  changedInputs(): Promise<DropIndex[]> {
    const { changes, reads, outputs, attempt } = this.use;
    const updated = new Set(outputs.flatMap(({ path }) => (path && !path.standsAlone ? path.family : [])));
    const onlyRead = reads.filter(({ drop: { path } }) => !path?.readersBound || !updated.has(path.family));
    return changes.among(onlyRead, attempt.signal);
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

  /** A command such as `mv` may have put the only copy of a user's input into an output that is about to be cleared. */
  async beforeAbort(opened: readonly PendingOutput[]): Promise<string | undefined> {
    const { space, files, reads, outputs } = this.use;
    const isGone = ({ drop, path, isCopy }: Read): boolean => drop.path?.existed === true && !isCopy && !statNow(path);
    const lost = this.readingSince === undefined ? undefined : reads.find(isGone);
    if (!lost) return undefined;
    const clearing = new Clearing(space, lost.path, 0);
    const places: string[] = [];
    for (const drop of outputs) {
      const path = opened.find(({ oid }) => oid === drop.oid)?.path ?? files.locationOf(drop);
      const isNew =
        !drop.path || path !== files.locationOf(drop) || files.writes.startOf(drop.index)?.before === NOTHING;
      if (isNew && statNow(path)) places.push(await clearing.rescue(path));
    }
    return places.length > 0
      ? `Its input ${lost.path} has gone. What it had written is kept as ${places.join(" and ")}`
      : undefined;
  }

  async end(counts: (drop: DataDrop) => boolean, hasFailed = false): Promise<void> {
    const { files, watch, reads, attempt } = this.use;
    for (const drop of this.begun) {
      if (drop.path?.commonPath) files.commonNames.ended(drop.index, drop.path);
      if (isManaged(drop) && !counts(drop) && files.writesInPlace(drop, attempt))
        await files.writes.failed(drop, attempt.app);
    }
    if (this.readingSince !== undefined) await watch.after(reads, attempt, hasFailed ? this.readingSince : undefined);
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

import { type BigIntStats, rmSync } from "node:fs";
import { rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Content } from "@freshet/api/session";
import type { LocalStore } from "@freshet/components/store";
import { statIfThere } from "@freshet/content/file-stamps";
import { rawPath } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { dropLabel } from "@freshet/graph/graph";
import { generatedName, NOTHING } from "@freshet/graph/paths";
import { hasErrorCode } from "@freshet/input/problems";
import type { Summed } from "@freshet/transfer/checksum";
import { appendChunks, remove } from "../bytes/disk.ts";
import { Contributions } from "../contributions.ts";
import type { AttemptRef, DataDrop, SessionJournal } from "../data-plane.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Draft, Source, StorageBackend } from "../storage-backend.ts";
import { InPlaceDraft, PartDraft, removePart } from "./file-drafts.ts";
import { fileSource } from "./file-source.ts";
import { stampToRecord, writtenByOthers } from "./findings.ts";
import { CommonNames } from "./instances.ts";
import { joinParts } from "./join-parts.ts";
import { isInside, resolvePath } from "./naming.ts";
import { removeTree } from "./removal.ts";
import { bareStamp, MISSING, sight } from "./stamps.ts";
import { isManaged, Writes } from "./writes.ts";

/** File and directory drops whose home is this host. */
export class FileBackend implements StorageBackend {
  readonly writes: Writes;
  readonly commonNames: CommonNames;
  private readonly parts: Contributions<string>;
  /** The latest attempt at each drop that is written in place. An earlier one must leave the path alone. */
  private readonly writers = new Map<DropIndex, AttemptRef>();
  /** Saves reading a file again that was summed as it was written. */
  private readonly sums = new Map<DropIndex, Summed>();
  private readonly sealing = new Map<DropIndex, AbortController>();

  constructor(
    private readonly space: SessionSpace,
    private readonly journal: SessionJournal,
  ) {
    this.writes = new Writes(space, journal);
    this.commonNames = new CommonNames(space);
    this.parts = new Contributions((part) => space.inBackground(removePart(part)));
  }

  /** Where this host has the drop, or would have it. */
  locationOf(drop: DataDrop): string {
    if (isManaged(drop)) return this.writes.locationOf(drop);
    return drop.path ? resolvePath(drop.path.path, this.space) : this.generatedPath(drop);
  }

  generatedPath(drop: DataDrop): string {
    return join(this.space.dir, generatedName(drop));
  }

  /**
   * Whether the attempt gets the drop's own path. Otherwise it gets a private one, which is joined with those of the
   * other producers when the drop completes, so that a failed attempt leaves nothing among their work.
   */
  writesInPlace({ path, producers, node, home }: DataDrop, { mayRetry, isRemote }: AttemptRef): boolean {
    if (home !== undefined) return path?.spread === true;
    if (isRemote) return !path && producers.length <= 1;
    if (producers.length <= 1 || path?.writersBound) return true;
    return node.store.kind === "directory" && (!mayRetry || path?.unmanaged === true);
  }

  draft(drop: DataDrop, attempt: AttemptRef): Draft {
    const path = this.locationOf(drop);
    if (!this.writesInPlace(drop, attempt)) {
      const shape = { path, asFolder: startsAsFolder(drop) };
      return new PartDraft(this.space, shape, (part) => this.parts.set(drop.index, attempt.app, part));
    }
    // A generated name is this drop's alone, so whatever is there was left by an earlier attempt.
    if (!drop.path) rmSync(path, { recursive: true, force: true });
    makeFolder(startsAsFolder(drop) ? path : dirname(path));
    const fresh = !drop.path || (this.writes.startOf(drop.index)?.before === NOTHING && drop.producers.length <= 1);
    this.writers.set(drop.index, attempt);
    this.sums.delete(drop.index);
    return new InPlaceDraft({
      path,
      // Outside the session's folder, other people may read the path, so an unfinished write goes to a temporary name.
      fresh: fresh && isInside(this.space.dir, path),
      committed: (written) => {
        if (written && drop.producers.length <= 1) this.sums.set(drop.index, written);
      },
      aborted: async () => {
        if (!drop.path && this.writers.get(drop.index) === attempt) await remove(path);
      },
    });
  }

  withdraw(drop: DropIndex, app: DropIndex): void {
    this.parts.set(drop, app, undefined);
  }

  async seal(drop: DataDrop): Promise<Content> {
    const { index } = drop;
    const stop = new AbortController();
    this.sealing.set(index, stop);
    try {
      const isInput = drop.producers.length === 0 && !this.writers.has(index);
      this.writers.delete(index);
      return await (isInput ? this.sealInput(drop, stop.signal) : this.sealOutput(drop, stop.signal));
    } finally {
      if (this.sealing.get(index) === stop) this.sealing.delete(index);
    }
  }

  /** Summing a large file can take hours. */
  stopSealing(drop?: DropIndex): void {
    for (const stop of drop === undefined ? this.sealing.values() : [this.sealing.get(drop)]) stop?.abort();
  }

  source(drop: DataDrop, content: Content): Source {
    return fileSource(drop, content.location);
  }

  async expire(drop: DataDrop, content: Content): Promise<void> {
    const { location } = content;
    if (drop.producers.length === 0 || !(await this.isOursToDelete(drop, content))) return;
    await removeTree(rawPath(location));
    const folder = dirname(location);
    if (drop.node.values.delete_parent_directory !== true || folder === this.space.dir) return;
    await rmdir(folder).catch((error) => {
      if (!hasErrorCode(error, "ENOTEMPTY", "ENOENT")) throw error;
    });
  }

  async forget(drop: DropIndex): Promise<void> {
    this.stopSealing(drop);
    this.parts.forget(drop);
    this.sums.delete(drop);
    this.writes.forget(drop);
  }

  /**
   * Whether expiry may delete the path: this drop alone has made it where there was nothing, and, outside the session's
   * folder, nobody has changed it since. Anything else may be the user's data.
   */
  private async isOursToDelete(
    { index, path, name, oid }: DataDrop,
    { location, stamp = "" }: Content,
  ): Promise<boolean> {
    const isInOwnFolder = isInside(this.space.dir, location);
    if (path && (path.readersBound || path.writersBound || this.writes.startOf(index)?.before !== NOTHING))
      return false;
    if (isInOwnFolder || !path) return isInOwnFolder;
    const now = await sight(location);
    if (now.stamp === bareStamp(stamp)) return this.journal.isCurrent();
    if (now.stats)
      this.journal.notify(`${location} has changed since ${dropLabel({ name, oid })} completed, so it is not deleted`);
    return false;
  }

  private async sealInput(drop: DataDrop, signal: AbortSignal): Promise<Content> {
    const { values, store } = drop.node;
    const { agent } = this.space.resources;
    const location = this.locationOf(drop);
    const stats = await statIfThere(location);
    if (stats && store.kind === "directory" && !stats.isDirectory()) throw new Error(`${location} is not a folder`);
    if (stats) return this.contentAt(drop, location, signal, true);
    if (drop.path?.existed)
      throw new Error(`${location} was there when the session began, but has gone. Put it back, and resume`);
    const given = await (store as LocalStore).initialContent?.(this.space.stored(drop));
    const isMissing = !given && drop.path !== undefined && values.create_if_missing !== true;
    if (isMissing && (values.check_filepath_exists === true || values.check_exists === true)) {
      throw new Error(`${location} does not exist on ${agent}. Put it there, or correct the path`);
    }
    if (isMissing)
      this.journal.notify(`${location} does not exist on ${agent}, so the input ${dropLabel(drop)} is empty`);
    // A missing file completes as an empty one, since graphs use such files as markers. Outside the session's folder it
    // is made under a generated name, so that a mistyped path creates nothing among the user's files.
    const path = isMissing && !isInside(this.space.dir, location) ? this.generatedPath(drop) : location;
    if (path === location && isManaged(drop)) await this.writes.start(drop);
    await this.create(drop, path, signal, given);
    const content = await this.contentAt(drop, path, signal);
    return isMissing ? { ...content, stamp: MISSING } : content;
  }

  private async sealOutput(drop: DataDrop, signal: AbortSignal): Promise<Content> {
    const { index } = drop;
    // Producers that write elsewhere have not recorded a start, and neither have those that are not run again.
    if (isManaged(drop)) await this.writes.start(drop);
    await this.writes.mayChange(drop, signal);
    const location = this.locationOf(drop);
    if (this.parts.has(index)) {
      if (!drop.path) await remove(location);
      await this.space.resources.sums.inTurn(signal, () => joinParts(this.parts.take(drop), location));
    }
    const stats = await statIfThere(location);
    if (!stats) await this.create(drop, location, signal);
    else if (stats.isFile() && drop.path?.commonPath) await this.commonNames.giveName(index, drop.path, location);
    return this.contentAt(drop, location, signal);
  }

  private async contentAt(drop: DataDrop, location: string, signal: AbortSignal, remember = false): Promise<Content> {
    const { space } = this;
    const now = await sight(location, { except: writtenByOthers(drop.path), signal });
    const stats = now.stats as BigIntStats;
    const written = this.sums.get(drop.index);
    this.sums.delete(drop.index);
    const known = stats.isDirectory()
      ? { ...now, hash: await this.hashOfFolder(drop, location, signal) }
      : written?.size === Number(stats.size) && written;
    const { size, checksum, hash } =
      known || (await space.resources.sums.of(location, stats, { progress: space.progress, signal, remember }));
    const stamp = stampToRecord(space, drop.path, location, now.stamp);
    // A device or a pipe gives something else each time.
    return { size, checksum, location, stamp, hash: stats.isFile() || stats.isDirectory() ? hash : undefined };
  }

  /** Without a hash, the apps that write and read the folder are never reused. */
  private async hashOfFolder(drop: DataDrop, location: string, signal: AbortSignal): Promise<string | undefined> {
    const { path } = drop;
    const { progress, resources } = this.space;
    // Others are at work in it, or its one reader is the update that replaces it, which always runs.
    const isPassing =
      path?.crowded || path?.writtenMeanwhile.length || (path?.readersBound && drop.ordinaryConsumers <= 1);
    if (isPassing || path?.unmanaged) return undefined;
    try {
      return await resources.sums.hashOf(location, { progress, signal });
    } catch (error) {
      if (hasErrorCode(error, "EACCES", "ENOENT")) return undefined;
      throw error;
    }
  }

  private async create(drop: DataDrop, path: string, signal: AbortSignal, bytes?: Uint8Array): Promise<void> {
    const isDirectory = drop.node.store.kind === "directory";
    makeFolder(isDirectory ? path : dirname(path));
    if (!isDirectory) await this.space.resources.sums.inTurn(signal, () => appendChunks(path, bytes ? [bytes] : []));
  }
}

/** With `create_if_missing` switched off, the app makes the folder itself, as `mkdir` and `cp -r` expect. */
export function startsAsFolder(drop: DataDrop): boolean {
  return drop.node.store.kind === "directory" && drop.node.values.create_if_missing !== false;
}

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { rename, rm, symlink, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Content } from "@freshet/api/session";
import { unlessAborted } from "@freshet/components/abort";
import { statIfThere } from "@freshet/content/file-stamps";
import { entryAt, rawPath } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { hasErrorCode } from "@freshet/input/problems";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { sameBytes } from "@freshet/transfer/checksum";
import type { DataDrop } from "../data-plane.ts";
import { removePart } from "../files/file-drafts.ts";
import { writtenByOthers } from "../files/findings.ts";
import { isInside, resolveLike } from "../files/naming.ts";
import { removeTree } from "../files/removal.ts";
import { sight } from "../files/stamps.ts";
import type { MemoryBackend } from "../memory/memory-backend.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import { isPathBased } from "../storage-backend.ts";
import { download, downloadTo } from "./download.ts";

export interface Copy {
  readonly path: string;
  readonly content: Content;
  /** `shared` is the very file of the drop's home. `named` is where the graph says, in this host's session folder. */
  readonly kind: "shared" | "named" | "private";
  /** The path in this host's session folder under which commands find it by name. */
  readonly name?: string;
}

interface Transfer {
  readonly done: Promise<void>;
  readonly content: Content;
  readonly stop: AbortController;
  waiters: number;
}

/** This host's copies of other hosts' drops. */
export class Copies {
  private readonly files = new Map<DropIndex, Copy>();
  private readonly transfers = new Map<DropIndex, Transfer>();

  constructor(
    private readonly space: SessionSpace,
    private readonly memory: MemoryBackend,
  ) {}

  of(drop: DropIndex): Copy | undefined {
    return this.files.get(drop);
  }

  /** All who ask share one transfer, which stops when the last of them has given up. */
  async fetch(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void> {
    if (this.has(drop, content)) return;
    signal.throwIfAborted();
    const running = this.transfers.get(drop.index);
    const isUsable = running && !running.stop.signal.aborted && isSameVersion(running.content, content);
    const transfer = isUsable ? running : this.start(drop, content);
    transfer.waiters++;
    try {
      await unlessAborted(transfer.done, signal);
    } finally {
      if (--transfer.waiters === 0 && this.transfers.get(drop.index) === transfer) transfer.stop.abort();
    }
  }

  /** A copy under the graph's name stays, since later commands may go by that name. */
  async usedUp(drop: DropIndex): Promise<void> {
    if (this.files.get(drop)?.kind === "private") await this.forget(drop);
  }

  async forget(drop: DropIndex): Promise<void> {
    this.transfers.get(drop)?.stop.abort();
    const copy = this.files.get(drop);
    this.files.delete(drop);
    if (copy?.kind === "private") await removePart(copy.path);
    if (copy?.name !== undefined) await this.removeName(copy.name);
  }

  /**
   * For a drop whose home this host is about to become. An app may be reading the copy, which therefore stays where it
   * is. If it lies under the drop's name, it becomes the drop's own file, and its path is returned.
   */
  async handOver(drop: DropIndex, content: Content): Promise<string | undefined> {
    const copy = this.files.get(drop);
    if (!copy) return undefined;
    this.files.set(drop, { ...copy, name: undefined });
    if (copy.kind !== "named" || !isSameVersion(copy.content, content) || !existsSync(copy.path)) return undefined;
    await rm(this.noteOf(copy.path), { force: true });
    return copy.path;
  }

  async close(): Promise<void> {
    const transfers = [...this.transfers.values()];
    for (const { stop } of transfers) stop.abort();
    await Promise.allSettled(transfers.map(({ done }) => done));
  }

  private has(drop: DataDrop, content: Content): boolean {
    if (!isPathBased(drop)) return drop.node.store.kind === "external" || this.memory.reclaim(drop.index, content);
    const copy = this.files.get(drop.index);
    return copy !== undefined && isSameVersion(copy.content, content) && existsSync(copy.path);
  }

  private start(drop: DataDrop, content: Content): Transfer {
    this.transfers.get(drop.index)?.stop.abort();
    const stop = new AbortController();
    const bring = (): Promise<void> => this.bring(drop, content, stop.signal);
    const done = bring()
      // Once more, in case the damage was done on the way.
      .catch((error) => (hasStatus(error, Status.DATA_LOSS) ? bring() : Promise.reject(error)))
      .catch((error) => {
        stop.abort();
        throw error;
      })
      .finally(() => {
        if (this.transfers.get(drop.index) === transfer) this.transfers.delete(drop.index);
      });
    const transfer: Transfer = { done, content, stop, waiters: 0 };
    this.transfers.set(drop.index, transfer);
    return transfer;
  }

  private async bring(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void> {
    const { session, resources } = this.space;
    const wanted = { session, drop, content };
    if (!isPathBased(drop))
      return this.memory.receive(drop, (await download(await resources.peers(), wanted, signal)).chunks, signal);
    const shared = await this.inSight(drop, content, signal);
    if (shared !== undefined) {
      const name = await this.takeName(drop, content);
      if (name !== undefined) await symlink(shared, name);
      this.files.set(drop.index, { path: shared, content, kind: "shared", name });
      return;
    }
    const part = join(this.space.temporaryPath(), basename(content.location));
    try {
      makeFolder(dirname(part));
      await downloadTo(part, await resources.peers(), wanted, signal);
      signal.throwIfAborted();
      const name = await this.takeName(drop, content);
      if (name !== undefined) await rename(part, name).then(() => removePart(part));
      this.files.set(drop.index, { path: name ?? part, content, kind: name === undefined ? "private" : "named", name });
    } catch (error) {
      await removePart(part);
      throw error;
    }
  }

  /** The path at which this host sees the home's own file, if it does. An equal path alone proves nothing. */
  private async inSight({ path }: DataDrop, content: Content, signal: AbortSignal): Promise<string | undefined> {
    const { space } = this;
    const own = path && resolveLike(path, content.location, space);
    for (const location of new Set([content.location, ...(own && !isInside(space.dir, own) ? [own] : [])])) {
      const stats = await statIfThere(location).catch((error) =>
        hasErrorCode(error, "EACCES") ? undefined : Promise.reject(error),
      );
      if (!stats) continue;
      // The plan has put this consumer on a host that shares the path, and other drops have changed it since.
      if (path?.readersBound || path?.unmanaged) return location;
      const now = await sight(location, { except: writtenByOthers(path), since: content.stamp, signal });
      const hadFiles = !stats.isDirectory() || !/:0(@|$)/.test(content.stamp ?? "");
      if (content.stamp !== undefined && now.keepsAll && hadFiles) return location;
      if (location !== own || !stats.isFile() || Number(stats.size) !== content.size) continue;
      const request = { progress: space.progress, signal, remember: true };
      if (sameBytes(await space.resources.sums.of(location, stats, request), content)) return location;
    }
    return undefined;
  }

  /** Frees the drop's relative path in this host's session folder, unless an app has put something of its own there. */
  private async takeName({ path }: DataDrop, { location }: Content): Promise<string | undefined> {
    const name = path && !path.readersBound && resolveLike(path, location, this.space);
    if (!name || !isInside(this.space.dir, name) || name === location) return undefined;
    await this.removeName(name);
    if (await entryAt(rawPath(name))) return undefined;
    for (const folder of [dirname(name), dirname(this.noteOf(name))]) makeFolder(folder);
    await writeFile(this.noteOf(name), "");
    return name;
  }

  /** Removes what stands under a name if this host put it there for another's drop, also before a restart. */
  async removeName(name: string): Promise<void> {
    if (!existsSync(this.noteOf(name))) return;
    await removeTree(rawPath(name));
    await rm(this.noteOf(name), { force: true });
  }

  private noteOf(name: string): string {
    return this.space.privatePath("copies", createHash("sha1").update(name).digest("hex"));
  }
}

/** A folder's checksum does not cover its bytes, but its stamp does. */
function isSameVersion(a: Content, b: Content): boolean {
  return sameBytes(a, b) && a.stamp === b.stamp && a.location === b.location;
}

import { chmod, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Content } from "@freshet/api/session";
import { unlessAborted } from "@freshet/components/abort";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { sameBytes } from "@freshet/transfer/checksum";
import { unpack } from "./archive.ts";
import type { DataDrop } from "./data-plane.ts";
import { digestPath } from "./digests.ts";
import { appendChunks, remove, statIfAny } from "./disk.ts";
import { download } from "./download.ts";
import { removePart } from "./file-drafts.ts";
import { isPathBased } from "./keeper.ts";
import type { MemoryKeeper } from "./memory-keeper.ts";
import { isInside } from "./naming.ts";
import type { Incoming } from "./peers.ts";
import type { Places } from "./places.ts";
import { makeFolder, type Space } from "./space.ts";

interface Copy {
  readonly path: string;
  readonly content: Content;
  /** `shared` is the very file of the drop's home. `named` is where the graph says, in this host's session folder. */
  readonly kind: "shared" | "named" | "private";
}

interface Transfer {
  readonly done: Promise<void>;
  readonly content: Content;
  readonly stop: AbortController;
  waiters: number;
}

/** This host's copies of other hosts' drops. */
export class Copies {
  private readonly files = new Map<number, Copy>();
  private readonly transfers = new Map<number, Transfer>();

  constructor(
    private readonly space: Space,
    private readonly memory: MemoryKeeper,
    private readonly places: Places,
  ) {}

  pathOf(drop: number): string | undefined {
    return this.files.get(drop)?.path;
  }

  /** All who ask share one transfer, which stops when the last of them has given up. */
  async fetch(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void> {
    if (this.has(drop, content)) return;
    signal.throwIfAborted();
    const running = this.transfers.get(drop.index);
    const isUsable = running && !running.stop.signal.aborted && sameBytes(running.content, content);
    const transfer = isUsable ? running : this.start(drop, content);
    transfer.waiters++;
    try {
      await unlessAborted(transfer.done, signal);
    } finally {
      if (--transfer.waiters === 0 && this.transfers.get(drop.index) === transfer) transfer.stop.abort();
    }
  }

  /** A copy under the graph's name stays, since later commands may go by that name. */
  async usedUp(drop: number): Promise<void> {
    if (this.files.get(drop)?.kind === "private") await this.forget(drop);
  }

  async forget(drop: number): Promise<void> {
    this.transfers.get(drop)?.stop.abort();
    const copy = this.files.get(drop);
    this.files.delete(drop);
    if (copy?.kind === "private") await removePart(copy.path);
    if (copy?.kind === "named") await this.places.removeIfOwn(drop, { path: copy.path, generated: false });
  }

  async close(): Promise<void> {
    const transfers = [...this.transfers.values()];
    for (const { stop } of transfers) stop.abort();
    await Promise.allSettled(transfers.map(({ done }) => done));
  }

  private has(drop: DataDrop, content: Content): boolean {
    if (!isPathBased(drop)) return drop.node.store.kind === "external" || this.memory.reclaim(drop.index, content);
    const copy = this.files.get(drop.index);
    return copy !== undefined && sameBytes(copy.content, content);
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
    const { session, around } = this.space;
    const open = async (): Promise<Incoming> => download(await around.peers(), { session, drop, content }, signal);
    if (!isPathBased(drop)) return this.memory.receive(drop, (await open()).chunks, signal);
    const named = this.places.named(drop);
    if (named.path === content.location && (await holds(named.path, content))) {
      this.files.set(drop.index, { path: named.path, content, kind: "shared" });
      return;
    }
    const part = join(this.space.temporaryPath(), basename(content.location));
    try {
      makeFolder(dirname(part));
      await save(await open(), part);
      signal.throwIfAborted();
      const mayBeNamed =
        !named.generated && isInside(this.space.dir, named.path) && basename(named.path) === basename(part);
      if (mayBeNamed) makeFolder(dirname(named.path));
      if (mayBeNamed && this.places.claim(drop, named)) {
        await remove(named.path);
        await rename(part, named.path);
        await removePart(part);
        this.files.set(drop.index, { path: named.path, content, kind: "named" });
      } else {
        this.files.set(drop.index, { path: part, content, kind: "private" });
      }
    } catch (error) {
      await removePart(part);
      throw error;
    }
  }
}

async function holds(path: string, content: Content): Promise<boolean> {
  const stats = await statIfAny(path);
  if (!stats || (stats.isFile() && stats.size !== content.size)) return false;
  return sameBytes(await digestPath(path, stats), content);
}

async function save({ shape, chunks }: Incoming, path: string): Promise<void> {
  if (shape.isDirectory) return unpack(chunks, path);
  await appendChunks(path, chunks);
  if (shape.mode !== undefined) await chmod(path, shape.mode & 0o777);
}

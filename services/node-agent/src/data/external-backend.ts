import type { Content } from "@freshet/api/session";
import type { ExternalStore } from "@freshet/components/store";
import { gather, skipBytes } from "@freshet/content/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { appendChunks, remove } from "./bytes/disk.ts";
import { Contributions } from "./contributions.ts";
import type { AttemptRef, DataDrop } from "./data-plane.ts";
import type { Body } from "./memory/body.ts";
import { BodyDraft, joinBodies } from "./memory/body-draft.ts";
import type { SessionSpace } from "./session-space.ts";
import type { Draft, Source, StorageBackend } from "./storage-backend.ts";

/** Drops in a store that every host reaches by itself. They are staged in a local file and stored when complete. */
export class ExternalBackend implements StorageBackend {
  private readonly contributions = new Contributions<Body>((body) => body.dispose());
  private readonly downloads = new Map<DropIndex, Promise<string>>();
  /** What this session stored, and so may delete. */
  private readonly stored = new Set<DropIndex>();

  /** `ended` aborts when the session is released. */
  constructor(
    private readonly space: SessionSpace,
    private readonly ended: AbortSignal,
  ) {}

  url(drop: DataDrop): string {
    return storeOf(drop).url(this.space.stored(drop));
  }

  draft(drop: DataDrop, attempt: AttemptRef): Draft {
    return new BodyDraft(this.space, { tier: "disk" }, (body) => this.contributions.set(drop.index, attempt.app, body));
  }

  withdraw(drop: DropIndex, app: DropIndex): void {
    this.contributions.set(drop, app, undefined);
  }

  async seal(drop: DataDrop): Promise<Content> {
    const parts = this.contributions.take(drop);
    const location = this.url(drop);
    if (parts.length === 0) {
      // Nothing was written through Freshet: the drop is an input, or its producer wrote to the store itself, by the
      // URL.
      const size = await storeOf(drop).size(this.space.stored(drop), this.ended);
      if (size !== undefined) return { size, checksum: 0, location };
      if (drop.producers.length === 0) throw new Error(`${location} does not exist`);
    }
    const body = await joinBodies(this.space, parts, "disk");
    try {
      await storeOf(drop).write(this.space.stored(drop), await body.asFile(), this.ended);
      this.stored.add(drop.index);
      return { size: body.size, checksum: body.checksum, location };
    } finally {
      body.dispose();
    }
  }

  source(drop: DataDrop): Source {
    const stream = (start: number, signal: AbortSignal | undefined): AsyncIterable<Uint8Array> =>
      skipBytes(storeOf(drop).read(this.space.stored(drop), signal ?? this.ended), start);
    return {
      read: (signal) => gather(stream(0, signal)),
      stream,
      asFile: () => this.download(drop, stream(0, this.ended)),
    };
  }

  async verify(drop: DataDrop, content: Content): Promise<boolean> {
    const size = await storeOf(drop).size(this.space.stored(drop), this.ended);
    return size === 0 || size === content.size;
  }

  async expire(drop: DataDrop): Promise<void> {
    await this.removeDownload(drop.index);
    if (this.stored.delete(drop.index)) await storeOf(drop).delete?.(this.space.stored(drop));
  }

  async forget(drop: DropIndex): Promise<void> {
    this.contributions.forget(drop);
    await this.removeDownload(drop);
  }

  hasDownload(drop: DropIndex): boolean {
    return this.downloads.has(drop);
  }

  async removeDownload(drop: DropIndex): Promise<void> {
    const download = this.downloads.get(drop);
    this.downloads.delete(drop);
    // One that failed has removed itself, and told those who asked for it.
    await download?.then(remove, () => undefined);
  }

  /** Once per host, however many apps ask. */
  private download(drop: DataDrop, chunks: AsyncIterable<Uint8Array>): Promise<string> {
    let download = this.downloads.get(drop.index);
    if (!download) {
      const path = this.space.temporaryPath();
      download = appendChunks(path, chunks).then(
        () => path,
        async (error) => {
          this.downloads.delete(drop.index);
          await remove(path);
          throw error;
        },
      );
      this.downloads.set(drop.index, download);
    }
    return download;
  }
}

function storeOf(drop: DataDrop): ExternalStore {
  return drop.node.store as ExternalStore;
}

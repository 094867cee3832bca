import { statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { dirname } from "node:path";
import { PassThrough } from "node:stream";
import type { Contribution, DropShape } from "@freshet/api/transfer";
import { CHUNK_BYTES, type Chunks } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import { detailsOf, hasStatus, Status } from "@freshet/rpc/errors";
import { pause, retry } from "@freshet/rpc/retry";
import { remove, statIfAny } from "../bytes/disk.ts";
import type { AttemptRef, DataDrop } from "../data-plane.ts";
import { startsAsFolder } from "../files/file-backend.ts";
import { PartDraft, removePart } from "../files/file-drafts.ts";
import { isInside } from "../files/naming.ts";
import type { Body } from "../memory/body.ts";
import { BodyDraft } from "../memory/body-draft.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import type { Draft } from "../storage-backend.ts";
import { archiveOf } from "./archive.ts";

const EPOCH_NEWS_MS = 2_000;
const PLAIN: DropShape = { isDirectory: false };

interface Payload {
  readonly shape?: DropShape;
  readonly fingerprint?: string;
  chunks(): Chunks;
}

/** The same for one file on every host that sees it, and different once the file has changed. Empty if there is none. */
export function fingerprint(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${path}` : "";
}

/**
 * Output to a drop whose home is another host. It is collected here and sent on commit, which can be tried again.
 * Only for streaming consumers are the bytes sent as they are written.
 */
export class RemoteDraft implements Draft {
  readonly path: string | undefined;
  private readonly local: Draft;
  private readonly stop = new AbortController();
  private live: Promise<{ channel: PassThrough; sent: Promise<void> } | undefined> | undefined;

  constructor(
    private readonly space: SessionSpace,
    private readonly drop: DataDrop,
    private readonly attempt: AttemptRef,
    /** What the graph's path for a file or folder comes to on this host. */
    path: string | undefined,
  ) {
    if (path !== undefined) {
      if (isInside(space.dir, path)) makeFolder(dirname(path));
      const before = fingerprint(path);
      const asFolder = startsAsFolder(drop);
      this.local = new PartDraft(space, { path, asFolder }, (part) => this.sendFile(part, path, before));
    } else {
      const tier = drop.node.store.kind === "external" ? "disk" : "heap";
      this.local = new BodyDraft(space, { tier }, (body) => this.sendBody(body));
    }
    this.path = this.local.path;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.live ??= this.goLiveIfStreamed();
    const live = await this.live;
    if (!live) return this.drop.node.store.kind === "null" ? undefined : this.local.write(bytes);
    if (live.channel.write(bytes)) return;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        live.channel.off("drain", wake).off("close", wake);
        resolve();
      };
      if (live.channel.destroyed) resolve();
      else live.channel.on("drain", wake).on("close", wake);
    });
    if (live.channel.destroyed) await live.sent;
  }

  asFile(): Promise<string> {
    return this.local.asFile();
  }

  commit(check: () => void): Promise<void> {
    return this.local.commit(check);
  }

  abort(): Promise<void> {
    this.stop.abort();
    return this.local.abort();
  }

  private async sendBody(body: Body | undefined): Promise<void> {
    await this.send(body ? { shape: PLAIN, chunks: () => body.stream() } : { chunks: () => [] });
    body?.dispose();
  }

  /** Sends the attempt's private file, or the one at the graph's path if the app has written there instead. */
  private async sendFile(part: string, named: string, before: string): Promise<void> {
    const now = fingerprint(named);
    const byName = now !== before && now !== "" && (await isUntouched(part));
    const path = byName ? named : part;
    const stats = await statIfAny(path);
    const isDirectory = stats?.isDirectory() ?? false;
    const isThere = isDirectory || stats?.isFile();
    await this.send({
      shape: stats && isThere ? { isDirectory, mode: stats.mode & 0o7777 } : undefined,
      fingerprint: byName ? now : "",
      chunks: () => (isDirectory ? archiveOf(path, { selfContained: true }) : isThere ? fileChunks(path) : []),
    });
    await removePart(part);
    // Left here, it would be sent again with whatever the next producer on this host adds to it.
    if (byName && isInside(this.space.dir, named)) await remove(named);
  }

  private async send(payload: Payload): Promise<void> {
    const live = await this.live;
    if (live) {
      for await (const chunk of payload.chunks()) await this.write(chunk);
      live.channel.end();
      return live.sent;
    }
    // A first attempt that wrote nothing has nothing to replace.
    if (!payload.shape && this.attempt.attempt === 1) return;
    const signal = this.signal();
    for (;;) {
      const { epoch } = this.attempt;
      try {
        return await retry(() => this.put(payload, signal), { signal });
      } catch (error) {
        if (!hasStatus(error, Status.ABORTED) || !(await this.outlives(epoch, signal))) this.explain(error);
      }
    }
  }

  /**
   * Whether the attempt goes on into a later epoch. The drop's home may join that a moment before this host does, and
   * refuse the output as outdated. Without this wait, a recovery elsewhere would fail a healthy app.
   */
  private async outlives(epoch: number, signal: AbortSignal): Promise<boolean> {
    const deadline = Date.now() + EPOCH_NEWS_MS;
    while (this.attempt.epoch === epoch && Date.now() < deadline && !signal.aborted) await pause(20, signal);
    return this.attempt.epoch > epoch;
  }

  private async goLiveIfStreamed(): Promise<{ channel: PassThrough; sent: Promise<void> } | undefined> {
    const peers = await this.space.resources.peers();
    const signal = this.signal();
    const key = { session: this.space.session, drop: this.drop.index };
    const isStreamed = await retry(() => peers.hasStreamingConsumers(this.drop.home as string, key, signal), {
      signal,
    });
    if (!isStreamed) return undefined;
    const channel = new PassThrough({ highWaterMark: CHUNK_BYTES });
    const sent = this.put({ shape: PLAIN, chunks: () => channel }, signal).catch((error) => this.explain(error));
    // The next write or the commit reports the failure.
    sent.catch(() => channel.destroy());
    return { channel, sent };
  }

  private async put({ shape, fingerprint = "", chunks }: Payload, signal: AbortSignal): Promise<void> {
    const { space, drop } = this;
    const { app, attempt, epoch } = this.attempt;
    const head: Contribution = {
      session: space.session,
      drop: drop.index,
      app,
      attempt,
      epoch,
      shape,
      givenPath: "",
      fingerprint,
    };
    await (await space.resources.peers()).put(drop.home as string, head, chunks(), signal);
  }

  private explain(error: unknown): never {
    if (this.attempt.signal.aborted) throw error;
    const { name, oid, home } = this.drop;
    throw new Error(`cannot send ${name || oid} to ${home}: ${detailsOf(error)}`, { cause: error });
  }

  private signal(): AbortSignal {
    return AbortSignal.any([this.attempt.signal, this.stop.signal]);
  }
}

async function isUntouched(part: string): Promise<boolean> {
  const stats = await statIfAny(part);
  return !stats || (stats.isDirectory() && (await readdir(part)).length === 0);
}

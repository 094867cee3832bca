import type { Content } from "@freshet/api/session";
import type { LocalStore } from "@freshet/components/store";
import { type Chunks, gather } from "@freshet/content/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { persists } from "@freshet/graph/drop-rules";
import { Digest, sameBytes } from "@freshet/transfer/checksum";
import { appendChunks } from "../bytes/disk.ts";
import { Contributions } from "../contributions.ts";
import type { AttemptRef, DataDrop } from "../data-plane.ts";
import type { Holds } from "../holds.ts";
import { makeFolder, type SessionSpace } from "../session-space.ts";
import { type Draft, EMPTY, gone, type Source, type StorageBackend } from "../storage-backend.ts";
import { Body, type Tier } from "./body.ts";
import { BodyDraft, type BodyPolicy, joinBodies, SMALL_BYTES } from "./body-draft.ts";
import { Pack, type Packed } from "./pack.ts";

const SEALED_EMPTY = Promise.resolve(EMPTY);

interface Kept {
  readonly body: Body;
  /** A `precious` one is never evicted and always saved. A `copy` of another host's drop is never saved. */
  worth: "precious" | "ordinary" | "copy";
  usedUp: boolean;
}

/** Memory, shared-memory and null drops. An empty one leaves no trace here. */
export class MemoryBackend implements StorageBackend {
  private readonly contributions = new Contributions<Body>((body) => body.dispose());
  private readonly kept = new Map<DropIndex, Kept>();
  /** Used-up drops, oldest first. Small ones go last, since they free little and are saved at the end. */
  private readonly evictable = { large: new Set<DropIndex>(), small: new Set<DropIndex>() };
  /** Saved drops that have expired since. */
  private readonly struck = new Set<DropIndex>();
  private readonly released = new AbortController();
  private pack: Promise<Pack> | undefined;
  private emptyFile: Promise<string> | undefined;

  constructor(
    private readonly space: SessionSpace,
    private readonly holds: Holds,
    private readonly keepData: boolean,
  ) {}

  draft(drop: DataDrop, attempt: AttemptRef): Draft {
    return new BodyDraft(this.space, this.policyFor(drop), (body) =>
      this.contributions.set(drop.index, attempt.app, body),
    );
  }

  withdraw(drop: DropIndex, app: DropIndex): void {
    this.contributions.set(drop, app, undefined);
  }

  seal(drop: DataDrop): Promise<Content> {
    if (converts(drop)) return this.sealConverted(drop);
    if (this.contributions.has(drop.index)) return this.sealContributions(drop);
    return drop.producers.length > 0 ? SEALED_EMPTY : this.sealInitial(drop);
  }

  /** Keeps a copy of another host's drop. */
  async receive(drop: DataDrop, chunks: Chunks, signal: AbortSignal): Promise<void> {
    const body = await this.collect(drop, chunks, null);
    if (signal.aborted) body.dispose();
    signal.throwIfAborted();
    this.keep(drop.index, body, "copy");
  }

  /** Whether the content is here. If so it is needed again, and safe from eviction. */
  reclaim(drop: DropIndex, content: Content): boolean {
    if (!this.has(drop, content)) return false;
    const kept = this.kept.get(drop);
    if (kept) kept.usedUp = false;
    this.evictable.large.delete(drop);
    this.evictable.small.delete(drop);
    return true;
  }

  private has(drop: DropIndex, content: Content): boolean {
    const body = this.kept.get(drop)?.body;
    return content.size === 0 || (body !== undefined && sameBytes(body, content));
  }

  source(drop: DataDrop, content: Content): Source {
    if (content.size > 0 && this.has(drop.index, content)) return (this.kept.get(drop.index) as Kept).body;
    const stream = (start: number): AsyncIterable<Uint8Array> => this.streamSaved(drop, content, start);
    return {
      check: async () => content.size === 0 || this.saved(drop, content),
      read: () => gather(stream(0)),
      stream,
      asFile: async () => {
        if (content.size === 0) return this.sharedEmptyFile();
        const body = await this.collect(drop, stream(0));
        if (this.has(drop.index, content)) body.dispose();
        else this.keep(drop.index, body, "copy");
        return this.source(drop, content).asFile(undefined);
      },
    };
  }

  async verify(drop: DataDrop, content: Content): Promise<boolean> {
    if (this.reclaim(drop.index, content)) {
      const kept = this.kept.get(drop.index);
      if (kept && drop.home === undefined) kept.worth = this.worthOf(drop);
      return true;
    }
    const packed = await this.findSaved(drop.index, content);
    if (!packed) return false;
    const digest = new Digest();
    for await (const chunk of packed.stream(0)) digest.add(chunk);
    return sameBytes(digest, content);
  }

  usedUp(drop: DropIndex): void {
    const kept = this.kept.get(drop);
    if (!kept || kept.worth === "precious") return;
    kept.usedUp = true;
    if (!kept.body.inMemory && kept.body.size > SMALL_BYTES && !this.holds.has(drop)) this.free(drop);
    else this.evictable[kept.body.size > SMALL_BYTES ? "large" : "small"].add(drop);
  }

  readonly evictOne = (): boolean => {
    for (const drops of [this.evictable.large, this.evictable.small]) {
      for (const drop of drops) {
        if (this.holds.has(drop)) continue;
        this.free(drop);
        return true;
      }
    }
    return false;
  };

  async expire(drop: DataDrop): Promise<void> {
    this.free(drop.index);
    if ((await this.openPack()).find(drop.index)) this.struck.add(drop.index);
  }

  async forget(drop: DropIndex): Promise<void> {
    this.contributions.forget(drop);
    this.free(drop);
  }

  /** Saves what is worth keeping, and frees everything. Readers carry on from the pack. */
  async release(): Promise<void> {
    this.released.abort(new Error("the session has ended"));
    try {
      await this.save();
    } finally {
      this.contributions.clear();
      for (const drop of this.kept.keys()) this.free(drop);
    }
  }

  private async save(): Promise<void> {
    const drops = new Map<DropIndex, Packed>();
    for (const [drop, { body, worth, usedUp }] of this.kept) {
      if (worth !== "copy" && (!usedUp || body.size <= SMALL_BYTES)) drops.set(drop, body);
    }
    if (drops.size === 0 && this.struck.size === 0) return;
    // The drops are held while they are saved, or another session that needs memory could evict them halfway.
    for (const drop of drops.keys()) this.holds.take(drop);
    const saving = [...drops.keys()];
    try {
      for (const [drop, packed] of (await this.openPack()).entries()) {
        if (!drops.has(drop) && !this.struck.has(drop)) drops.set(drop, packed);
      }
      makeFolder(this.space.privatePath());
      await Pack.write(this.space.privatePath("memory.pack"), drops);
      this.pack = undefined;
    } finally {
      for (const drop of saving) this.holds.release(drop);
    }
  }

  private policyFor(drop: DataDrop): BodyPolicy {
    if (drop.node.store.kind === "null") return { tier: "nowhere" };
    const isPipe = drop.ordinaryConsumers === 0 && drop.streamingConsumers.length > 0;
    if (!isPipe || converts(drop)) return { tier: tierOf(drop) };
    return { tier: tierOf(drop), overflow: this.worthOf(drop) === "precious" ? "disk" : "nowhere" };
  }

  private worthOf(drop: DataDrop): Kept["worth"] {
    return this.keepData || persists(drop.node.params) ? "precious" : "ordinary";
  }

  private async sealContributions(drop: DataDrop): Promise<Content> {
    const parts = this.contributions.take(drop);
    const isNull = drop.node.store.kind === "null";
    if (isNull || (parts.length > 1 && parts.some((part) => part.tier === "nowhere"))) {
      for (const part of parts) part.dispose();
      // The bytes were counted but not kept, so there is no checksum of the contributions joined in link order.
      return isNull ? EMPTY : { ...EMPTY, size: parts.reduce((sum, part) => sum + part.size, 0) };
    }
    return this.complete(drop, await joinBodies(this.space, parts, tierOf(drop)));
  }

  private async sealConverted(drop: DataDrop): Promise<Content> {
    const parts = this.contributions.take(drop);
    const written = parts.length > 0 ? await joinBodies(this.space, parts, tierOf(drop)) : undefined;
    let content = EMPTY;
    const draft = new BodyDraft(this.space, { tier: tierOf(drop) }, (body) => {
      if (body) content = this.complete(drop, body);
    });
    const { signal } = this.released;
    try {
      const job = { dropclass: drop.node.dropclass, written: await written?.asFile(), result: await draft.asFile() };
      await (drop.node.store as LocalStore).convert?.(this.space.stored(drop), job, signal);
      await draft.commit(() => signal.throwIfAborted());
      return content;
    } catch (error) {
      await draft.abort();
      throw error;
    } finally {
      written?.dispose();
    }
  }

  private async sealInitial(drop: DataDrop): Promise<Content> {
    const bytes = await (drop.node.store as LocalStore).initialContent?.(this.space.stored(drop));
    return bytes?.length ? this.complete(drop, await this.collect(drop, [bytes])) : EMPTY;
  }

  private complete(drop: DataDrop, body: Body): Content {
    if (body.size > 0 && body.tier !== "nowhere") {
      this.keep(drop.index, body, this.worthOf(drop));
    }
    return { size: body.size, checksum: body.checksum, location: "", hash: body.hash };
  }

  private async collect(drop: DataDrop, chunks: Chunks, hasher?: null): Promise<Body> {
    const body = new Body(this.space, tierOf(drop), hasher);
    try {
      for await (const chunk of chunks) await body.append(chunk);
      await body.finish();
      return body;
    } catch (error) {
      body.dispose();
      throw error;
    }
  }

  private keep(drop: DropIndex, body: Body, worth: Kept["worth"]): void {
    this.free(drop);
    this.kept.set(drop, { body, worth, usedUp: false });
  }

  private free(drop: DropIndex): void {
    const body = this.kept.get(drop)?.body;
    if (!body) return;
    this.kept.delete(drop);
    this.evictable.large.delete(drop);
    this.evictable.small.delete(drop);
    this.holds.afterLastReader(drop, () => body.dispose());
  }

  private openPack(): Promise<Pack> {
    this.pack ??= Pack.open(this.space.privatePath("memory.pack"));
    return this.pack;
  }

  private async findSaved(drop: DropIndex, content: Content): Promise<Packed | undefined> {
    const packed = this.struck.has(drop) ? undefined : (await this.openPack()).find(drop);
    return packed && sameBytes(packed, content) ? packed : undefined;
  }

  private async *streamSaved(drop: DataDrop, content: Content, start: number): AsyncGenerator<Uint8Array> {
    if (content.size > 0) yield* (await this.saved(drop, content)).stream(start);
  }

  private async saved(drop: DataDrop, content: Content): Promise<Packed> {
    const packed = await this.findSaved(drop.index, content);
    if (!packed) {
      throw gone(drop, "was in memory and has been used up, has expired or was lost. Set persist on it to keep it");
    }
    return packed;
  }

  private sharedEmptyFile(): Promise<string> {
    this.emptyFile ??= (async () => {
      const path = this.space.sharedPath(0) ?? this.space.temporaryPath();
      await appendChunks(path, [], 0o400);
      return path;
    })();
    return this.emptyFile;
  }
}

function converts({ node: { store } }: DataDrop): boolean {
  return store.kind !== "external" && store.convert !== undefined;
}

function tierOf(drop: DataDrop): Tier {
  return drop.node.store.kind === "shared-memory" ? "shared" : "heap";
}

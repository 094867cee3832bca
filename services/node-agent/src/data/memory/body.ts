import { stat } from "node:fs/promises";
import { gather, inBatches } from "@freshet/content/chunks";
import { fileChunks, sumFile } from "@freshet/content/file-chunks";
import { Hasher } from "@freshet/content/hash";
import { hasErrorCode } from "@freshet/input/problems";
import { Digest } from "@freshet/transfer/checksum";
import { appendChunks, FileWriter, remove } from "../bytes/disk.ts";
import type { SessionSpace } from "../session-space.ts";
import type { Source } from "../storage-backend.ts";

/** What holding a chunk costs beyond its bytes. It keeps millions of tiny ones within the budget too. */
const CHUNK_OVERHEAD = 128;
/** Below this a copy is cheaper than a mapping. */
const MAPPED_BYTES = 256 * 1024;
const OWNER_ONLY = 0o600;

const summedChunks = new WeakMap<Uint8Array, { before: number; after: number }>();

/** `nowhere` is for bytes that are only counted. */
export type Tier = "heap" | "shared" | "disk" | "nowhere";

/** The bytes of a memory drop, or of a contribution to one. They move to disk when the budget has no room. */
export class Body extends Digest implements Source {
  /** Set by `finish`, unless the bytes were only counted. */
  hash: string | undefined;
  private chunks: Uint8Array[] = [];
  private file: FileWriter | undefined;
  private charged = 0;
  private moving: Promise<void> | undefined;
  private mapped: Uint8Array | undefined;

  constructor(
    private readonly space: SessionSpace,
    public tier: Tier,
    /** Null for a copy, whose hash is known. */
    private hasher: Hasher | null = new Hasher(),
  ) {
    super();
  }

  /** An empty file for another process to fill, after which `adoptFile` takes it as it is. */
  static async offerFile(space: SessionSpace, tier: Tier): Promise<Body> {
    const shared = tier === "disk" ? undefined : space.sharedPath("unknown");
    const body = new Body(space, shared ? "shared" : "disk");
    body.file = new FileWriter(shared ?? space.temporaryPath(), OWNER_ONLY);
    await appendChunks(body.file.path, [], OWNER_ONLY);
    return body;
  }

  async adoptFile(): Promise<void> {
    const path = await this.asFile();
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error("a folder was written where a file was expected: use a Directory drop");
    ({ size: this.size, checksum: this.checksum, hash: this.hash } = await sumFile(path, stats.size));
    this.hasher = null;
    if (this.tier === "shared" && !this.charge(this.size)) await this.moveTo("disk");
  }

  get inMemory(): boolean {
    return this.charged > 0;
  }

  async append(bytes: Uint8Array): Promise<void> {
    if (this.tier === "heap" || this.tier === "shared") {
      if (!this.charge(bytes.length + CHUNK_OVERHEAD)) await this.moveTo("disk");
    }
    if (this.tier === "heap") this.chunks.push(bytes);
    else if (this.tier !== "nowhere") await this.appendToFile(bytes);
    if (this.tier === "nowhere") this.hasher = null;
    this.hasher?.add(bytes, this.tier === "heap");
    const summing = this.tier === "heap" && bytes.length >= MAPPED_BYTES ? this.addShared(bytes) : this.add(bytes);
    if (summing) await summing;
  }

  /** A copy from memory to memory shares its chunks, which never change, so it need not sum them again. */
  private async addShared(bytes: Uint8Array): Promise<void> {
    const before = this.checksum;
    const known = summedChunks.get(bytes);
    if (known?.before === before) {
      this.size += bytes.length;
      this.checksum = known.after;
      return;
    }
    await this.add(bytes);
    summedChunks.set(bytes, { before, after: this.checksum });
  }

  /** Ends the writing. */
  finish(): Promise<void> | undefined {
    this.hash ??= this.hasher?.digest();
    this.hasher = null;
    return this.file?.close();
  }

  async read(): Promise<Uint8Array> {
    if (this.file && this.isWorthMapping) {
      const { path } = this.file;
      const { mapFile } = await import("./mapping.ts");
      this.mapped ??= mapFile(path, this.size);
      return this.mapped;
    }
    if (this.file) return gather(this.stream());
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }

  async *stream(start = 0): AsyncGenerator<Uint8Array> {
    if (this.file && !this.isWorthMapping) return yield* fileChunks(this.file.path, { start, end: this.size });
    let skip = start;
    for (const chunk of this.file ? [await this.read()] : this.chunks) {
      // A chunk that is passed on whole can be shared by the next drop.
      if (skip < chunk.length) yield skip === 0 ? chunk : chunk.subarray(skip);
      skip = Math.max(0, skip - chunk.length);
    }
  }

  async asFile(): Promise<string> {
    if (!this.file) {
      this.moving ??= this.moveTo(this.tier === "disk" ? "disk" : "shared").finally(() => {
        this.moving = undefined;
      });
      await this.moving;
    }
    return (this.file as FileWriter).path;
  }

  async moveTo(tier: "shared" | "disk"): Promise<void> {
    const shared = tier === "shared" ? this.space.sharedPath(this.size) : undefined;
    const path = shared ?? this.space.temporaryPath();
    try {
      await appendChunks(
        path,
        this.file ? fileChunks(this.file.path, { end: this.size }) : inBatches(this.chunks),
        OWNER_ONLY,
      );
    } catch (error) {
      await remove(path);
      if (shared && hasErrorCode(error, "ENOSPC")) return this.moveTo("disk");
      throw error;
    }
    if (this.tier === "nowhere") return remove(path);
    this.dropBytes();
    if (!shared) this.refund();
    this.tier = shared ? "shared" : "disk";
    this.file = new FileWriter(path, OWNER_ONLY);
  }

  /** Frees the bytes. Their size and checksum stay, and further ones are only counted. */
  dispose(): void {
    this.dropBytes();
    this.refund();
    this.tier = "nowhere";
  }

  private get isWorthMapping(): boolean {
    return this.tier === "shared" && this.size >= MAPPED_BYTES;
  }

  private async appendToFile(bytes: Uint8Array): Promise<void> {
    if (!this.file) await this.asFile();
    try {
      await this.file?.write(bytes);
    } catch (error) {
      if (this.tier !== "shared" || !hasErrorCode(error, "ENOSPC")) throw error;
      await this.moveTo("disk");
      await this.file?.write(bytes);
    }
  }

  private dropBytes(): void {
    const { file } = this;
    if (file) this.space.inBackground(file.close().finally(() => remove(file.path)));
    this.chunks = [];
    this.file = undefined;
    this.mapped = undefined;
  }

  private charge(bytes: number): boolean {
    const fits = this.space.resources.budget.take(bytes);
    if (fits) this.charged += bytes;
    return fits;
  }

  private refund(): void {
    this.space.resources.budget.giveBack(this.charged);
    this.charged = 0;
  }
}

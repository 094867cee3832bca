import { type Chunks, cutAt, inBatches } from "@freshet/content/chunks";
import { fileChunks } from "@freshet/content/file-chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { FileWriter, remove } from "../bytes/disk.ts";
import type { SessionSpace } from "../session-space.ts";

/** How far a producer may run ahead of the slowest attached reader. */
const WINDOW_BYTES = 2 ** 20;
const WINDOW_CHUNKS = 1024;

/** The rest of a drop from a position on, once it is complete. */
export type Completed = (start: number) => AsyncIterable<Uint8Array>;

interface Reader {
  position: number;
  failure?: Error;
}

/**
 * The bytes of a drop on their way to its streaming consumers. The latest are in a window in memory. They leave it once
 * every attached reader has had them, for a spool file as long as some consumer has yet to attach.
 */
export class Pipe {
  private readonly unattached: Set<DropIndex>;
  private readonly undismissed: Set<DropIndex>;
  private readonly readers = new Map<Reader, DropIndex>();
  private window: { start: number; bytes: Uint8Array }[] = [];
  private length = 0;
  private spool: FileWriter | undefined;
  private spooled = 0;
  /** With `keepsWrites`, where each write in the spool ends. */
  private spooledEnds: number[] = [];
  /** Counts the times that what was written has been taken back. */
  private generation = 0;
  /** Set when bytes were taken back that had been mixed with other producers'. Readers then wait for the end. */
  private spoiled = false;
  private ending: { completed: Completed } | { failure: Error } | undefined;
  private trimming: Promise<void> | undefined;
  private sleepers: (() => void)[] = [];

  constructor(
    private readonly space: SessionSpace,
    private readonly name: string,
    private readonly consumers: readonly DropIndex[],
    private readonly keepsWrites = false,
  ) {
    this.unattached = new Set(consumers);
    this.undismissed = new Set(consumers);
  }

  /** Nothing more will be written or read. */
  get isSpent(): boolean {
    return this.ending !== undefined && this.undismissed.size === 0 && this.readers.size === 0;
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.spoiled || this.ending || bytes.length === 0) return;
    this.window.push({ start: this.length, bytes });
    this.length += bytes.length;
    this.wake();
    while (this.isOverfull() && !this.ending) {
      this.trimming ??= this.trim().finally(() => {
        this.trimming = undefined;
      });
      await this.trimming;
    }
  }

  async *read(consumer: DropIndex, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const reader: Reader = { position: 0 };
    // If a reader is aborted between two chunks, this generator is never resumed. So the abort itself detaches it, or
    // the producer would wait for it for ever.
    const detach = (): void => {
      signal.removeEventListener("abort", detach);
      this.readers.delete(reader);
      this.tidy();
    };
    this.readers.set(reader, consumer);
    this.unattached.delete(consumer);
    signal.addEventListener("abort", detach);
    try {
      for (;;) {
        signal.throwIfAborted();
        if (reader.failure) throw reader.failure;
        if (this.ending && "failure" in this.ending) throw this.ending.failure;
        if (this.canServe(reader) && reader.position < this.length) yield* this.available(reader);
        else if (!this.ending) await this.change();
        else if (reader.position > 0 && reader.position === this.length) return;
        else return yield* this.ending.completed(reader.position);
      }
    } finally {
      detach();
    }
  }

  /** Takes back all that was written, because a producer failed. Readers that have had some of it fail too. */
  retract({ sharedWithOthers }: { sharedWithOthers: boolean }): void {
    const failure = new Error(`the producer of ${this.name} failed while its output was being read`);
    const waiting = new Set<DropIndex>();
    for (const [reader, consumer] of this.readers) {
      if (reader.position > 0) reader.failure = failure;
      else waiting.add(consumer);
    }
    for (const consumer of this.consumers) {
      if (this.undismissed.has(consumer) && !waiting.has(consumer)) this.unattached.add(consumer);
    }
    this.spoiled = sharedWithOthers;
    this.empty();
  }

  /** A reader that cannot be served from what was written here, such as one of a file, reads `completed`. */
  end(completed: Completed): void {
    this.ending ??= { completed };
    this.tidy();
  }

  fail(failure: Error): void {
    this.ending = { failure };
    this.empty();
  }

  dismiss(consumer: DropIndex): void {
    this.unattached.delete(consumer);
    this.undismissed.delete(consumer);
    for (const [reader, owner] of this.readers) {
      if (owner !== consumer) continue;
      reader.failure = new Error(`the reader of ${this.name} has ended`);
      this.readers.delete(reader);
    }
    this.tidy();
  }

  private get windowStart(): number {
    return this.window[0]?.start ?? this.length;
  }

  private isOverfull(): boolean {
    return this.length - this.windowStart > WINDOW_BYTES || this.window.length > WINDOW_CHUNKS;
  }

  /** False for a second attempt that starts after the first bytes have gone. */
  private canServe({ position, failure }: Reader): boolean {
    return !failure && (position >= this.windowStart || this.spooled >= this.windowStart);
  }

  private async *available(reader: Reader): AsyncGenerator<Uint8Array> {
    const { position: start } = reader;
    const { generation } = this;
    for await (const chunk of this.chunksFrom(start)) {
      if (reader.failure || generation !== this.generation) return;
      reader.position += chunk.length;
      this.wake();
      yield chunk;
    }
  }

  private chunksFrom(start: number): Chunks {
    if (this.spool && start < this.windowStart) {
      const chunks = fileChunks(this.spool.path, { start, end: this.spooled });
      const ends = this.spooledEnds.flatMap((end) => (end > start ? end - start : []));
      return this.keepsWrites ? cutAt(chunks, ends) : chunks;
    }
    const writes = this.window.filter((chunk) => chunk.start >= start).map(({ bytes }) => bytes);
    return this.keepsWrites ? writes : inBatches(writes);
  }

  /** Waits for the readers, or moves what they have all had out of the window. */
  private async trim(): Promise<void> {
    const { generation } = this;
    let slowest = this.length;
    for (const reader of this.readers.keys()) if (this.canServe(reader)) slowest = Math.min(slowest, reader.position);
    const passed = this.window.filter(({ start, bytes }) => start + bytes.length <= slowest).map(({ bytes }) => bytes);
    if (passed.length === 0) return this.change();
    if (this.unattached.size > 0 && this.spooled === this.windowStart) {
      const bytes = passed.length === 1 ? passed[0] : Buffer.concat(passed);
      this.spool ??= new FileWriter(this.space.temporaryPath(), 0o600);
      await this.spool.write(bytes);
      if (generation !== this.generation) return;
      for (const { length } of passed) {
        this.spooled += length;
        if (this.keepsWrites) this.spooledEnds.push(this.spooled);
      }
    }
    this.window.splice(0, passed.length);
  }

  private tidy(): void {
    if (this.isSpent) this.empty();
    else this.wake();
  }

  private empty(): void {
    const { spool } = this;
    if (spool) this.space.inBackground(spool.close().finally(() => remove(spool.path)));
    this.spool = undefined;
    this.window = [];
    this.length = 0;
    this.spooled = 0;
    this.spooledEnds = [];
    this.generation++;
    this.wake();
  }

  private change(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.sleepers.splice(0)) resolve();
  }
}

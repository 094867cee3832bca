import type { Content } from "@freshet/api/session";
import type { Input, LinkedDrop } from "@freshet/components/app";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { Params } from "@freshet/graph/graph";
import { isTransient } from "@freshet/rpc/errors";
import type { AttemptRef, DataDrop, Held, HeldStream, PendingOutput, Ports } from "./data-plane.ts";
import type { Draft, Source } from "./storage-backend.ts";
import type { Pipe } from "./streams/pipe.ts";

const DONE = Promise.resolve();

/**
 * What a link needs of its session's store. Every attempt makes links and many are never used, so they call this
 * lazily.
 */
export interface LinkBackend {
  urlOf(drop: DataDrop, path: string | undefined): string;
  pathOf(drop: DataDrop): string | undefined;
  source(drop: DataDrop, content: Content): Source;
  follow(drop: DataDrop, consumer: DropIndex, signal: AbortSignal): AsyncIterable<Uint8Array>;
  releaseHold(drop: DropIndex): void;
  draft(drop: DataDrop, attempt: AttemptRef, discard: boolean): Draft;
  /**
   * Commits an output to which nothing was written, without the cost of a draft. False if a draft is needed after all.
   */
  commitNothing(drop: DataDrop, attempt: AttemptRef): boolean;
  withdraw(drop: DataDrop, attempt: AttemptRef): void;
  pipeOf(drop: DataDrop): Pipe | undefined;
  checkEpoch(attempt: AttemptRef): void;
}

abstract class Link implements LinkedDrop {
  constructor(
    protected readonly backend: LinkBackend,
    protected readonly drop: DataDrop,
    protected readonly ports: Ports,
    protected readonly attempt: AttemptRef,
  ) {}

  abstract get path(): string | undefined;

  get oid(): string {
    return this.drop.oid;
  }

  get name(): string {
    return this.drop.name;
  }

  get dropclass(): string {
    return this.drop.node.dropclass;
  }

  get params(): Params {
    return this.drop.node.params;
  }

  get port(): string {
    return this.ports.port;
  }

  get dropPort(): string {
    return this.ports.dropPort;
  }

  get storage(): LinkedDrop["storage"] {
    const { kind } = this.drop.node.store;
    return kind === "shared-memory" ? "memory" : kind;
  }

  get dataUrl(): string {
    return this.backend.urlOf(this.drop, this.path);
  }
}

abstract class HeldLink extends Link implements Held {
  /** Whether the session counts this link among the drop's readers. */
  isHolding = false;

  release(): void {
    if (this.isHolding) this.backend.releaseHold(this.drop.index);
    this.isHolding = false;
  }
}

export class InputLink extends HeldLink implements Input {
  content: Content | undefined;
  /** Opened when the hold is taken, so that the attempt can go on reading if a recovery resets the drop meanwhile. */
  source: Source | undefined;

  get completed(): boolean {
    return this.content !== undefined;
  }

  get size(): number {
    return this.content?.size ?? 0;
  }

  get path(): string | undefined {
    return this.content ? this.source?.path : this.backend.pathOf(this.drop);
  }

  async read(): Promise<Uint8Array> {
    return this.bytes().read(this.signal());
  }

  async *stream(): AsyncGenerator<Uint8Array> {
    yield* this.bytes().stream(0, this.signal());
  }

  async asFile(): Promise<string> {
    return this.bytes().asFile(this.signal());
  }

  private bytes(): Source {
    if (!this.content) throw new Error(`${this.name || this.oid} did not complete, so it has nothing to read`);
    return this.source ?? this.backend.source(this.drop, this.content);
  }

  private signal(): AbortSignal | undefined {
    return this.storage === "external" ? this.attempt.signal : undefined;
  }
}

export class StreamingLink extends HeldLink implements HeldStream {
  wasBrokenOff = false;
  private readonly released = new AbortController();

  get path(): string | undefined {
    return this.backend.pathOf(this.drop);
  }

  async *stream(): AsyncGenerator<Uint8Array> {
    const signal = AbortSignal.any([this.attempt.signal, this.released.signal]);
    try {
      yield* this.backend.follow(this.drop, this.attempt.app, signal);
    } catch (error) {
      this.wasBrokenOff = !signal.aborted && !isTransient(error);
      throw error;
    }
  }

  override release(): void {
    this.released.abort();
    super.release();
  }
}

export class OutputLink extends Link implements PendingOutput {
  skipped = false;
  discard = false;
  private opened: Draft | undefined;
  private pipe: Pipe | undefined;
  private hasStreamed = false;
  private state: "open" | "committed" | "aborted" = "open";

  get path(): string | undefined {
    return this.opened?.path;
  }

  get isStreamed(): boolean | undefined {
    // Only a drop's home knows all its consumers.
    return this.drop.home === undefined ? this.drop.streamingConsumers.length > 0 : undefined;
  }

  /** Makes the draft. For a file under a generated name, that removes what an earlier attempt has left. */
  open(): Draft {
    if (this.state !== "open") throw new Error(`${this.name || this.oid} cannot be written after its app has ended`);
    if (!this.opened) {
      this.opened = this.backend.draft(this.drop, this.attempt, this.discard);
      this.pipe = this.discard ? undefined : this.backend.pipeOf(this.drop);
    }
    return this.opened;
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.storage === "directory")
      throw new Error(`${this.name || this.oid} is a folder: write files into its path`);
    await this.open().write(bytes);
    if (this.pipe) await this.feed(this.pipe, bytes);
  }

  async asFile(): Promise<string> {
    return this.open().asFile();
  }

  skip(): void {
    this.skipped = true;
  }

  commit(): Promise<void> {
    if (this.state === "committed") return DONE;
    if (this.discard) return this.abort();
    if (this.opened || this.state !== "open" || !this.backend.commitNothing(this.drop, this.attempt)) {
      return this.commitDraft();
    }
    this.state = "committed";
    return DONE;
  }

  abort(): Promise<void> {
    if (this.state === "aborted") return DONE;
    const wasCommitted = this.state === "committed";
    this.state = "aborted";
    if (this.hasStreamed) this.pipe?.retract({ sharedWithOthers: this.drop.producers.length > 1 });
    // After a commit, the failure of another output takes this one back too.
    if (wasCommitted) this.backend.withdraw(this.drop, this.attempt);
    return this.opened?.abort() ?? DONE;
  }

  private async commitDraft(): Promise<void> {
    const draft = this.open();
    await draft.commit(() => {
      this.open();
      this.backend.checkEpoch(this.attempt);
    });
    // Bytes that the app wrote to its file have not reached the streaming readers. They are sent now, unless this is
    // the only producer and nothing was streamed: those readers get the whole drop once it has completed.
    if (this.pipe && (this.hasStreamed || this.drop.producers.length > 1 || this.storage === "null")) {
      for await (const chunk of draft.writtenAside?.() ?? []) await this.feed(this.pipe, chunk);
    }
    this.state = "committed";
  }

  private feed(pipe: Pipe, bytes: Uint8Array): Promise<void> {
    this.open();
    this.backend.checkEpoch(this.attempt);
    this.hasStreamed = true;
    return pipe.write(bytes);
  }
}

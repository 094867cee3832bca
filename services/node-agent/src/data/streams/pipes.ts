import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { DataDrop } from "../data-plane.ts";
import type { SessionSpace } from "../session-space.ts";
import { type Completed, Pipe } from "./pipe.ts";

/** The pipes of a session's drops that have streaming consumers, each from its first use to its last. */
export class Pipes {
  private readonly pipes = new Map<DropIndex, Pipe>();
  /**
   * Drops whose pipes have been cleared away. A late dismissal must not create a new pipe, which nobody would ever end.
   */
  private readonly spent = new Set<DropIndex>();

  constructor(private readonly space: SessionSpace) {}

  has(drop: DropIndex): boolean {
    return this.pipes.has(drop);
  }

  of(drop: DataDrop): Pipe | undefined {
    if (drop.streamingConsumers.length === 0 || this.spent.has(drop.index)) return undefined;
    let pipe = this.pipes.get(drop.index);
    if (!pipe) {
      pipe = new Pipe(this.space, drop.name || drop.oid, drop.streamingConsumers, drop.keepsWrites);
      this.pipes.set(drop.index, pipe);
    }
    return pipe;
  }

  read(drop: DataDrop, consumer: DropIndex, signal: AbortSignal): AsyncIterable<Uint8Array> {
    const pipe = this.of(drop);
    if (!pipe) throw new Error(`${drop.name || drop.oid} has no stream to read`);
    return pipe.read(consumer, signal);
  }

  end(drop: DataDrop, completed: Completed): void {
    this.change(drop, (pipe) => pipe.end(completed));
  }

  fail(drop: DataDrop): void {
    this.change(drop, (pipe) => pipe.fail(new Error(`${drop.name || drop.oid} did not complete`)));
  }

  dismiss(drop: DataDrop, consumer: DropIndex): void {
    this.change(drop, (pipe) => pipe.dismiss(consumer));
  }

  reset(drop: DropIndex): void {
    this.pipes.get(drop)?.fail(new Error("the stream was lost, and is being made again"));
    this.pipes.delete(drop);
    this.spent.delete(drop);
  }

  close(): void {
    for (const pipe of this.pipes.values()) pipe.fail(new Error("the session has ended"));
    this.pipes.clear();
  }

  private change(drop: DataDrop, action: (pipe: Pipe) => void): void {
    const pipe = this.of(drop);
    if (!pipe) return;
    action(pipe);
    if (!pipe.isSpent) return;
    this.pipes.delete(drop.index);
    this.spent.add(drop.index);
  }
}

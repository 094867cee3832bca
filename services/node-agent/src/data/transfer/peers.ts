import type { Contribution, DropShape, DropTicket } from "@freshet/api/transfer";
import type { Chunks } from "@freshet/content/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";

export type DropKey = Pick<DropTicket, "session" | "drop">;

export interface Wanted extends DropKey {
  readonly start: number;
  /** Of the whole drop, as recorded. */
  readonly size: number;
  /** The reader is done with each chunk when it asks for the next. */
  readonly reuseChunks: boolean;
}

export interface Incoming {
  readonly shape: DropShape;
  /** Must be read, or the signal aborted. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** The other agents. Each call is one try, and fails with a transient status if another may succeed. */
export interface Peers {
  get(home: string, wanted: Wanted, signal: AbortSignal): Promise<Incoming>;
  follow(home: string, key: DropKey, consumer: DropIndex, signal: AbortSignal): Promise<Incoming>;
  hasStreamingConsumers(home: string, key: DropKey, signal: AbortSignal): Promise<boolean>;
  put(home: string, contribution: Contribution, chunks: Chunks, signal: AbortSignal): Promise<void>;
}

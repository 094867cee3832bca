import type { Params } from "@freshet/graph/graph";

/** A data drop as its store sees it. */
export interface StoredDrop<Values = Record<string, unknown>> {
  readonly session: string;
  readonly sessionDir: string;
  readonly oid: string;
  readonly name: string;
  readonly values: Values;
  readonly params: Params;
}

/** The storage that each host has for itself. The agent moves such data to the hosts that need it. */
export interface LocalStore<Values = Record<string, unknown>> {
  readonly kind: "file" | "directory" | "memory" | "shared-memory" | "null";
  /** What a drop with no producer holds, where the graph gives it. */
  initialContent?(drop: StoredDrop<Values>): Promise<Uint8Array | undefined>;
  /**
   * For memory: makes the drop's content in the file `result` when the drop completes. The file `written` holds what
   * its producers wrote, if they wrote anything.
   */
  convert?(
    drop: StoredDrop<Values>,
    job: { dropclass: string; written: string | undefined; result: string },
    signal: AbortSignal,
  ): Promise<void>;
}

/** A folder whose producers are the drops in it, and which completes when they have. */
export const CONTAINER_STORE: LocalStore = { kind: "directory" };

/** Storage that every host reaches by itself, such as an object store. */
export interface ExternalStore<Values = Record<string, unknown>> {
  readonly kind: "external";
  /** The same on every host. It is recorded and shown, so it holds no password. */
  url(drop: StoredDrop<Values>): string;
  /** Its size in bytes (0 if the store cannot tell), or undefined if it is not there. */
  size(drop: StoredDrop<Values>, signal: AbortSignal): Promise<number | undefined>;
  read(drop: StoredDrop<Values>, signal: AbortSignal): AsyncIterable<Uint8Array>;
  /** Stores the file that holds the drop's whole content, once its producers have succeeded. */
  write(drop: StoredDrop<Values>, file: string, signal: AbortSignal): Promise<void>;
  delete?(drop: StoredDrop<Values>): Promise<void>;
}

export type Store<Values = Record<string, unknown>> = LocalStore<Values> | ExternalStore<Values>;

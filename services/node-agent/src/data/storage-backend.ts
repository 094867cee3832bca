import type { Content } from "@freshet/api/session";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { ServerError, Status } from "@freshet/rpc/errors";
import type { AttemptRef, DataDrop } from "./data-plane.ts";

export const EMPTY: Content = Object.freeze({ size: 0, checksum: 0, location: "" });

/** A completed drop's bytes. */
export interface Source {
  /** Set for a file or a folder. */
  readonly path?: string;
  /** Throws NOT_FOUND if reading would. */
  check?(): Promise<unknown>;
  read(signal: AbortSignal | undefined): Promise<Uint8Array>;
  stream(start: number, signal: AbortSignal | undefined): AsyncIterable<Uint8Array>;
  asFile(signal: AbortSignal | undefined): Promise<string>;
}

/** What one attempt writes to one drop. */
export interface Draft {
  readonly path?: string;
  write(bytes: Uint8Array): Promise<void>;
  asFile(): Promise<string>;
  /** `check` throws if the attempt no longer counts. It is called just before anything is changed. */
  commit(check: () => void): Promise<void>;
  abort(): Promise<void>;
  /** After `commit`, what reached the draft through its file and not through `write`. */
  writtenAside?(): AsyncIterable<Uint8Array> | undefined;
}

/** Holds one session's drops of one kind: in memory, as files and folders, or in an external store. */
export interface StorageBackend {
  draft(drop: DataDrop, attempt: AttemptRef): Draft;
  /** Takes back what an app has committed to a drop that is not complete yet. */
  withdraw(drop: DropIndex, app: DropIndex): void;
  seal(drop: DataDrop): Promise<Content>;
  /** Throws NOT_FOUND, now or on reading, if the bytes are gone. */
  source(drop: DataDrop, content: Content): Source;
  expire(drop: DataDrop, content: Content): Promise<void>;
  /** Drops the content and the contributions that it holds for the drop. */
  forget(drop: DropIndex): Promise<void>;
}

export function gone(drop: DataDrop, reason: string): ServerError {
  return new ServerError(Status.NOT_FOUND, `the data of ${drop.name || drop.oid} ${reason}`);
}

export function isPathBased(drop: DataDrop): boolean {
  const { kind } = drop.node.store;
  return kind === "file" || kind === "directory";
}

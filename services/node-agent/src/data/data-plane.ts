import type { Content } from "@freshet/api/session";
import type { Input, Output, StreamingInput } from "@freshet/components/app";
import type { Store } from "@freshet/components/store";
import type { Params } from "@freshet/graph/graph";

/** What the instances of one data node share. */
export interface DataNode {
  readonly dropclass: string;
  readonly params: Params;
  readonly values: Record<string, unknown>;
  readonly store: Store;
}

/** A data drop, described afresh for each call. `index` is its identity for the life of the session. */
export interface DataDrop {
  readonly index: number;
  readonly oid: string;
  readonly iid: string;
  readonly name: string;
  readonly node: DataNode;
  /** The address of the agent that holds it, or undefined if this one does. It can change between epochs. */
  readonly home: string | undefined;
  /** The rest is only meaningful at its home. These are indexes of apps, in link order. */
  readonly producers: readonly number[];
  readonly streamingConsumers: readonly number[];
  readonly ordinaryConsumers: number;
}

export interface Ports {
  readonly port: string;
  readonly dropPort: string;
}

/** An attempt's hold on a drop. Nothing expires or is evicted while it is held. */
export interface Held {
  release(): void;
}

export interface HeldStream extends StreamingInput, Held {
  /** Set once the drop's home has broken the stream off, as it does when a producer fails. */
  readonly wasBrokenOff?: boolean;
}

export interface PendingOutput extends Output {
  readonly skipped: boolean;
  /** Makes what was written this producer's contribution, at the drop's home. A repeat replaces it. */
  commit(): Promise<void>;
  /** Throws away what was written, and fails the readers that have streamed some of it. */
  abort(): Promise<void>;
}

/** The attempt on whose behalf a drop is used. */
export interface User {
  readonly app: number;
  readonly attempt: number;
  readonly epoch: number;
  /** A getter that makes the signal on first use. */
  readonly signal: AbortSignal;
  /** The app's parameters. One of them names an output file if its port is linked to the drop's `filepath`. */
  readonly params?: Params;
}

/** One session's data on one host. */
export interface SessionData {
  /** The session's folder. It exists. */
  readonly dir: string;

  /** Brings a completed remote drop here, once per host. Tries until `signal` aborts while its home is unreachable. */
  fetch(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void>;
  /** `content` is undefined for an input that did not complete. A remote one has been fetched. */
  input(drop: DataDrop, content: Content | undefined, ports: Ports, user: User): Input & Held;
  /** Starts at the first byte, however late it is opened, and wherever the drop's home is. */
  streamingInput(drop: DataDrop, ports: Ports, user: User): HeldStream;
  /** With `discard`, the drop is final already: the app runs again for another output, and this one stays as it is. */
  output(drop: DataDrop, ports: Ports, user: User, discard: boolean): PendingOutput;

  /**
   * Completes a drop of this host: joins its producers' contributions in link order, or takes what a drop without
   * producers was given or points to. Throws, with a message for the user, if there is nothing to be had.
   */
  seal(drop: DataDrop): Promise<Content>;
  /** The drop will not complete. Frees what it holds and fails its streaming readers. */
  abandon(drop: DataDrop): Promise<void>;
  /** This streaming consumer has ended or will never start, so nothing is kept back for it. */
  dismiss(drop: DataDrop, consumer: number): void;
  /** No consumer needs this host's copy any more. Memory may be taken back when it is short. */
  usedUp(drop: number): void;
  /** Deletes the drop's data once nobody reads it. A user's input is left alone. */
  expire(drop: DataDrop): Promise<void>;

  /** Whether this host can serve the drop with this very content, also after a restart. If so, it will. */
  verify(drop: DataDrop, content: Content): Promise<boolean>;
  /** Forgets the drop's content, copies, contributions and streams, since it will be made again. */
  reset(drop: number): Promise<void>;
  /** Refuses contributions from earlier epochs from now on. */
  fence(epoch: number): void;

  /** Saves the memory drops that are worth keeping to disk, and frees all memory and shared memory. */
  release(): Promise<void>;
}

export interface DropBytes {
  /** A directory comes as a tar archive. */
  readonly isDirectory: boolean;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** All data on one host. */
export interface DataPlane {
  /** With `keepData`, nothing is evicted, and `release` saves everything. */
  open(session: string, options: { keepData: boolean }): SessionData;
  /** A completed drop of an open or released session. NOT_FOUND, with the reason, if its data is gone. */
  read(session: string, drop: number, signal: AbortSignal): Promise<DropBytes>;
  /**
   * What a data URL points to: a memory drop of any agent, a file of this host, or an external drop in use here.
   * With `within`, only what belongs to that session.
   */
  readUrl(url: string, signal: AbortSignal, within?: string): Promise<DropBytes>;
  /** The folder of a session, whether or not it exists. */
  sessionDir(session: string): string;
  /** Removes a released session's folder, and gives the bytes freed. */
  destroy(session: string): Promise<number>;
  readonly usedMemoryBytes: number;
  close(): Promise<void>;
}

/** What the data plane asks of the agent, to answer for drops by name. */
export interface DropDirectory {
  /** A drop that this host is home to, in a running or ended session; with its content once it has completed. */
  find(session: string, drop: number | string): Promise<{ drop: DataDrop; content?: Content } | undefined>;
  /** This host's completed drops, of one session or of all that it holds a share of. */
  list(session?: string): AsyncIterable<{ session: string; drop: DataDrop; content: Content }>;
  /** Fills a held drop without producers, which then completes. */
  write(session: string, drop: number, chunks: AsyncIterable<Uint8Array>): Promise<void>;
}

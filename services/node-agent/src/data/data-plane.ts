import type { InspectPathsRequest, PathFacts, PathFinding, PathMove, RecordedPath } from "@freshet/api/node_agent";
import type { DropPath, WriteStart } from "@freshet/api/paths";
import type { Content } from "@freshet/api/session";
import type { Input, Output, StreamingInput } from "@freshet/components/app";
import type { Store } from "@freshet/components/store";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { Params } from "@freshet/graph/graph";
import type { Incoming } from "./transfer/peers.ts";

/** What the instances of one data node share. */
export interface DataNode {
  readonly dropclass: string;
  readonly params: Params;
  readonly values: Record<string, unknown>;
  readonly store: Store;
}

/**
 * A data drop. The object is made anew for each call, so compare drops by `index`, which lasts as long as the session.
 */
export interface DataDrop {
  readonly index: DropIndex;
  readonly oid: string;
  readonly iid: string;
  readonly name: string;
  readonly node: DataNode;
  /** The address of the agent that holds it, or undefined if this one does. It can change between epochs. */
  readonly home: string | undefined;
  /** For a file or folder that has a name of its own, or several producers. */
  readonly path?: DropPath;
  /** Whether its data may be deleted before the session ends. */
  readonly mayExpire?: boolean;
  /** The apps that write it, in link order. This and the fields below are only complete at the drop's home. */
  readonly producers: readonly DropIndex[];
  readonly hasRemoteProducers?: boolean;
  readonly streamingConsumers: readonly DropIndex[];
  /** Whether one of those needs each write as a chunk of its own. */
  readonly keepsWrites?: boolean;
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
export interface AttemptRef {
  readonly app: DropIndex;
  readonly attempt: number;
  readonly epoch: number;
  /** A getter that makes the signal on first use. */
  readonly signal: AbortSignal;
  /** Whether the app gets another try if this one fails. */
  readonly mayRetry?: boolean;
  /** It runs on another host, and its output is being received. */
  readonly isRemote?: boolean;
}

/** Thrown where an attempt cannot start until the scheduler has recovered the session. It is no failure of the app's. */
export class NeedsRecovery extends Error {}

/** How a session's data reaches the record. */
export interface SessionJournal {
  /** Resolves once the record has accepted the row from this agent, which it never does from one that was given up. */
  recordStart(drop: DropIndex, start: WriteStart, signal: AbortSignal): Promise<void>;
  /** Adds what a failed attempt has left, without waiting. */
  recordLeft(drop: DropIndex, start: WriteStart): void;
  /**
   * Resolves once this agent is known to be in the session's present epoch. It must come just before any change at a
   * named path: the agent may have stalled and been given up, and another may have made the result meanwhile.
   */
  whenCurrent(signal: AbortSignal): Promise<void>;
  /** Whether the record still takes this agent's changes. */
  isCurrent(): Promise<boolean>;
  notify(text: string): void;
}

/** Guards one attempt's files and folders. `end` must follow `begin`, whether or not that has succeeded. */
export interface AttemptFiles {
  /** Checks the inputs, and makes the outputs' paths what they were before the first attempt. */
  begin(): Promise<void>;
  /** Once the app has run: the inputs that no longer hold what was recorded, leaving out those that it updates. */
  changedInputs?(): Promise<DropIndex[]>;
  beforeCommit(opened: readonly PendingOutput[]): Promise<void>;
  /** Gives words to add to the failure, if something had to be saved from the clean-up. */
  beforeAbort(opened: readonly PendingOutput[]): Promise<string | undefined>;
  /** `counts` says, for each output, whether the attempt has committed it. */
  end(counts: (drop: DataDrop) => boolean, hasFailed?: boolean): Promise<void>;
}

export interface Completed {
  readonly drop: DataDrop;
  readonly content: Content;
}

/** One session's data on one host. */
export interface SessionData {
  /** The session's folder. It exists. */
  readonly dir: string;
  /** A free path in that folder, which goes when the session is released. */
  temporaryPath(): string;

  /** Brings a completed remote drop here, once per host. Tries until `signal` aborts while its home is unreachable. */
  fetch(drop: DataDrop, content: Content, signal: AbortSignal): Promise<void>;
  /** For an attempt that has files or folders among its completed inputs, or among its outputs that are not final. */
  filesOf(inputs: readonly Completed[], outputs: readonly DataDrop[], attempt: AttemptRef): AttemptFiles;
  /** `content` is undefined for an input that did not complete. A remote one has been fetched. */
  input(drop: DataDrop, content: Content | undefined, ports: Ports, attempt: AttemptRef): Input & Held;
  /** Starts at the first byte, however late it is opened, and wherever the drop's home is. */
  streamingInput(drop: DataDrop, ports: Ports, attempt: AttemptRef): HeldStream;
  /** With `discard`, the drop is final already: the app runs again for another output, and this one stays as it is. */
  output(drop: DataDrop, ports: Ports, attempt: AttemptRef, discard: boolean): PendingOutput;

  /**
   * Completes a drop of this host: joins its producers' contributions in link order, or takes what a drop without
   * producers was given or points to. Throws, with a message for the user, if there is nothing to be had.
   */
  seal(drop: DataDrop): Promise<Content>;
  /** The drop will not complete. Frees what it holds and fails its streaming readers. */
  abandon(drop: DataDrop): Promise<void>;
  /** This streaming consumer has ended or will never start, so nothing is kept back for it. */
  dismiss(drop: DataDrop, consumer: DropIndex): void;
  /** No consumer needs this host's copy any more. Memory may be taken back when it is short. */
  usedUp(drop: DropIndex): void;
  /** Deletes the drop's data once nobody reads it. A user's input is left alone. */
  expire(drop: DataDrop, content: Content): Promise<void>;

  /** Whether this host can serve a memory or external drop with this very content, also after a restart. If so, it will. */
  verify(drop: DataDrop, content: Content): Promise<boolean>;
  checkPath(recorded: RecordedPath, asStandIn: boolean, signal: AbortSignal): Promise<PathFinding>;
  /** Puts a path back as it was before its drop was written. Gives a notice if something had to be moved aside. */
  restorePath(recorded: RecordedPath): Promise<string | undefined>;
  /** Makes this host the home of a file or folder. The drop's `home` is the agent that has it. */
  adoptPath(drop: DataDrop, move: PathMove, signal: AbortSignal, openCopy?: () => Promise<Incoming>): Promise<Content>;
  /** At the beginning of an epoch, takes from the record what lay at each path before this host began to write it. */
  resumeWrites(starts: ReadonlyMap<DropIndex, WriteStart>): void;
  /** Makes the drop's seal fail soon, if it is summing a file. */
  stopSealing(drop: DropIndex): void;
  /** The size of the files that are being summed, and how much of that has been read. */
  readonly progress: { readonly bytesToSum: number; readonly bytesSummed: number };
  /** Forgets the drop's content, copies, contributions and streams, since it will be made again. */
  reset(drop: DropIndex): Promise<void>;
  /**
   * Refuses output of earlier epochs from now on. An agent that was given up may still be running an app that has since
   * been placed elsewhere, and its late output must not replace that of the new attempt.
   */
  fence(epoch: number): void;

  /** Saves the memory drops that are worth keeping to disk, and frees all memory and shared memory. */
  release(isFinished?: boolean): Promise<void>;
}

export interface DropBytes {
  /** A directory comes as a tar archive. */
  readonly isDirectory: boolean;
  /** The permissions of a file. */
  readonly mode?: number;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** All data on one host. */
export interface DataPlane {
  /** With `keepData`, nothing is evicted, and `release` saves everything. */
  open(session: string, options: { keepData: boolean; journal: SessionJournal }): SessionData;
  inspect(request: InspectPathsRequest): Promise<PathFacts[]>;
  /** A completed drop of an open or released session. NOT_FOUND, with the reason, if its data is gone. */
  read(session: string, drop: DropIndex, signal: AbortSignal): Promise<DropBytes>;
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
  find(session: string, drop: DropIndex | string): Promise<{ drop: DataDrop; content?: Content } | undefined>;
  /** This host's completed drops, of one session or of all that it holds a share of. */
  list(session?: string): AsyncIterable<{ session: string; drop: DataDrop; content: Content }>;
  /** Fills a held drop without producers, which then completes. */
  write(session: string, drop: DropIndex, chunks: AsyncIterable<Uint8Array>): Promise<void>;
}

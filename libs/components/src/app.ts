import type { CodePart } from "@freshet/api/reuse";
import type { Usage } from "@freshet/api/session";
import type { Params } from "@freshet/graph/graph";

export interface App<Values = Record<string, unknown>> {
  /** Work for deployment time, such as pulling an image. Called once per logical node; a failure fails the session. */
  prepare?(values: Values, signal: AbortSignal): Promise<void>;
  /** One attempt. It fails by throwing, with a message for the user, and must stop soon after `signal` aborts. */
  run(context: AppContext<Values>): void | Promise<void>;
  /** What its result depends on outside the graph. It is asked before each attempt, and before a reuse. */
  code?(context: CodeContext<Values>): Code | undefined | Promise<Code>;
  /** How many attempts of this node it would like at once, to run in turn on one core. Each then has a `seat`. */
  batchSize?(values: Values): number;
}

/** Attempts that were started together, in the room of one. */
export interface Batch {
  readonly size: number;
}

export interface BatchSeat {
  readonly batch: Batch;
  /** For an attempt that is not to wait for its turn any longer. Resolves once it has a core of its own. */
  leave(signal: AbortSignal): Promise<void>;
}

export interface AppContext<Values = Record<string, unknown>> {
  readonly session: string;
  /** The session's folder on this host. It exists. Commands run in it, and relative paths start from it. */
  readonly sessionDir: string;
  readonly oid: string;
  readonly name: string;
  readonly iid: string;
  /** The class as the graph names it. */
  readonly dropclass: string;
  /** Counts from 1, and never repeats for an app. */
  readonly attempt: number;
  /** The declared parameters, checked. Every instance of a logical node gets the same object. */
  readonly values: Values;
  /** Everything that the graph says about the node. Every instance gets the same object. */
  readonly params: Params;
  /** In link order. One that is not `completed` was skipped, failed within the threshold, or was not waited for. */
  readonly inputs: readonly Input[];
  /** The DropState of each of `inputs`. */
  inputStates?(): number[];
  readonly streamingInputs: readonly StreamingInput[];
  readonly outputs: readonly Output[];
  /** The GPUs that are this attempt's, by their ids. Left out if no app of the session asks for one. */
  readonly gpus?: readonly string[];
  readonly seat?: BatchSeat;
  /** Aborts on cancellation and time-out. It is made on first use, so an app that never waits is faster without it. */
  readonly signal: AbortSignal;
  /** Where this attempt's standard output and error are kept. Their folder exists; the files may not. */
  logFiles(): { stdout: string; stderr: string };
  /** Adds to the attempt's provenance. */
  record(facts: AttemptFacts): void;
}

export interface AttemptFacts {
  /** How long it has run, if it spent the time before that waiting for its turn in a batch. */
  seconds?: number;
  command?: string;
  exitCode?: number;
  /** Adds to what was recorded before, since an attempt may run several processes in turn. */
  usage?: Usage;
  /** The system killed it for lack of memory. */
  outOfMemory?: boolean;
  /** The user is told once for each logical node and host, and again if the attempt fails. */
  warning?: string;
  /** Code that it has turned out to depend on. Each part has a path, or a `$` and the name of a variable. */
  code?: CodePart[];
  /** Why no later session may take its result. */
  doubt?: string;
}

/** A data drop as one of its apps sees it. */
export interface LinkedDrop {
  readonly oid: string;
  readonly name: string;
  readonly dropclass: string;
  readonly params: Params;
  /** What the link's port is called on the app, and on the data drop. Either may be empty. */
  readonly port: string;
  readonly dropPort: string;
  readonly storage: "file" | "directory" | "memory" | "null" | "external";
  /** For files and directories: where it is on this host. */
  readonly path: string | undefined;
  readonly dataUrl: string;
}

export interface Input extends LinkedDrop {
  readonly completed: boolean;
  readonly size: number;
  /** All of it. The bytes may be shared: do not change them. */
  read(): Promise<Uint8Array>;
  stream(): AsyncIterable<Uint8Array>;
  /** A path from which another process can read it during this attempt. Memory is offered in shared memory. */
  asFile(): Promise<string>;
}

export interface StreamingInput extends LinkedDrop {
  /** The chunks as they are written. The producer waits for a slow reader. Throws if the producer fails. */
  stream(): AsyncIterable<Uint8Array>;
}

/** Nothing written here counts unless the attempt succeeds. For a file, the folder of `path` exists. */
export interface Output extends LinkedDrop {
  /** Whether an app reads it as it is written. Undefined where this host cannot tell. */
  readonly isStreamed?: boolean;
  /** Appends. Await each call, and do not change the bytes afterwards: memory keeps them without a copy. */
  write(bytes: Uint8Array): Promise<void>;
  /** A path for another process to write instead. What is there when the attempt succeeds is the drop's content. */
  asFile(): Promise<string>;
  /** Skips this output, as a branch does with the side that it did not choose. */
  skip(): void;
}

export type NamedDrop = Pick<LinkedDrop, "oid" | "name" | "params" | "port" | "storage" | "path">;

/** An app that is about to run or to be reused. Nothing has been opened or fetched for it. */
export interface CodeContext<Values = Record<string, unknown>>
  extends Pick<AppContext<Values>, "session" | "sessionDir" | "oid" | "name" | "iid" | "values" | "params" | "signal"> {
  readonly inputs: readonly NamedDrop[];
  readonly outputs: readonly NamedDrop[];
  /** Where programs were found for other apps that became ready at the same moment. */
  readonly programs?: Map<string, string | undefined>;
}

/** What an app's result depends on, beyond its parameters, its ports and the content of its inputs. */
export interface Code {
  readonly parts: CodePart[];
  /** Asked once the app has run: why no later session may take its result, if so. */
  doubt?(): string | undefined;
  /** Asked once the app has run: the parts that could not be told before. Each has its `path`. */
  found?(): Promise<CodePart[]>;
}

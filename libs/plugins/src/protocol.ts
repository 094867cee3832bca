import type { Usage } from "@freshet/api/session";
import type { AppContext, Input, LinkedDrop } from "@freshet/components/app";
import type { DropEvent } from "@freshet/components/drop-event";
import type { StoredDrop } from "@freshet/components/store";

/** The part of an app's context that is plain data. */
export interface PlainContext extends Pick<AppContext, keyof StoredDrop | "iid" | "dropclass" | "attempt"> {
  inputs: (LinkedDrop & Pick<Input, "completed" | "size">)[];
  streamingInputs: LinkedDrop[];
  outputs: LinkedDrop[];
}

/** One piece of work for a thread. `file` is the plug-in's absolute path. */
export type Task = { file: string } & (
  | { kind: "describe" }
  | { kind: "listen"; events: DropEvent[] }
  | { kind: "run"; dropclass: string; context: PlainContext }
  | { kind: "size" | "read" | "write" | "delete"; dropclass: string; drop: StoredDrop; source?: string }
);

/** What a task may ask of the agent. Drops are named by their place in the context's lists. */
export interface AgentCalls {
  read(input: number): Promise<Uint8Array>;
  inputFile(input: number): Promise<string>;
  open(list: "inputs" | "streamingInputs", index: number): Promise<number>;
  /** Undefined at the end of the stream. */
  next(stream: number): Promise<Uint8Array | undefined>;
  /** Also how a store hands over what it reads. */
  write(output: number, bytes: Uint8Array): Promise<void>;
  outputFile(output: number): Promise<string>;
  skip(output: number): Promise<void>;
}

export type Outcome = { value: unknown } | { error: string };

export type ToThread =
  { type: "task"; task: Task } | { type: "abort" } | { type: "answer"; call: number; outcome: Outcome };

export type ToAgent =
  | { type: "call"; call: number; name: keyof AgentCalls; args: unknown[] }
  | { type: "done"; outcome: Outcome; usage?: Usage };

/** Posting a view copies the whole buffer behind it, so bytes are cut out first and then moved. */
export function detachable(value: unknown, transfers: ArrayBuffer[]): unknown {
  if (!(value instanceof Uint8Array)) return value;
  const copy = new Uint8Array(value);
  transfers.push(copy.buffer);
  return copy;
}

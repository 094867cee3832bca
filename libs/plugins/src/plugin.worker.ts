import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { type MessagePort, parentPort } from "node:worker_threads";
import type { DropEvent } from "@freshet/components/drop-event";
import { messageOf } from "@freshet/input/problems";
import type { Plugin } from "./declaration.ts";
import { detachable, type Outcome, type Task, type ToAgent, type ToThread } from "./protocol.ts";
import { type CallAgent, contentBytes, threadContext } from "./thread-context.ts";
import { ThreadMeter } from "./thread-meter.ts";

const OWN_FOLDER = new URL(".", import.meta.url).href;

const agent = parentPort as MessagePort;
const awaited = new Map<number, (outcome: Outcome) => void>();
let calls = 0;
let cancellation = new AbortController();
let meter: ThreadMeter | undefined;

agent.on("message", (message: ToThread) => {
  if (message.type === "task") void serve(message.task);
  else if (message.type === "abort") cancellation.abort();
  else {
    awaited.get(message.call)?.(message.outcome);
    awaited.delete(message.call);
  }
});

async function ask(name: string, args: unknown[], transfers: ArrayBuffer[]): Promise<unknown> {
  const call = calls++;
  meter?.count("written", args[1]);
  agent.postMessage({ type: "call", call, name, args } as ToAgent, transfers);
  const outcome = await new Promise<Outcome>((resolve) => awaited.set(call, resolve));
  if ("error" in outcome) throw new Error(outcome.error);
  meter?.count("read", outcome.value);
  return outcome.value;
}

async function serve(task: Task): Promise<void> {
  cancellation = new AbortController();
  meter = task.kind === "run" ? new ThreadMeter() : undefined;
  let over = false;
  // Writes and skips are queued, so that one which the plug-in forgot to await still happens, and in order.
  let changes: Promise<unknown> = Promise.resolve();
  const call = ((name: string, ...given: unknown[]) => {
    if (over) return Promise.reject(new Error("a drop was used after its app had returned"));
    const transfers: ArrayBuffer[] = [];
    const args = given.map((arg) => detachable(arg, transfers));
    if (name !== "write" && name !== "skip") return ask(name, args, transfers);
    changes = changes.then(() => ask(name, args, transfers));
    return changes;
  }) as CallAgent;

  let outcome: Outcome;
  try {
    outcome = { value: await perform(task, call, cancellation.signal) };
    await changes;
  } catch (error) {
    if (task.kind !== "describe" && !cancellation.signal.aborted) console.error(usersPartOf(error));
    outcome = { error: messageOf(error) };
  }
  over = true;
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((flushed) => stream.write("", flushed));
  }
  agent.postMessage({ type: "done", outcome, usage: meter?.stop() } satisfies ToAgent);
}

async function perform(task: Task, call: CallAgent, signal: AbortSignal): Promise<unknown> {
  const plugin: Partial<Plugin> = (await import(pathToFileURL(task.file).href)).default;
  if (task.kind === "describe") return (await import("./declaration.ts")).declarationsOf(plugin);
  if (task.kind === "listen") return tell(plugin.listeners ?? [], task.events);
  if (task.kind === "run") {
    await declared(plugin.apps, task).run(threadContext(task.context, call, signal));
    return undefined;
  }
  const store = declared(plugin.stores, task);
  const drop = { ...task.drop, signal };
  if (task.kind === "size") return checkedSize(await store.size(drop));
  if (task.kind === "write") await store.write(drop, task.source);
  else if (task.kind === "delete") await store.delete?.(drop);
  else for await (const chunk of chunksOf(await store.read(drop))) await call("write", 0, contentBytes(chunk));
  return undefined;
}

/** One listener's failure keeps nothing from the others, or from its own later calls. */
async function tell(listeners: Plugin["listeners"], events: readonly DropEvent[]): Promise<void> {
  const report = (error: unknown): void => console.error(usersPartOf(error));
  for (const event of events) {
    for (const listener of listeners) {
      await (async () => listener.onEvent?.(event))().catch(report);
      if (event.status === "ERROR") await (async () => listener.onError?.(event))().catch(report);
    }
  }
}

function declared<T extends { dropclass: string }>(
  list: T[] | undefined,
  task: { file: string; dropclass: string },
): T {
  const component = list?.find(({ dropclass }) => dropclass === task.dropclass);
  if (!component) throw new Error(`${task.file} has changed and no longer declares ${task.dropclass}`);
  return component;
}

function checkedSize(size: unknown): number | undefined {
  if (size === undefined || (typeof size === "number" && Number.isSafeInteger(size) && size >= 0)) return size;
  throw new TypeError(`size() must give a number of bytes or undefined, not ${String(size)}`);
}

function chunksOf(content: unknown): AsyncIterable<unknown> | unknown[] {
  return Symbol.asyncIterator in Object(content) ? (content as AsyncIterable<unknown>) : [content];
}

/** The error as Node prints it, without the frames of Freshet's bundle and of Node itself. */
function usersPartOf(error: unknown): string {
  const ours = (line: string): boolean => line.includes(OWN_FOLDER) || /\bnode:\w/.test(line);
  const lines = format(error).split("\n");
  return lines.filter((line) => !(/^\s+at /.test(line) && !line.endsWith("{") && ours(line))).join("\n");
}

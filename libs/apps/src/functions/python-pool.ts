import { appendFileSync } from "node:fs";
import type { AppContext } from "@freshet/components/app";
import type { Host, Resource } from "@freshet/components/host";
import type { Params } from "@freshet/graph/graph";
import { Launcher } from "@freshet/processes/launcher";
import { copyDrop } from "../simple/copy.ts";
import { linkAnswers } from "./link-answers.ts";
import { PythonWorker, type Reply, type TaskLink } from "./python-worker.ts";

/** A smaller input in memory travels with its task. The worker maps a larger one from shared memory. */
const INLINE_INPUT_BYTES = 64 * 2 ** 10;
const INLINE_TASK_BYTES = 16 * 2 ** 20;
const IDLE_MS = 60_000;
const TICK_MS = 500;
const IMPORT_TIMEOUT_MS = 120_000;
const NO_SESSION = "";

export type Task = { task: "function" | "branch" | "class" | "array" } & Record<string, unknown>;

/** An agent's warm Python processes. It never makes a task wait: the agent's cores limit how many run. */
export class PythonPool implements Resource {
  private readonly busy = new Set<PythonWorker>();
  private idle: { worker: PythonWorker; since: number }[] = [];
  private readonly nodeIds = new WeakMap<Params, number>();
  private nodeCount = 0;
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();

  constructor(private readonly host: Host) {
    // The host closes its resources in reverse order, and the launcher must outlast the workers.
    host.shared(Launcher);
  }

  /** For a deployment: starts a worker ahead of need, and drops those that may hold a module since edited. */
  refresh(): void {
    this.retire(({ worker }) => worker.session !== undefined);
    if (this.idle.length === 0) this.idle.push({ worker: new PythonWorker(this.host), since: performance.now() });
  }

  /** Runs one attempt of an app, outputs included. */
  async run(context: AppContext, task: Task, answer = linkAnswers(context)): Promise<void> {
    const blobs: Uint8Array[] = [];
    const inputs: object[] = [];
    let room = INLINE_TASK_BYTES;
    for (const input of context.inputs) {
      const inline = input.completed && input.storage === "memory" && input.size <= Math.min(room, INLINE_INPUT_BYTES);
      const bytes = inline ? await input.read() : undefined;
      if (bytes) blobs.push(bytes);
      room -= bytes?.length ?? 0;
      inputs.push([input.oid, input.port, input.storage, input.completed, bytes?.length ?? -1]);
    }
    const { signal, oid, iid, session, sessionDir, params } = context;
    signal.throwIfAborted();
    const worker = this.take(session, context.gpus);
    const node = this.nodeId(params);
    const message = {
      node,
      oid,
      iid,
      inputs,
      outputs: context.outputs.map((output) => [output.oid, output.port, output.storage]),
      session: worker.session === undefined ? { id: session, folder: sessionDir } : undefined,
      definition: worker.nodes.has(node) ? undefined : params,
      ...task,
    };
    worker.session = session;
    worker.nodes.add(node);
    await deliver(await this.perform(worker, message, blobs, linkTo(context, answer), signal), context);
  }

  /** What kind of component a class is. Neither is set if its package is not there. */
  async kindOf(dropclass: string): Promise<{ kind?: string; error?: string }> {
    const { value, error } = await this.inspect({ task: "inspect", dropclass });
    return { kind: typeof value === "string" ? value : undefined, error };
  }

  /** Which of the offered names a function or class takes. Undefined if it cannot be loaded; its attempt will say why. */
  async namesTaken(task: object): Promise<{ named: string[]; openEnded: boolean } | undefined> {
    const message = await this.inspect(task);
    return message.error === undefined ? (message.value as { named: string[]; openEnded: boolean }) : undefined;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    const workers = [...this.busy, ...this.idle.map(({ worker }) => worker)];
    for (const worker of workers) worker.stop();
    await Promise.all(workers.map(({ ended }) => ended));
  }

  /** Has a worker look at a user's code, outside any session. */
  private async inspect(task: object): Promise<Reply["message"]> {
    const worker = this.take(NO_SESSION);
    worker.session = NO_SESSION;
    const link: TaskLink = { answer: async () => undefined, print() {} };
    const { message } = await this.perform(worker, task, [], link, AbortSignal.timeout(IMPORT_TIMEOUT_MS));
    // The user will mend the module, and this worker would remember it as it was.
    if (message.error !== undefined) worker.stop();
    return message;
  }

  private async perform(
    worker: PythonWorker,
    message: object,
    blobs: Uint8Array[],
    link: TaskLink,
    signal: AbortSignal,
  ): Promise<Reply> {
    this.busy.add(worker);
    signal.addEventListener("abort", worker.stop);
    const reply = await worker.perform(message, blobs, link);
    signal.removeEventListener("abort", worker.stop);
    if (worker.gpus?.length) {
      // A process keeps its memory on a GPU until it ends, and the next app may need all of that.
      worker.stop();
      await worker.ended;
    }
    this.busy.delete(worker);
    if (worker.alive) this.idle.push({ worker, since: performance.now() });
    return reply;
  }

  private take(session: string, gpus?: readonly string[]): PythonWorker {
    const devices = gpus?.join();
    for (const wanted of [session, undefined]) {
      const index = this.idle.findLastIndex(
        ({ worker }) => worker.alive && worker.session === wanted && worker.gpus?.join() === devices,
      );
      if (index >= 0) return this.idle.splice(index, 1)[0].worker;
    }
    if (this.idle.length >= this.host.settings.cores) this.idle.shift()?.worker.stop();
    return new PythonWorker(this.host, gpus);
  }

  private nodeId(params: Params): number {
    if (!this.nodeIds.has(params)) this.nodeIds.set(params, this.nodeCount++);
    return this.nodeIds.get(params) as number;
  }

  private tick(): void {
    for (const worker of this.busy) worker.flushLogs();
    // One that has only inspected code goes soon, so that the next graph is judged by the modules as they are then.
    this.retire(({ worker, since }) => performance.now() - since > (worker.session === NO_SESSION ? TICK_MS : IDLE_MS));
  }

  private retire(isStale: (entry: PythonPool["idle"][number]) => boolean): void {
    for (const entry of this.idle) if (isStale(entry)) entry.worker.stop();
    this.idle = this.idle.filter(({ worker }) => worker.alive);
  }
}

function linkTo(context: AppContext, answer: TaskLink["answer"]): TaskLink {
  return {
    print: (stream, bytes) => appendFileSync(context.logFiles()[stream], bytes),
    answer,
  };
}

async function deliver({ message, blob }: Reply, context: AppContext): Promise<void> {
  context.record({ usage: message.usage, outOfMemory: message.outOfMemory });
  context.signal.throwIfAborted();
  if (message.error !== undefined) throw new Error(message.error);
  let at = 0;
  for (const [index, length] of message.writes ?? []) {
    // A copy, or a small drop would keep the whole of the socket's buffer alive.
    await context.outputs[index].write(Buffer.from(blob.subarray(at, at + length)));
    at += length;
  }
  for (const index of message.skips ?? []) context.outputs[index].skip();
  if (message.copy) {
    const [input, outputs] = message.copy;
    await copyDrop(
      context.inputs[input],
      outputs.map((index) => context.outputs[index]),
      context,
    );
  }
}

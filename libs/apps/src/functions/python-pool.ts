import { appendFileSync } from "node:fs";
import type { AppContext, BatchSeat } from "@freshet/components/app";
import type { Host, Resource } from "@freshet/components/host";
import type { Params } from "@freshet/graph/graph";
import { Launcher } from "@freshet/processes/launcher";
import { copyDrop } from "../simple/copy.ts";
import { Gatherer, Pace } from "./batching.ts";
import { linkAnswers } from "./link-answers.ts";
import { usedCodeFacts } from "./python-code.ts";
import { type Call, PythonWorker, type Reply, type TaskLink } from "./python-worker.ts";

/** A smaller input in memory travels with its task. The worker maps a larger one from shared memory. */
const INLINE_INPUT_BYTES = 64 * 2 ** 10;
const INLINE_TASK_BYTES = 16 * 2 ** 20;
const IDLE_MS = 60_000;
const TICK_MS = 500;
const IMPORT_TIMEOUT_MS = 120_000;
/** After so long, the calls of a batch that have not begun go to other cores. */
const BATCH_PATIENCE_MS = 50;
const NO_SESSION = "";

export type Task = { task: "function" | "branch" | "class" | "array" } & Record<string, unknown>;

/** An attempt that is ready to be handed to a worker. */
interface Prepared extends Omit<Call, "settle"> {
  readonly context: AppContext;
}

interface Seated extends Prepared {
  resolve(reply: Reply | undefined): void;
  reject(error: unknown): void;
}

/** An agent's warm Python processes. It never makes a task wait: the agent's cores limit how many run. */
export class PythonPool implements Resource {
  private readonly busy = new Set<PythonWorker>();
  private idle: { worker: PythonWorker; since: number }[] = [];
  private readonly nodeIds = new WeakMap<Params, number>();
  private nodeCount = 0;
  /** By function, since a physical graph may have a node for each call. */
  private readonly paces = new Map<string, Pace>();
  private paceOfNode = new WeakMap<AppContext["values"], Pace>();
  private readonly gatherer = new Gatherer<Seated>((calls) => {
    try {
      this.performBatch(calls);
    } catch (error) {
      for (const call of calls) call.reject(error);
    }
  });
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();

  constructor(private readonly host: Host) {
    // The host closes its resources in reverse order, and the launcher must outlast the workers.
    host.shared(Launcher);
  }

  /** For a deployment: starts a worker ahead of need, and drops those that may hold a module since edited. */
  refresh(): void {
    this.paces.clear();
    this.paceOfNode = new WeakMap();
    this.retire(({ worker }) => worker.session !== undefined);
    if (this.idle.length === 0) this.idle.push({ worker: new PythonWorker(this.host), since: performance.now() });
  }

  /** How the calls of a node's function have gone so far. */
  paceOf(values: AppContext["values"]): Pace {
    let pace = this.paceOfNode.get(values);
    if (!pace) {
      const key = `${values.func_name}\n${values.func_code}`;
      pace = this.paces.get(key) ?? new Pace();
      this.paces.set(key, pace);
      this.paceOfNode.set(values, pace);
    }
    return pace;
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
    const { oid, iid, seat } = context;
    const outputs = context.outputs.map((output) => [output.oid, output.port, output.storage]);
    const call = { context, task: { oid, iid, inputs, outputs, ...task }, blobs, link: linkTo(context, answer) };
    const batched = seat && (await this.performSeated(call, seat));
    const reply = batched ?? (await this.performAlone(call));
    const { usage, outOfMemory, micros } = reply.message;
    const seconds = micros === undefined ? undefined : micros / 1e6;
    context.record({ usage, outOfMemory, seconds: seat && seconds });
    this.paceOf(context.values).note(seconds ?? Number.POSITIVE_INFINITY);
    if (!batched) context.signal.throwIfAborted();
    if (reply.message.used) context.record(await usedCodeFacts(context, reply.message.used, this.host));
    await deliver(reply, context);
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
    blobs: readonly Uint8Array[],
    link: TaskLink,
    signal: AbortSignal,
  ): Promise<Reply> {
    this.busy.add(worker);
    signal.addEventListener("abort", worker.stop);
    const reply = await new Promise<Reply>((resolve) =>
      worker.perform([{ task: message, blobs, link, settle: (answer) => resolve(answer as Reply) }]),
    );
    signal.removeEventListener("abort", worker.stop);
    if (worker.gpus?.length) {
      // A process keeps its memory on a GPU until it ends, and the next app may need all of that.
      worker.stop();
      await worker.ended;
    }
    this.release(worker);
    return reply;
  }

  private performAlone(call: Prepared): Promise<Reply> {
    const { signal, session, gpus } = call.context;
    signal.throwIfAborted();
    const worker = this.take(session, gpus);
    return this.perform(worker, this.taskFor(worker, call), call.blobs, call.link, signal);
  }

  /** Gives no reply if the call has to be made alone, after it has been given a core of its own. */
  private async performSeated(call: Prepared, seat: BatchSeat): Promise<Reply | undefined> {
    const reply = await new Promise<Reply | undefined>((resolve, reject) => {
      if (!this.gatherer.add(seat.batch, { ...call, resolve, reject })) resolve(undefined);
    });
    if (!reply) await seat.leave(call.context.signal);
    return reply;
  }

  /** An attempt's signal is costly to make, so cancellation is only looked at once the batch has outrun its time. */
  private performBatch(seated: Seated[]): void {
    const { session, gpus } = seated[0].context;
    const worker = this.take(session, gpus);
    let watched: AbortSignal | undefined;
    const calls: Call[] = seated.map((call) => ({
      task: this.taskFor(worker, call),
      blobs: call.blobs,
      link: call.link,
      settle: (reply) => {
        call.resolve(reply);
        if (worker.isBusy) return;
        clearTimeout(patience);
        watched?.removeEventListener("abort", worker.stop);
        this.release(worker);
      },
    }));
    try {
      worker.perform(calls);
    } catch (error) {
      // It is taken to know what it was never sent.
      worker.stop();
      throw error;
    }
    this.busy.add(worker);
    const patience = setTimeout(() => {
      watched = seated[calls.indexOf(worker.recall() as Call)].context.signal;
      watched.addEventListener("abort", worker.stop);
      if (watched.aborted) worker.stop();
    }, BATCH_PATIENCE_MS);
  }

  /** Adds what this worker has not been told yet. */
  private taskFor(worker: PythonWorker, { task, context }: Prepared): object {
    const { session, sessionDir, params } = context;
    const node = this.nodeId(params);
    const message = {
      node,
      session: worker.session === undefined ? { id: session, folder: sessionDir } : undefined,
      definition: worker.nodes.has(node) ? undefined : params,
      ...task,
    };
    worker.session = session;
    worker.nodes.add(node);
    return message;
  }

  private release(worker: PythonWorker): void {
    this.busy.delete(worker);
    if (worker.alive) this.idle.push({ worker, since: performance.now() });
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

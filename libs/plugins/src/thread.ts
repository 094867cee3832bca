import { Worker } from "node:worker_threads";
import type { Usage } from "@freshet/api/session";
import type { Resource } from "@freshet/components/host";
import { messageOf } from "@freshet/input/problems";
import { workerPath } from "@freshet/installation/paths";
import { environmentForUsers } from "@freshet/rpc/secrets";
import { type AgentCalls, detachable, type Outcome, type Task, type ToAgent, type ToThread } from "./protocol.ts";

/** How long a cancelled task has to tidy up before its thread is ended. */
const GRACE_MS = 500;
const IDLE_MS = 30_000;

/** The agent's side of a task. */
export interface TaskLink {
  signal: AbortSignal;
  calls?: Partial<AgentCalls>;
  print(stream: "stdout" | "stderr", text: Buffer): void;
  used?(usage: Usage): void;
}

/** A worker thread that does one task at a time. */
export class PluginThread {
  alive = true;
  private readonly worker = new Worker(workerPath("plugin"), {
    env: environmentForUsers(),
    stdout: true,
    stderr: true,
  });
  private current: { link: TaskLink; settle(outcome: Outcome): void } | undefined;

  constructor() {
    for (const stream of ["stdout", "stderr"] as const) {
      this.worker[stream].on("data", (text: Buffer) => this.current?.link.print(stream, text));
    }
    this.worker.on("message", (message: ToAgent) => {
      if (message.type === "done" && message.usage) this.current?.link.used?.(message.usage);
      if (message.type === "done") this.current?.settle(message.outcome);
      else void this.answer(message);
    });
    this.worker.on("error", (error) => this.died(`uncaught error in its JavaScript: ${messageOf(error)}`));
    this.worker.on("exit", (code) => this.died(`its JavaScript ended the thread with exit code ${code}`));
  }

  async perform(task: Task, link: TaskLink): Promise<unknown> {
    link.signal.throwIfAborted();
    let grace: NodeJS.Timeout | undefined;
    const abort = (): void => {
      this.post({ type: "abort" });
      grace = setTimeout(() => this.end(), GRACE_MS);
    };
    link.signal.addEventListener("abort", abort);
    try {
      const outcome = await new Promise<Outcome>((settle) => {
        this.current = { link, settle };
        this.post({ type: "task", task });
      });
      link.signal.throwIfAborted();
      if ("error" in outcome) throw new Error(outcome.error);
      return outcome.value;
    } finally {
      this.current = undefined;
      clearTimeout(grace);
      link.signal.removeEventListener("abort", abort);
    }
  }

  /** Does not wait: a thread that is blocked in a system call only ends when that returns. */
  end(): void {
    void this.worker.terminate();
    this.died("its thread was stopped");
  }

  private died(error: string): void {
    this.alive = false;
    this.current?.settle({ error });
  }

  private post(message: ToThread, transfers: ArrayBuffer[] = []): void {
    this.worker.postMessage(message, transfers);
  }

  private async answer({ call, name, args }: Extract<ToAgent, { type: "call" }>): Promise<void> {
    const serve = this.current?.link.calls?.[name] as ((...args: unknown[]) => Promise<unknown>) | undefined;
    const transfers: ArrayBuffer[] = [];
    try {
      if (!serve) throw new Error("the attempt is over");
      this.post({ type: "answer", call, outcome: { value: detachable(await serve(...args), transfers) } }, transfers);
    } catch (error) {
      this.post({ type: "answer", call, outcome: { error: messageOf(error) } });
    }
  }
}

/** An agent's warm threads. It never makes a task wait: the agent's cores limit how many run. */
export class PluginThreads implements Resource {
  private readonly all = new Set<PluginThread>();
  private readonly idle: { thread: PluginThread; expiry: NodeJS.Timeout }[] = [];
  /** No thread that takes a task has loaded a module before this time. */
  refreshedAt = Date.now();

  /** For a deployment: no task goes to a thread that may hold a module since edited. */
  refresh(): void {
    this.refreshedAt = Date.now();
    for (const { thread, expiry } of this.idle.splice(0)) {
      clearTimeout(expiry);
      this.retire(thread);
    }
  }

  async perform(task: Task, link: TaskLink): Promise<unknown> {
    const [thread, { refreshedAt }] = [this.take(), this];
    try {
      const value = await thread.perform(task, link);
      if (refreshedAt !== this.refreshedAt) this.retire(thread);
      else this.idle.push({ thread, expiry: setTimeout(() => this.retire(thread), IDLE_MS).unref() });
      return value;
    } catch (error) {
      // Whatever the failed task left running must not disturb the next one.
      this.retire(thread);
      throw error;
    }
  }

  close(): void {
    for (const thread of this.all) this.retire(thread);
  }

  private take(): PluginThread {
    for (let entry = this.idle.pop(); entry; entry = this.idle.pop()) {
      clearTimeout(entry.expiry);
      if (entry.thread.alive) return entry.thread;
      this.all.delete(entry.thread);
    }
    const thread = new PluginThread();
    this.all.add(thread);
    return thread;
  }

  private retire(thread: PluginThread): void {
    this.all.delete(thread);
    thread.end();
  }
}

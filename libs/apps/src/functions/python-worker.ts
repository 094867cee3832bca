import { mkdirSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { Usage } from "@freshet/api/session";
import type { Host } from "@freshet/components/host";
import { addUsage } from "@freshet/graph/usage";
import { messageOf } from "@freshet/input/problems";
import { installedPath } from "@freshet/installation/paths";
import type { Child } from "@freshet/processes/child";
import { describeExit } from "@freshet/processes/exit";
import { Launcher } from "@freshet/processes/launcher";
import { gpuEnvironment } from "@freshet/processes/run-command";
import { MemoryWatch } from "@freshet/processes/usage/memory-watch";
import { Baton } from "./baton.ts";
import { FrameReader, sendFrame } from "./frames.ts";
import type { UsedCode } from "./python-code.ts";
import { Spool } from "./spool.ts";

/** How a task ended. assets/python/freshet_worker/task.py writes it. */
export interface Outcome {
  error?: string;
  /** Outputs that come with the frame: each one's index and length. */
  writes?: [number, number][];
  skips?: number[];
  /** An input's index, and those of the outputs to copy it to. */
  copy?: [number, number[]];
  value?: unknown;
  usage?: Usage;
  used?: UsedCode;
  outOfMemory?: boolean;
  /** How long it ran. */
  micros?: number;
  /** If another task of its batch has begun: where its own output ends in each spool. */
  printed?: number[];
}

/** What a task needs from the agent while it runs. */
export interface Question {
  ask: string;
  index: number;
  oid?: string;
}

export interface TaskLink {
  /** Bytes go back as they are, and anything else as JSON. */
  answer(question: Question, blob: Buffer): Promise<unknown>;
  print(stream: "stdout" | "stderr", bytes: Buffer): void;
}

export interface Reply {
  message: Outcome;
  blob: Buffer;
}

/** A task for a worker. */
export interface Call {
  readonly task: object;
  readonly blobs: readonly Uint8Array[];
  readonly link: TaskLink;
  /** Gets no reply if the task was recalled before it began. A worker that dies gives an outcome with an error. */
  settle(reply?: Reply): void;
}

const STREAMS = ["stdout", "stderr"] as const;
const LIVE_LOG_BYTES = 16 * 2 ** 20;

/** A Python process that does one task at a time. */
export class PythonWorker {
  alive = true;
  /** The session whose code it has run. It serves no other, since modules keep state. */
  session: string | undefined;
  /** The ids of the nodes whose definitions it holds. */
  readonly nodes = new Set<number>();
  readonly ended: Promise<void>;
  private readonly child: Child;
  private readonly spools: Spool[];
  /** Those that have not been settled, in order. */
  private calls: Call[] = [];
  /** How many calls were handed over together, or 0 once none of them can be recalled. */
  private recallable = 0;
  private baton?: Baton;
  private memory?: MemoryWatch;

  /** CUDA reads its variable once in a process, so a worker keeps the `gpus` that it was started with. */
  constructor(
    private readonly host: Host,
    readonly gpus?: readonly string[],
  ) {
    const { python, workDir } = host.settings;
    mkdirSync(workDir, { recursive: true });
    this.spools = STREAMS.map(() => new Spool(workDir));
    const [stdout, stderr] = this.spools.map(({ file }) => ({ file, append: true }));
    const argv = [python, "-u", installedPath("libs/apps/assets/python/worker.py")];
    const env = gpuEnvironment({ gpus });
    try {
      this.child = host.shared(Launcher).start({ argv, cwd: process.cwd(), env, stdout, stderr, channels: 1 });
    } catch (error) {
      for (const spool of this.spools) spool.close();
      throw error;
    } finally {
      for (const spool of this.spools) spool.unlink();
    }
    const reader = new FrameReader<Outcome | Question>();
    this.child.channels[0].on("data", (chunk: Buffer) => this.receive(reader, chunk));
    this.ended = this.child.ended.then(async (exit) => {
      this.alive = false;
      this.recall();
      // Answers that it gave before it died may be unread. Two turns of the event loop include a whole round of reading.
      for (let turn = 0; turn < 2 && this.calls.length > 1; turn++) await setImmediate();
      while (this.calls.length > 0) {
        this.settle({
          message: { error: `The Python process ${describeExit(exit)}.`, outOfMemory: exit.outOfMemory },
          blob: Buffer.alloc(0),
        });
      }
      this.baton?.close();
      this.child.channels[0].destroy();
      for (const spool of this.spools) spool.close();
    });
  }

  get isBusy(): boolean {
    return this.calls.length > 0;
  }

  /** Hands an idle worker tasks to do one after another. */
  perform(calls: readonly Call[]): void {
    const frame = calls.length === 1 ? calls[0].task : this.batchOf(calls);
    this.calls = [...calls];
    this.recallable = calls.length > 1 ? calls.length : 0;
    this.memory = new MemoryWatch(this.child.pid);
    const blobs = calls.flatMap((call) => call.blobs);
    sendFrame(this.child.channels[0], frame, blobs);
  }

  /** Takes back the calls that have not begun, and gives the last one that has, unless it has been settled. */
  recall(): Call | undefined {
    const { recallable, calls, baton } = this;
    this.recallable = 0;
    try {
      if (baton && recallable > 0 && calls.length > 1) this.takeBack(recallable - baton.recall(recallable));
    } catch (error) {
      this.host.settings.log.warn(`Python calls have to wait behind a slow one: ${messageOf(error)}`);
    }
    return calls.at(-1);
  }

  private takeBack(count: number): void {
    for (const call of this.calls.splice(this.calls.length - count)) call.settle();
  }

  /** Moves what the running task has printed to its logs, provided that no later task can be printing. */
  flushLogs(): void {
    if (this.calls.length === 1) this.drainSpools((spool, keep) => spool.drain(keep, LIVE_LOG_BYTES));
  }

  private batchOf(calls: readonly Call[]): object {
    const isNew = !this.baton;
    this.baton ??= new Baton(this.host.settings.workDir);
    this.baton.reset();
    return {
      batch: calls.map(({ task }) => task),
      lengths: calls.map(({ blobs }) => blobs.reduce((sum, blob) => sum + blob.length, 0)),
      baton: isNew ? this.baton.file : undefined,
    };
  }

  private drainSpools(drain: (spool: Spool, keep: (bytes: Buffer) => void, at: number) => void): void {
    const { link } = this.calls[0];
    try {
      for (const [at, stream] of STREAMS.entries()) drain(this.spools[at], (bytes) => link.print(stream, bytes), at);
    } catch (error) {
      this.host.settings.log.warn(`the log of a Python function is incomplete: ${messageOf(error)}`);
    }
  }

  readonly stop = (): void => {
    this.alive = false;
    void this.child.stop();
  };

  private receive(reader: FrameReader<Outcome | Question>, chunk: Buffer): void {
    try {
      for (const { message, blob } of reader.push(chunk)) {
        if ("ask" in message) void this.answer(message, blob);
        else {
          if (!message.printed && this.calls.length > 1) this.takeBack(this.calls.length - 1);
          this.settle({ message, blob });
        }
      }
    } catch (error) {
      this.host.settings.log.warn(`a Python process wrote to the agent's channel: ${messageOf(error)}`);
      this.stop();
    }
  }

  private async answer(question: Question, blob: Buffer): Promise<void> {
    const blobs: Uint8Array[] = [];
    const reply = await this.calls[0]?.link.answer(question, blob).then(
      (value) => {
        if (!(value instanceof Uint8Array)) return { value };
        blobs.push(value);
        return { isBytes: true };
      },
      (error) => ({ error: messageOf(error) }),
    );
    if (this.alive) sendFrame(this.child.channels[0], reply ?? { error: "the app has ended" }, blobs);
  }

  private settle(reply: Reply): void {
    if (!this.isBusy) return;
    const { printed } = reply.message;
    this.drainSpools((spool, keep, at) => spool.drainTo(keep, printed?.[at] ?? Number.POSITIVE_INFINITY));
    const call = this.calls.shift() as Call;
    if (!this.isBusy) for (const spool of this.spools) spool.clear();
    // The worker cannot see what it holds together with its children, and says nothing if it dies.
    const peakMemory = this.memory?.stop();
    if (peakMemory) reply.message.usage = addUsage(reply.message.usage, { peakMemory });
    this.memory = this.isBusy ? new MemoryWatch(this.child.pid) : undefined;
    call.settle(reply);
  }
}

import { mkdirSync } from "node:fs";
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
import { FrameReader, sendFrame } from "./frames.ts";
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
  outOfMemory?: boolean;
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
  private current: { link: TaskLink; memory: MemoryWatch; resolve(reply: Reply): void } | undefined;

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
    this.ended = this.child.ended.then((exit) => {
      this.alive = false;
      const message = { error: `The Python process ${describeExit(exit)}.`, outOfMemory: exit.outOfMemory };
      this.settle({ message, blob: Buffer.alloc(0) });
      this.child.channels[0].destroy();
      for (const spool of this.spools) spool.close();
    });
  }

  /** Never rejects: a worker that dies gives an outcome with an error. */
  perform(task: object, blobs: readonly Uint8Array[], link: TaskLink): Promise<Reply> {
    return new Promise((resolve) => {
      this.current = { link, memory: new MemoryWatch(this.child.pid), resolve };
      sendFrame(this.child.channels[0], task, blobs);
    });
  }

  /** Moves what the current task has printed to its logs. */
  flushLogs(limit = LIVE_LOG_BYTES): void {
    const link = this.current?.link;
    if (!link) return;
    try {
      for (const [at, stream] of STREAMS.entries()) this.spools[at].drain((bytes) => link.print(stream, bytes), limit);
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
        else this.settle({ message, blob });
      }
    } catch (error) {
      this.host.settings.log.warn(`a Python process wrote to the agent's channel: ${messageOf(error)}`);
      this.stop();
    }
  }

  private async answer(question: Question, blob: Buffer): Promise<void> {
    const blobs: Uint8Array[] = [];
    const reply = await this.current?.link.answer(question, blob).then(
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
    if (!this.current) return;
    this.flushLogs(Number.POSITIVE_INFINITY);
    for (const spool of this.spools) spool.clear();
    // The worker cannot see what it holds together with its children, and says nothing if it dies.
    const peakMemory = this.current.memory.stop();
    if (peakMemory) reply.message.usage = addUsage(reply.message.usage, { peakMemory });
    this.current.resolve(reply);
    this.current = undefined;
  }
}

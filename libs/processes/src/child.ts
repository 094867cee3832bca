import type { Duplex, Readable, Writable } from "node:stream";
import { type Exit, fatalSignal } from "./exit.ts";
import { groupsOfSession, outOfMemoryKills, sendSignal, terminate } from "./process-table.ts";
import type { Stdio } from "./stdio.ts";
import type { Measured } from "./usage/process-meter.ts";

/** A started process, with everything that it starts in turn. */
export class Child {
  readonly pid: number;
  /** Each is there if it was asked for as a "pipe". */
  readonly stdin: Writable | undefined;
  readonly stdout: Readable | undefined;
  readonly stderr: Readable | undefined;
  /** The other ends of its descriptors 3, 4 and so on. */
  readonly channels: readonly Duplex[];
  /**
   * After a success, this also waits for background jobs that still write to its logs. After a failure, whatever is
   * left of its group has been ended. Pipes may still hold data to read.
   */
  readonly ended: Promise<Exit>;
  private readonly stdio: Stdio;
  private stopping: Promise<void> | undefined;
  private over = false;

  constructor(pid: number, stdio: Stdio, exited: Promise<Measured>, earlierMemoryKills: number) {
    this.pid = pid;
    this.stdio = stdio;
    [this.stdin, this.stdout, this.stderr] = stdio.streams;
    this.channels = stdio.streams.slice(3) as Duplex[];
    this.ended = exited.then((status) => this.finish(status, earlierMemoryKills));
  }

  /** Ends the whole group: SIGTERM, then SIGKILL. */
  stop(): Promise<Exit> {
    if (!this.over) this.stopping ??= this.endGroup();
    return this.ended;
  }

  /** Sends one signal to the whole group. */
  kill(signal: NodeJS.Signals): void {
    if (!this.over) sendSignal(-this.pid, signal);
  }

  private async endGroup(): Promise<void> {
    await terminate(() => groupsOfSession(this.pid));
    for (const log of this.stdio.logs) log?.abandon();
  }

  private async finish(status: Measured, earlierMemoryKills: number): Promise<Exit> {
    const outOfMemory = !this.stopping && fatalSignal(status) === "SIGKILL" && outOfMemoryKills() > earlierMemoryKills;
    if (status.code !== 0) this.stopping ??= this.endGroup();
    for (const log of this.stdio.logs) await log?.closed;
    await this.stopping;
    this.over = true;
    this.stdin?.destroy();
    return { ...status, outOfMemory, stderrTail: this.stdio.logs[2]?.tail ?? "" };
  }
}

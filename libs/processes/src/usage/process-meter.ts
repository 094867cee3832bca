import type { Usage } from "@freshet/api/session";
import { hasExited, reap, type WaitStatus } from "../posix.ts";
import { familyOf } from "./family.ts";
import { openKernelFile, readAndClose, readKernelFile, trafficIn } from "./kernel-file.ts";
import { MemoryWatch } from "./memory-watch.ts";

const LINUX = process.platform === "linux";
/** The kernel's counts of resident pages lag a little. */
const SLACK_BYTES = 8 * 2 ** 20;
/** Linux gives times in these units on every architecture that Node runs on. */
const TICKS_PER_SECOND = 100;

export interface Measured extends WaitStatus {
  /** Of the process, and of the descendants that were waited for. */
  readonly usage: Usage;
}

/** Measures a process from its start, and reaps it. */
export class ProcessMeter {
  /** Opened now, since only root may open it once the process has ended. */
  private readonly io: number | undefined;
  private readonly memory: MemoryWatch | undefined;
  /** Linux starts a child's peak at its parent's, so a figure up to this says nothing about the child. */
  private readonly inheritedPeak = LINUX ? process.resourceUsage().maxRSS * 1024 + SLACK_BYTES : 0;
  private beforeStop = { cpuSeconds: 0, readBytes: 0, writtenBytes: 0 };

  constructor(
    private readonly pid: number,
    watchesMemory: boolean,
  ) {
    this.io = LINUX ? openKernelFile(`/proc/${pid}/io`) : undefined;
    this.memory = LINUX && watchesMemory ? new MemoryWatch(pid) : undefined;
  }

  /** A process that is stopped does not wait for its children, so their figures are taken while they still live. */
  noteStop(): void {
    const sum = { cpuSeconds: 0, readBytes: 0, writtenBytes: 0 };
    for (const pid of LINUX ? familyOf(this.pid).keys() : []) {
      const { readBytes = 0, writtenBytes = 0 } = trafficIn(readKernelFile(`/proc/${pid}/io`));
      sum.cpuSeconds += cpuSecondsIn(readKernelFile(`/proc/${pid}/stat`));
      sum.readBytes += readBytes;
      sum.writtenBytes += writtenBytes;
    }
    this.beforeStop = sum;
  }

  /** How it ended, or undefined while it runs. */
  reap(): Measured | undefined {
    // Its counts of bytes are gone once it has been reaped.
    if (LINUX && !hasExited(this.pid)) return undefined;
    const traffic = trafficIn(readAndClose(this.io));
    const reaped = reap(this.pid);
    if (!reaped) return undefined;
    const { code, signal, cpuSeconds, largestProcess } = reaped;
    const seen = this.memory?.stop();
    const peakMemory = largestProcess > this.inheritedPeak ? Math.max(largestProcess, seen ?? 0) : seen;
    const usage = { cpuSeconds, peakMemory, ...traffic };
    for (const key of ["cpuSeconds", "readBytes", "writtenBytes"] as const)
      if (this.beforeStop[key] > (usage[key] ?? 0)) usage[key] = this.beforeStop[key];
    return { code, signal, usage };
  }
}

/** From a `stat` file: the user and system time of a process, and of the children that it has waited for. */
function cpuSecondsIn(stat: string): number {
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
}

import type { Usage } from "@freshet/api/session";
import { hasExited, reap, type WaitStatus } from "../posix.ts";
import { openKernelFile, readAndClose, trafficIn } from "./kernel-file.ts";
import { MemoryWatch } from "./memory-watch.ts";

const LINUX = process.platform === "linux";
/** The kernel's counts of resident pages lag a little. */
const SLACK_BYTES = 8 * 2 ** 20;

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

  constructor(
    private readonly pid: number,
    watchesMemory: boolean,
  ) {
    this.io = LINUX ? openKernelFile(`/proc/${pid}/io`) : undefined;
    this.memory = LINUX && watchesMemory ? new MemoryWatch(pid) : undefined;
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
    return { code, signal, usage: { cpuSeconds, peakMemory, ...traffic } };
  }
}

import { getHeapStatistics } from "node:v8";
import type { Usage } from "@freshet/api/session";
import { readKernelFile, trafficIn } from "@freshet/processes/usage/kernel-file";

const LOOK_MS = 100;

/** Measures one task from inside its thread. A thread shares its process, so memory means its own heap and buffers. */
export class ThreadMeter {
  private readonly before = totalsOfThread();
  private readonly timer = setInterval(() => this.look(), LOOK_MS).unref();
  private peak = 0;
  private read = 0;
  private written = 0;

  /** Notes bytes that the agent has read or written for the task. */
  count(way: "read" | "written", value: unknown): void {
    if (value instanceof Uint8Array) this[way] += value.length;
  }

  stop(): Usage {
    clearInterval(this.timer);
    this.look();
    const after = totalsOfThread();
    const since = (key: keyof Usage): number => Math.max(0, (after[key] ?? 0) - (this.before[key] ?? 0));
    return {
      cpuSeconds: after.cpuSeconds === undefined ? undefined : since("cpuSeconds"),
      peakMemory: this.peak,
      readBytes: this.read + since("readBytes"),
      writtenBytes: this.written + since("writtenBytes"),
    };
  }

  private look(): void {
    const { used_heap_size, external_memory } = getHeapStatistics();
    this.peak = Math.max(this.peak, used_heap_size + external_memory);
  }
}

function totalsOfThread(): Usage {
  const nanoseconds = Number.parseInt(readKernelFile("/proc/thread-self/schedstat"), 10);
  return {
    cpuSeconds: Number.isNaN(nanoseconds) ? undefined : nanoseconds / 1e9,
    ...trafficIn(readKernelFile("/proc/thread-self/io")),
  };
}

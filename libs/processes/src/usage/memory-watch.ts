import { readFile } from "node:fs/promises";
import { familyOf } from "./family.ts";
import { figureIn } from "./kernel-file.ts";

const KIB = 1024;
const SHORTEST_GAP_MS = 10;
const LONGEST_GAP_MS = 1000;
/** The gap between two looks at a process is this share of its age. */
const GAP_PER_AGE = 0.05;
/** A look is followed by a rest this many times as long, so that watching takes a small share of a core. */
const REST_PER_LOOK = 30;
/** Processes that have grown by this factor since they were last added up are added up again without a rest. */
const NOTABLE_GROWTH = 1.25;

/** Follows the most memory that a process and its descendants hold at one time, by looking at them now and then. */
export class MemoryWatch {
  private static readonly all = new Set<MemoryWatch>();
  private static timer: NodeJS.Timeout | undefined;

  private readonly startedAt = performance.now();
  private lookAt = this.startedAt + SHORTEST_GAP_MS;
  private addUpAt = 0;
  private isAddingUp = false;
  private largestAddedUp = 0;
  private peak = 0;

  constructor(private readonly pid: number) {
    MemoryWatch.all.add(this);
    MemoryWatch.timer ??= setTimeout(MemoryWatch.sweep, SHORTEST_GAP_MS).unref();
  }

  /** The peak in bytes, or undefined if the process was never seen. */
  stop(): number | undefined {
    MemoryWatch.all.delete(this);
    return this.peak || undefined;
  }

  private static sweep(): void {
    const now = performance.now();
    for (const watch of MemoryWatch.all) if (now >= watch.lookAt) watch.look(now);
    const rest = withinGaps((performance.now() - now) * REST_PER_LOOK);
    MemoryWatch.timer = MemoryWatch.all.size > 0 ? setTimeout(MemoryWatch.sweep, rest).unref() : undefined;
  }

  private look(now: number): void {
    this.lookAt = now + withinGaps((now - this.startedAt) * GAP_PER_AGE);
    const family = familyOf(this.pid);
    let resident = 0;
    for (const status of family.values()) {
      // The kernel keeps each process's own peak, so one between two looks is not missed.
      this.peak = Math.max(this.peak, (figureIn(status, "VmHWM") ?? 0) * KIB);
      resident += (figureIn(status, "VmRSS") ?? 0) * KIB;
    }
    const isDue = now >= this.addUpAt || resident > this.largestAddedUp * NOTABLE_GROWTH;
    if (resident <= this.peak * 1.05 || !isDue || this.isAddingUp) return;
    this.largestAddedUp = Math.max(this.largestAddedUp, resident);
    void this.addUp([...family.keys()]);
  }

  /** Counts a page that several of them share only once. The kernel walks their page tables for it, which is slow. */
  private async addUp(family: number[]): Promise<void> {
    const start = performance.now();
    this.isAddingUp = true;
    // A process that has ended meanwhile holds nothing.
    const maps = await Promise.all(
      family.map((pid) => readFile(`/proc/${pid}/smaps_rollup`, "latin1").catch(() => "")),
    );
    this.peak = Math.max(this.peak, maps.reduce((sum, text) => sum + (figureIn(text, "Pss") ?? 0), 0) * KIB);
    this.addUpAt = start + (performance.now() - start) * REST_PER_LOOK;
    this.isAddingUp = false;
  }
}

function withinGaps(milliseconds: number): number {
  return Math.min(LONGEST_GAP_MS, Math.max(SHORTEST_GAP_MS, milliseconds));
}

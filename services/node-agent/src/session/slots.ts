import type { Demand } from "@freshet/graph/settings";

/** A session with apps that wait for cores. */
export interface Claimant {
  /** What its next app asks for, if it has one that may start. */
  nextDemand(): Demand | undefined;
  /** Starts that app, and resolves when its cores are free again. Never rejects. */
  startNext(): Promise<void>;
}

interface MemoryClaim {
  bytes: number;
  start(): Promise<void>;
  withdrawn: AbortSignal;
}

/** How long apps that never wait may keep the event loop from heartbeats, events and the record. */
const TIME_SLICE_MS = 5;

/**
 * A host's cores and memory. Sessions take turns, and nothing overtakes the app whose turn it is, so that one which
 * needs every core cannot starve. An app that asks for more than the host has gets all of it.
 */
export class Slots {
  busyCores = 0;
  private busyMemory = 0;
  private readonly cores: number;
  private readonly memoryBytes: number;
  private readonly claimants: Claimant[] = [];
  /** Apps that need memory and no core, in the order of asking. They do not queue behind apps that wait for cores. */
  private readonly memoryClaims = new Set<MemoryClaim>();
  private turn = 0;
  private sliceStart = 0;
  private yielding = false;

  constructor(cores: number, memoryBytes: number) {
    this.cores = cores;
    // Whole bytes, so that what is given back adds up to exactly what was taken.
    this.memoryBytes = Math.floor(memoryBytes);
  }

  add(claimant: Claimant): void {
    this.claimants.push(claimant);
  }

  remove(claimant: Claimant): void {
    this.claimants.splice(this.claimants.indexOf(claimant), 1);
    this.fill();
  }

  /** Starts an app that holds no cores, once its memory is free. `start` resolves when it has ended. */
  startWithoutCores(bytes: number, start: () => Promise<void>, withdrawn: AbortSignal): void {
    this.memoryClaims.add({ bytes: Math.min(bytes, this.memoryBytes), start, withdrawn });
    this.grantMemory();
  }

  /** Starts an app that must not wait. Its memory counts against later apps, even beyond what the host has. */
  startAtOnce(bytes: number, start: () => Promise<void>): void {
    this.hold(0, Math.min(bytes, this.memoryBytes), start);
  }

  /** Starts whatever fits. */
  fill(): void {
    if (this.memoryClaims.size > 0) this.grantMemory();
    const { claimants } = this;
    for (let idle = 0; idle < claimants.length && this.busyCores < this.cores && !this.yielding; this.turn++) {
      this.turn %= claimants.length;
      const claimant = claimants[this.turn];
      const demand = claimant.nextDemand();
      idle = demand ? 0 : idle + 1;
      if (demand && !this.tryStart(claimant, demand)) return;
    }
  }

  private tryStart(claimant: Claimant, demand: Demand): boolean {
    const cores = Math.min(demand.cpus, this.cores);
    const memory = Math.min(demand.memoryBytes, this.memoryBytes);
    if (this.busyCores + cores > this.cores) return false;
    if (memory > 0 && (this.memoryClaims.size > 0 || this.busyMemory + memory > this.memoryBytes)) return false;
    if (this.mustYield()) return false;
    this.hold(cores, memory, () => claimant.startNext());
    return true;
  }

  private grantMemory(): void {
    for (const claim of this.memoryClaims) {
      const isWanted = !claim.withdrawn.aborted;
      if (isWanted && (this.busyMemory + claim.bytes > this.memoryBytes || this.mustYield())) return;
      this.memoryClaims.delete(claim);
      if (isWanted) this.hold(0, claim.bytes, claim.start);
    }
  }

  private hold(cores: number, memory: number, start: () => Promise<void>): void {
    this.busyCores += cores;
    this.busyMemory += memory;
    void start().then(() => {
      this.busyCores -= cores;
      this.busyMemory -= memory;
      this.fill();
    });
  }

  /** Whether to let other events be handled before another app starts. */
  mustYield(): boolean {
    const now = performance.now();
    if (this.sliceStart === 0) {
      // The time slice lasts until the event loop has had a turn.
      this.sliceStart = now;
      setImmediate(() => {
        this.sliceStart = 0;
        if (!this.yielding) return;
        this.yielding = false;
        this.fill();
      });
    }
    this.yielding = now - this.sliceStart > TIME_SLICE_MS;
    return this.yielding;
  }
}

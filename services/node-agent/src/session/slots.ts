import { NO_DEMAND } from "@freshet/graph/demand";
import { isPlaceholder } from "@freshet/graph/learning/weights";
import { type Offer, offers, Stock, withinOffer } from "@freshet/graph/stock";
import type { Counts } from "@freshet/input/counts";
import { Reservation } from "./reservation.ts";
import { type Holding, Room, type Size } from "./room.ts";

/** Ready apps of one session that differ only in memory and length. The one at place 0 is the most urgent. */
export interface Lane {
  readonly length: number;
  sizeAt(place: number): Size;
  /** The expected seconds, or 0 if they are not known. */
  secondsAt(place: number): number;
  /** Whether the session's limits let one more start. If that has to be asked first, `fill` is called on the answer. */
  claimLimits(): boolean;
  /** Starts an app, and resolves when what it holds is free again. Never rejects. */
  start(place: number, gpus: readonly string[]): Promise<void>;
}

/** A session with apps that wait for room. */
export interface Claimant {
  /** Those with an app that may start, the most urgent first. */
  lanes(needingCores: boolean): readonly Lane[];
}

export interface HostSize {
  readonly cores: number;
  readonly memoryBytes: number;
  /** By their ids. */
  readonly gpus?: readonly string[];
  readonly resources?: Counts;
}

/** How long apps that never wait may keep the event loop from heartbeats, events and the record. */
const TIME_SLICE_MS = 5;
/** How many apps of a lane are tried as overtakers. */
const LOOK_AHEAD = 64;
const NO_GPUS: readonly string[] = [];

/**
 * A host's cores, memory, GPUs and named resources. Sessions take turns, and an app that does not fit is overtaken
 * only by those that will not delay it, so that it cannot starve. One that asks for more than the host has gets all.
 */
export class Slots {
  private readonly host: HostSize;
  private readonly offer: Offer;
  private readonly room: Room;
  /** What the running apps hold. A Set would rebuild its table for every other app of a chain. */
  private readonly running: (Holding | undefined)[] = [];
  private readonly vacant: number[] = [];
  /** The first one's turn is next. */
  private readonly claimants: Claimant[] = [];
  /** Attempts that have left a batch, in the order of leaving. */
  private readonly unseated: Lane[] = [];
  private sliceStart = 0;
  private yielding = false;

  constructor(host: HostSize) {
    // Whole bytes, so that what is given back adds up to exactly what was taken.
    this.host = { ...host, memoryBytes: Math.floor(host.memoryBytes) };
    this.offer = { gpus: host.gpus?.length, resources: host.resources };
    this.room = new Room(host.cores, this.host.memoryBytes, new Stock(this.offer));
  }

  get memoryBytes(): number {
    return this.host.memoryBytes;
  }

  get cores(): number {
    return this.host.cores;
  }

  get load(): { busyCores: number; busyMemoryBytes: number; busyGpus: number; busyResources: Counts } {
    const { cores, memoryBytes, stock } = this.room;
    const held = Object.entries(this.host.resources ?? {}).map(([name, count]) => [name, count - stock.free(name)]);
    return {
      busyCores: this.host.cores - cores,
      busyMemoryBytes: this.host.memoryBytes - memoryBytes,
      busyGpus: stock.busyGpus,
      busyResources: Object.fromEntries(held),
    };
  }

  /** Whether the GPUs and named resources that an app needs are free. */
  hasStockFor(size: Size): boolean {
    return this.room.stock.has(this.cutToHost(size));
  }

  add(claimant: Claimant): void {
    this.claimants.push(claimant);
  }

  remove(claimant: Claimant): void {
    this.claimants.splice(this.claimants.indexOf(claimant), 1);
    this.fill();
  }

  /** Starts an app that must not wait. Its memory counts against later apps, even beyond what the host has. */
  startAtOnce(memoryBytes: number, start: () => Promise<void>): void {
    this.hold(this.cutToHost({ ...NO_DEMAND, memoryBytes }), 0, start);
  }

  /** For an attempt that has left its batch. Resolves once it has room, which it then holds until it has `ended`. */
  takeRoomUntil(ended: Promise<void>, size: Size): Promise<void> {
    return new Promise((resolve) => {
      const start = (): Promise<void> => {
        this.unseated.shift();
        resolve();
        return ended;
      };
      this.unseated.push({ length: 1, sizeAt: () => size, secondsAt: () => 0, claimLimits: () => true, start });
      this.fill();
    });
  }

  /** Starts whatever may start. */
  fill(): void {
    while (!this.yielding && this.hasWaiting() && this.startOne());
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

  /** `fill` is called several times for each app, and mostly finds nothing, so this look allocates nothing. */
  private hasWaiting(): boolean {
    for (const claimant of this.claimants) {
      if (claimant.lanes(true).length > 0 || claimant.lanes(false).length > 0) return true;
    }
    return this.unseated.length > 0;
  }

  private startOne(): boolean {
    const { claimants } = this;
    const waiting: Reservation[] = [];
    // Apps that need no core come first, since those that hold the cores may be waiting for them.
    for (const claimant of claimants) {
      for (const lane of claimant.lanes(false)) if (this.startFrom(lane, waiting) !== undefined) return true;
    }
    if (this.room.cores === 0) return false;
    if (this.unseated.length > 0 && this.startFrom(this.unseated[0], waiting) !== undefined) return true;
    const lanesOf = claimants.map((claimant) => claimant.lanes(true));
    for (let rank = 0; lanesOf.some((lanes) => rank < lanes.length); rank++) {
      for (let turn = 0; turn < lanesOf.length; turn++) {
        const place = rank < lanesOf[turn].length ? this.startFrom(lanesOf[turn][rank], waiting) : undefined;
        if (place === undefined) continue;
        // A session keeps its turn until its most urgent app has started.
        if (rank === 0 && place === 0 && claimants.length > 1) claimants.push(...claimants.splice(turn, 1));
        return true;
      }
    }
    return false;
  }

  /** Starts an app of the lane and gives its place. If the first does not fit, it joins those that are `waiting`. */
  private startFrom(lane: Lane, waiting: Reservation[]): number | undefined {
    for (let place = 0; place < Math.min(lane.length, LOOK_AHEAD); place++) {
      const size = this.cutToHost(lane.sizeAt(place));
      const seconds = lane.secondsAt(place);
      const fits = this.room.fits(size);
      const mayStart = fits && (waiting.length === 0 || delaysNone(waiting, size, seconds));
      if (mayStart && !this.mustYield() && lane.claimLimits()) {
        this.hold(size, seconds, (gpus) => lane.start(place, gpus));
        return place;
      }
      if (mayStart || (place === 0 && !fits))
        waiting.push(new Reservation(size, this.room, () => this.running.filter((holding) => holding !== undefined)));
      // The others of the lane could differ only in their memory and length.
      if (mayStart || !this.room.fits({ ...size, memoryBytes: 0 })) break;
    }
    return undefined;
  }

  private cutToHost(size: Size): Size {
    const { cores, memoryBytes } = this.host;
    if (size.cpus <= cores && size.memoryBytes <= memoryBytes && offers(this.offer, size)) return size;
    const cpus = Math.min(size.cpus, cores);
    return { cpus, memoryBytes: Math.min(size.memoryBytes, memoryBytes), ...withinOffer(size, this.offer) };
  }

  private hold(size: Size, seconds: number, start: (gpus: readonly string[]) => Promise<void>): void {
    const holding = this.room.take(size, seconds > 0 ? clock() + seconds : 0);
    const at = this.vacant.pop() ?? this.running.length;
    this.running[at] = holding;
    const gpus = size.gpus > 0 ? this.host.gpus?.filter((_, device) => holding.devices.includes(device)) : undefined;
    void start(gpus ?? NO_GPUS).then(() => {
      this.room.giveBack(holding);
      this.running[at] = undefined;
      this.vacant.push(at);
      this.fill();
    });
  }
}

function delaysNone(waiting: readonly Reservation[], size: Size, seconds: number): boolean {
  const expectedEnd = isPlaceholder(seconds) ? Infinity : clock() + seconds;
  return waiting.every((reservation) => reservation.allows(size, expectedEnd));
}

function clock(): number {
  return performance.now() / 1000;
}

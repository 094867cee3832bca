import { DropState } from "@freshet/api/graph";
import { type ByPosition, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import type { Shape } from "./protocol.ts";
import { judge, type Verdict } from "./rules.ts";

/** Counts how each drop's upstream links have ended, and says when that decides its fate. */
export class Gates {
  private readonly shape: Shape;
  private readonly needed: ByPosition<number>;
  private readonly arrived: ByPosition<number>;
  private readonly failed: ByPosition<number>;
  private readonly skipped: ByPosition<number>;
  private readonly cancelled: ByPosition<number>;
  /** For the few apps that have streaming inputs. */
  private readonly streams = new Map<SharePosition, Streams>();

  constructor(shape: Shape) {
    const { size, upstream } = shape.topology;
    this.shape = shape;
    this.needed = new Int32Array(size);
    this.arrived = new Int32Array(size);
    this.failed = new Int32Array(size);
    this.skipped = new Int32Array(size);
    this.cancelled = new Uint8Array(size);
    for (let drop = FIRST_POSITION; drop < size; drop++) {
      let streams = 0;
      for (let at = upstream.start[drop]; at < upstream.start[drop + 1]; at++)
        streams += shape.streaming[upstream.link[at]];
      const ordinary = upstream.start[drop + 1] - upstream.start[drop] - streams;
      this.needed[drop] = Math.min(ordinary, shape.rules[shape.templateOf[drop]].effectiveInputs || ordinary);
      if (streams > 0) this.streams.set(drop, { unskipped: streams, open: false });
    }
  }

  /**
   * An ordinary link has ended. The caller reports each link once. Those that end after the last one needed do not
   * count, or a late failure would turn the verdict on an input-fired app between two of its tries.
   */
  arrive(drop: SharePosition, state: DropState): void {
    if (this.arrived[drop] === this.needed[drop]) return;
    this.arrived[drop]++;
    if (state === DropState.ERROR) this.failed[drop]++;
    else if (state === DropState.SKIPPED) this.skipped[drop]++;
    else if (state === DropState.CANCELLED) this.cancelled[drop] = 1;
  }

  /** A streaming input has begun, or ended. */
  streamChanged(drop: SharePosition, state: DropState): void {
    const streams = this.streams.get(drop) as Streams;
    if (state === DropState.ERROR) streams.broken = "error";
    else if (state === DropState.CANCELLED) streams.broken ??= "cancel";
    else if (state === DropState.SKIPPED) streams.unskipped--;
    else streams.open = true;
  }

  /**
   * Undefined while the drop must wait. A broken stream decides at once, since its bytes are gone whatever the other
   * inputs do. A streaming consumer starts only when a stream has opened, so that it is skipped, and not run on
   * nothing, if all its producers are.
   */
  verdict(drop: SharePosition): Verdict | undefined {
    const streams = this.streams.size > 0 ? this.streams.get(drop) : undefined;
    if (streams?.broken) return streams.broken;
    const total = this.arrived[drop];
    if (total < this.needed[drop]) return undefined;
    const arrivals = { total, failed: this.failed[drop], skipped: this.skipped[drop], cancelled: this.cancelled[drop] };
    const verdict = judge(arrivals, this.shape.rules[this.shape.templateOf[drop]]);
    if (verdict !== "proceed" || !streams || streams.open) return verdict;
    return streams.unskipped === 0 ? "skip" : undefined;
  }
}

interface Streams {
  unskipped: number;
  open: boolean;
  broken?: "error" | "cancel";
}

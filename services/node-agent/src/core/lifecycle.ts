import { type ByPosition, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import { degree } from "@freshet/graph/topology";
import type { Instruction, Shape } from "./protocol.ts";

const COMPLETED = 1;
const OUTLIVED = 2;
const EXPIRED = 4;

/**
 * Counts the consumers that still need each data drop, and says when it is used up and when it expires.
 *
 * Data never expires while a consumer needs it, however short its lifespan: that app would find its input gone. Only
 * the drop's own host expires it, since only that host's share has all its consumers. Another host knows just its own,
 * and may only let go of its copy.
 */
export class Lifecycle {
  private readonly shape: Shape;
  private readonly emit: (instruction: Instruction) => void;
  private readonly references: ByPosition<number>;
  private readonly flags: ByPosition<number>;

  constructor(shape: Shape, emit: (instruction: Instruction) => void) {
    const { size, downstream } = shape.topology;
    this.shape = shape;
    this.emit = emit;
    this.references = new Int32Array(size);
    this.flags = new Uint8Array(size);
    for (let drop = FIRST_POSITION; drop < size; drop++) this.references[drop] = degree(downstream, drop);
  }

  completed(drop: SharePosition): void {
    const { own, rules, templateOf } = this.shape;
    const seconds = rules[templateOf[drop]].lifespan;
    this.flags[drop] |= COMPLETED;
    if (own[drop] && Number.isFinite(seconds)) this.emit({ type: "startLifespan", drop, seconds });
    this.review(drop);
  }

  /** A consumer that failed or was cancelled keeps its reference, since a resumed run needs the data again. */
  consumerDone(drop: SharePosition): void {
    this.references[drop]--;
    this.review(drop);
  }

  lifespanOver(drop: SharePosition): void {
    this.flags[drop] |= OUTLIVED;
    this.review(drop);
  }

  private review(drop: SharePosition): void {
    const flags = this.flags[drop];
    if (this.references[drop] > 0 || !(flags & COMPLETED) || flags & EXPIRED) return;
    const { own, rules, templateOf, topology } = this.shape;
    // Data with no consumer is a result. It has no references from the start, and must not count as used up.
    const used = degree(topology.downstream, drop) > 0;
    if (own[drop] && (flags & OUTLIVED || (used && rules[templateOf[drop]].expireAfterUse))) {
      this.flags[drop] |= EXPIRED;
      this.emit({ type: "expire", drop });
    } else if (used) {
      this.emit({ type: "usedUp", drop });
    }
  }
}

import type { Batch } from "@freshet/components/app";

const LARGEST_BATCH = 32;
const BRIEF_SECONDS = 0.001;

/** How many calls of one function to hand to a worker at once. It grows only while the calls prove brief. */
export class Pace {
  batchSize = 1;

  note(seconds: number): void {
    const { batchSize } = this;
    this.batchSize = seconds < BRIEF_SECONDS ? Math.min(batchSize + 1, LARGEST_BATCH) : Math.ceil(batchSize / 2);
  }
}

/** Collects the calls of each batch as their inputs are read, and hands them on together. */
export class Gatherer<Call> {
  /** The list is replaced by null once it has been handed on. */
  private readonly gathered = new WeakMap<Batch, Call[] | null>();

  constructor(private readonly handOn: (calls: Call[]) => void) {}

  /** Gives false if the batch has gone without it. */
  add(batch: Batch, call: Call): boolean {
    let calls = this.gathered.get(batch);
    if (calls === null) return false;
    if (!calls) {
      calls = [];
      this.gathered.set(batch, calls);
      // Some may have failed already, or be slow to read their inputs.
      setImmediate(() => this.close(batch));
    }
    if (calls.push(call) === batch.size) this.close(batch);
    return true;
  }

  private close(batch: Batch): void {
    const calls = this.gathered.get(batch);
    this.gathered.set(batch, null);
    if (calls) this.handOn(calls);
  }
}

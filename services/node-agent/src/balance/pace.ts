import { isPlaceholder } from "@freshet/graph/learning/weights";

/** How long a session's apps take on this host, beside their weights. */
export class Pace {
  private apps = 0;
  private seconds = 0;
  /** Of the apps whose weights mean something. */
  private readonly weighed = { expected: 0, taken: 0 };

  get slowness(): number {
    const { expected, taken } = this.weighed;
    return expected > 0 && taken > 0 ? taken / expected : 1;
  }

  note(weight: number, seconds: number): void {
    this.apps++;
    this.seconds += seconds;
    if (isPlaceholder(weight)) return;
    this.weighed.expected += weight;
    this.weighed.taken += seconds;
  }

  /** An app without a real weight is taken to be like those so far. Undefined if there were none. */
  secondsFor(weight: number): number | undefined {
    if (!isPlaceholder(weight)) return weight * this.slowness;
    return this.apps > 0 ? this.seconds / this.apps : undefined;
  }
}

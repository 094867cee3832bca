/** Lets a limited number of transfers use one server, in the order in which they asked. */
export class Turns {
  /** How many transfers the server has seen through. */
  served = 0;
  private readonly most: number;
  private limit: number;
  private taken = 0;
  private readonly waiting = new Set<() => void>();

  constructor(most: number) {
    this.most = most;
    this.limit = most;
  }

  /** Waits for a turn, which the caller must `give` back. */
  async take(shared: AbortSignal): Promise<void> {
    shared.throwIfAborted();
    if (this.taken < this.limit) return this.takeAtOnce();
    // Adding a listener takes time for each that is there, and all the drops of a session may be waiting on one signal.
    const signal = AbortSignal.any([shared]);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(enter);
        reject(signal.reason);
      };
      const enter = (): void => {
        signal.removeEventListener("abort", leave);
        resolve();
      };
      signal.addEventListener("abort", leave, { once: true });
      this.waiting.add(enter);
    });
  }

  /** Even above the limit, which is right for a transfer whose connection is open already. */
  takeAtOnce(): void {
    this.taken++;
  }

  give(): void {
    this.taken--;
    this.admit();
  }

  /** The holder of a turn has succeeded, so the server may have room for one more. */
  widen(): void {
    this.served++;
    this.limit = Math.min(this.most, this.limit + 1);
    this.admit();
  }

  /** The holder of a turn was turned away, so the others are all that the server takes. Says if there are any. */
  narrow(): boolean {
    const others = this.taken - 1;
    this.limit = Math.max(1, Math.min(this.limit, others));
    return others > 0;
  }

  private admit(): void {
    for (const enter of this.waiting) {
      if (this.taken >= this.limit) return;
      this.waiting.delete(enter);
      this.taken++;
      enter();
    }
  }
}

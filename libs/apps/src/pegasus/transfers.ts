import type { Resource } from "@freshet/components/host";

const AT_ONCE = 8;

/** Limits an agent's staging. It takes no cores, so nothing else keeps 100,000 files from being opened at once. */
export class Transfers implements Resource {
  private free = AT_ONCE;
  private readonly waiting = new Set<() => void>();

  async run<T>(signal: AbortSignal, transfer: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await this.turn(signal);
    try {
      signal.throwIfAborted();
      return await transfer();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.free++;
    }
  }

  private turn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(enter);
        reject(signal.reason);
      };
      const enter = (): void => {
        this.waiting.delete(enter);
        signal.removeEventListener("abort", leave);
        resolve();
      };
      this.waiting.add(enter);
      signal.addEventListener("abort", leave, { once: true });
    });
  }

  close(): void {
    this.waiting.clear();
  }
}

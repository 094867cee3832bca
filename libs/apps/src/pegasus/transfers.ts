import type { Resource } from "@freshet/components/host";
import { Turns } from "@freshet/transfer/turns";

const AT_ONCE = 8;

/**
 * Limits how many local files an agent's staging copies or hashes at once. Staging holds no cores, so nothing else keeps
 * 100,000 files from being opened together. Remote transfers stay outside: each server has its own limit, and waiting
 * for a busy one must not hold up the rest.
 */
export class LocalTransfers implements Resource {
  private readonly turns = new Turns(AT_ONCE);

  async run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    await this.turns.take(signal);
    try {
      signal.throwIfAborted();
      return await work();
    } finally {
      this.turns.give();
    }
  }

  close(): void {}
}

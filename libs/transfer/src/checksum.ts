import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";

/** The most that is summed without giving the event loop a turn: about a millisecond's work. */
const STRIDE = 4 * 2 ** 20;

let native: ((bytes: Uint8Array, previous: number) => number) | undefined;

/** Continues a CRC32C. The addon is loaded on first use, so a run that moves no bytes never pays for it. */
export function crc32c(bytes: Uint8Array, previous = 0): number {
  if (bytes.length === 0) return previous;
  native ??= (createRequire(import.meta.url)("@node-rs/crc32") as typeof import("@node-rs/crc32")).crc32c;
  return native(bytes, previous);
}

/** The size and CRC32C of the bytes that have passed. */
export class Digest {
  size = 0;
  checksum = 0;

  /** Returns a promise only for so many bytes that it takes several turns. */
  add(bytes: Uint8Array): Promise<void> | undefined {
    if (bytes.length > STRIDE) return this.addInStrides(bytes);
    this.size += bytes.length;
    this.checksum = crc32c(bytes, this.checksum);
    return undefined;
  }

  private async addInStrides(bytes: Uint8Array): Promise<void> {
    for (let start = 0; start < bytes.length; start += STRIDE) {
      this.add(bytes.subarray(start, start + STRIDE));
      await nextTurn();
    }
  }
}

export interface Summed {
  readonly size: number;
  readonly checksum: number;
  /** A longer hash of the same bytes, where one has been taken. */
  readonly hash?: string;
}

export function sameBytes(a: Summed, b: Summed): boolean {
  return a.size === b.size && a.checksum === b.checksum && (!a.hash || !b.hash || a.hash === b.hash);
}

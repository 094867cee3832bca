import { joinColumn } from "@freshet/graph/columns";
import type { SessionResults } from "./session-results.ts";

/**
 * Says which of a session's apps may have a key, so that a search need not read the journals of sessions that have none.
 * An entry is the first 32 bits of a key and the app's index. Whoever gets an app must compare the whole key.
 */
export class ResultIndex {
  private constructor(
    /** Sorted, with two words for each entry, since the low word of a 64-bit number comes first. */
    private readonly words: Int32Array,
  ) {}

  static of(results: SessionResults): ResultIndex {
    const words: number[] = [];
    for (const [app, keys] of results.entries()) for (const key of keys) words.push(app, prefixOf(key));
    const packed = Int32Array.from(words);
    new BigInt64Array(packed.buffer).sort();
    return new ResultIndex(packed);
  }

  static decode(bytes: Uint8Array): ResultIndex {
    return new ResultIndex(joinColumn(Int32Array, [bytes]));
  }

  encode(): Uint8Array {
    return new Uint8Array(this.words.buffer, this.words.byteOffset, this.words.byteLength);
  }

  has(key: string): boolean {
    return !this.appsWith(key).next().done;
  }

  /** In the order of the graph, leaving out the first few if asked. */
  *appsWith(key: string, skip = 0): Generator<number> {
    const { words } = this;
    const prefix = prefixOf(key);
    let low = 0;
    for (let high = words.length / 2; low < high; ) {
      const middle = (low + high) >>> 1;
      if (words[2 * middle + 1] < prefix) low = middle + 1;
      else high = middle;
    }
    for (let at = low + skip; words[2 * at + 1] === prefix; at++) yield words[2 * at];
  }
}

function prefixOf(key: string): number {
  return Number.parseInt(key.slice(0, 8), 16) | 0;
}

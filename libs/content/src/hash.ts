import { createRequire } from "node:module";

const BLOCK_BYTES = 2 ** 16;
/** So many blocks' hashes are folded into one, which keeps the state small for any size of content. */
const BLOCKS_PER_FOLD = 1_024;
const HASH_LENGTH = 32;
/** Keep the hashes of bytes, of lists of hashes and of texts apart. */
const SEEDS = { bytes: 0n, blocks: 1n, text: 2n };

let native: typeof import("@node-rs/xxhash").xxh3 | undefined;

function xxh128(input: Uint8Array | string, seed: bigint): string {
  native ??= (createRequire(import.meta.url)("@node-rs/xxhash") as typeof import("@node-rs/xxhash")).xxh3;
  return native.xxh128(input, seed).toString(16).padStart(HASH_LENGTH, "0");
}

/** The hash of a description, which never equals that of a file with the same text. */
export function hashText(text: string): string {
  return xxh128(text, SEEDS.text);
}

/** What `Hasher` gives for no bytes. */
export const EMPTY_HASH = "99aa06d3014798d86001c324468d497f";

const blocksOfChunk = new WeakMap<Uint8Array, string[]>();

/**
 * The 128-bit hash of content, in hexadecimal: XXH3 of each block of 64 KiB, and then of those hashes. It is the same
 * however the bytes are cut into chunks. Every run takes it, and SHA-256 would be slower than the copying of the bytes.
 * Records keep these hashes, so the way in which they are made must not change.
 */
export class Hasher {
  private blocks: string[] = [];
  private rest: Buffer[] = [];
  private restBytes = 0;

  /** A chunk that `neverChanges` is hashed only once, however many drops share it. */
  add(chunk: Uint8Array, neverChanges = false): void {
    let bytes = chunk;
    if (this.restBytes > 0) {
      const missing = BLOCK_BYTES - this.restBytes;
      this.keep(bytes.subarray(0, missing));
      if (this.restBytes < BLOCK_BYTES) return;
      this.addBlock(xxh128(Buffer.concat(this.rest), SEEDS.bytes));
      [this.rest, this.restBytes, bytes] = [[], 0, bytes.subarray(missing)];
    }
    const count = Math.floor(bytes.length / BLOCK_BYTES);
    if (count > 0) {
      const blocks = blocksOfChunk.get(bytes) ?? hashBlocks(bytes, count);
      if (neverChanges) blocksOfChunk.set(bytes, blocks);
      for (const block of blocks) this.addBlock(block);
    }
    this.keep(bytes.subarray(count * BLOCK_BYTES));
  }

  digest(): string {
    const last = xxh128(this.rest.length === 1 ? this.rest[0] : Buffer.concat(this.rest), SEEDS.bytes);
    return this.blocks.length === 0 ? last : xxh128(this.blocks.join("") + last, SEEDS.blocks);
  }

  private addBlock(hash: string): void {
    if (this.blocks.push(hash) === BLOCKS_PER_FOLD) this.blocks = [xxh128(this.blocks.join(""), SEEDS.blocks)];
  }

  /** A copy, since the caller may fill its buffer again. */
  private keep(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.rest.push(Buffer.from(bytes));
    this.restBytes += bytes.length;
  }
}

export function hashBytes(bytes: Uint8Array): string {
  const hasher = new Hasher();
  hasher.add(bytes);
  return hasher.digest();
}

function hashBlocks(bytes: Uint8Array, count: number): string[] {
  return Array.from({ length: count }, (_, block) =>
    xxh128(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES), SEEDS.bytes),
  );
}

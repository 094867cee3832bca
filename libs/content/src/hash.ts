import { type CipherGCM, createCipheriv, createSecretKey, hash } from "node:crypto";

const BLOCK_BYTES = 2 ** 20;
const HASH_LENGTH = 32;
/** Neither is a secret. They only fix which function of the family this is. */
const KEY = createSecretKey(Buffer.from("freshet content!"));
const NONCE = Buffer.alloc(12);

/** The hash of a description: half of its SHA-256. */
export function hashText(text: string): string {
  return hash("sha256", text).slice(0, HASH_LENGTH);
}

const tagsOfChunk = new WeakMap<Uint8Array, string[]>();

/**
 * The 128-bit hash of content, in hexadecimal: the GMAC of each block of 1 MiB, and the SHA-256 of those. It is the same
 * however the bytes are cut into chunks. Every run takes it, and processors compute GMAC several times as fast as SHA-256.
 * Records keep these hashes, so the way in which they are made must not change.
 */
export class Hasher {
  private readonly tags: string[] = [];
  /** The block that has been begun, and how much of it there is. */
  private open?: CipherGCM;
  private openBytes = 0;

  /** A chunk that `neverChanges` is hashed only once, however many drops share it. */
  add(chunk: Uint8Array, neverChanges = false): void {
    const isWholeBlocks = this.openBytes === 0 && chunk.length > 0 && chunk.length % BLOCK_BYTES === 0;
    const known = isWholeBlocks ? tagsOfChunk.get(chunk) : undefined;
    for (const tag of known ?? []) this.tags.push(tag);
    if (known) return;
    const first = this.tags.length;
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + BLOCK_BYTES - this.openBytes);
      this.open ??= createCipheriv("aes-128-gcm", KEY, NONCE);
      this.open.setAAD(piece);
      at += piece.length;
      this.openBytes += piece.length;
      if (this.openBytes === BLOCK_BYTES) this.closeBlock(this.open);
    }
    if (isWholeBlocks && neverChanges) tagsOfChunk.set(chunk, this.tags.slice(first));
  }

  /** Nothing may be added afterwards. */
  digest(): string {
    if (this.open) this.closeBlock(this.open);
    return hashText(`\0${this.tags.join("")}`);
  }

  private closeBlock(block: CipherGCM): void {
    block.final();
    this.tags.push(block.getAuthTag().toString("hex"));
    this.open = undefined;
    this.openBytes = 0;
  }
}

export function hashBytes(bytes: Uint8Array): string {
  const hasher = new Hasher();
  hasher.add(bytes);
  return hasher.digest();
}

export const EMPTY_HASH = new Hasher().digest();

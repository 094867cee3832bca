import type { Stats } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { hasErrorCode } from "@freshet/input/problems";
import { Digest, type Summed } from "@freshet/transfer/checksum";
import { CHUNK_BYTES } from "./chunks.ts";
import { Hasher } from "./hash.ts";

/** Filling fresh memory costs more in page faults than in copying, and threads share those out. */
const FRESH_READS = 3;

interface ChunkOptions {
  start?: number;
  end?: number;
  /** Room for two chunks. Each is then only good until the next is asked for. */
  buffer?: Buffer;
  /** Fails unless the path still names this very file. */
  sameAs?: Stats;
}

export async function* fileChunks(
  path: string | Buffer,
  { start = 0, end = Infinity, buffer, sameAs }: ChunkOptions = {},
): AsyncGenerator<Uint8Array> {
  const handle = await open(path, "r").catch((error) => Promise.reject(cannotRead(path, error)));
  try {
    const stats = await handle.stat();
    if (sameAs && (stats.ino !== sameAs.ino || stats.size !== sameAs.size)) {
      throw new Error(`${path} was replaced while it was being read`);
    }
    if (stats.isFile()) yield* readAhead(handle, start, Math.min(end, stats.size), buffer);
    else yield* readInTurn(handle, end - start);
  } finally {
    await handle.close();
  }
}

export interface Hashed extends Summed {
  readonly hash: string;
}

/** `advance` is told of the size of each chunk that has been summed. */
export async function sumFile(
  path: string | Buffer,
  size: number,
  signal?: AbortSignal,
  advance?: (bytes: number) => void,
): Promise<Hashed> {
  const [digest, hasher] = [new Digest(), new Hasher()];
  for await (const chunk of fileChunks(path, {
    buffer: size > CHUNK_BYTES ? Buffer.allocUnsafe(2 * CHUNK_BYTES) : undefined,
  })) {
    signal?.throwIfAborted();
    digest.add(chunk);
    hasher.add(chunk);
    advance?.(chunk.length);
  }
  return { size: digest.size, checksum: digest.checksum, hash: hasher.digest() };
}

/** The next chunks are read while one is used. They take turns in the halves of `buffer`, if there is one. */
async function* readAhead(handle: FileHandle, start: number, end: number, buffer?: Buffer): AsyncGenerator<Uint8Array> {
  const size = buffer ? buffer.length >> 1 : CHUNK_BYTES;
  const reads: Promise<Uint8Array>[] = [];
  let started = 0;
  try {
    for (let position = start; position < end; position += size) {
      for (; reads.length < (buffer ? 2 : FRESH_READS) && start + started * size < end; started++) {
        const length = Math.min(size, end - start - started * size);
        const into = buffer ? buffer.subarray((started % 2) * size).subarray(0, length) : Buffer.allocUnsafe(length);
        const read = readFully(handle, into, start + started * size);
        // A failure is thrown when its turn comes.
        void Promise.allSettled([read]);
        reads.push(read);
      }
      const chunk = await (reads.shift() as Promise<Uint8Array>);
      if (chunk.length > 0) yield chunk;
      if (chunk.length < size) return;
    }
  } finally {
    await Promise.allSettled(reads);
  }
}

/** Gives less than `into` holds only at the end of the file. */
async function readFully(handle: FileHandle, into: Buffer, position: number): Promise<Uint8Array> {
  let filled = 0;
  for (let read = -1; read !== 0 && filled < into.length; filled += read) {
    read = (await handle.read(into, filled, into.length - filled, position + filled)).bytesRead;
  }
  return into.subarray(0, filled);
}

/** For a device or a named pipe, which has no positions. */
async function* readInTurn(handle: FileHandle, most: number): AsyncGenerator<Uint8Array> {
  for (let left = most; left > 0; ) {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(Math.min(CHUNK_BYTES, left)));
    if (bytesRead === 0) return;
    left -= bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

function cannotRead(path: string | Buffer, error: unknown): unknown {
  if (!hasErrorCode(error, "EACCES")) return error;
  return Object.assign(new Error(`cannot read ${path}: permission denied`, { cause: error }), { code: "EACCES" });
}

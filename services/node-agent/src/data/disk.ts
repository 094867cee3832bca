import type { Stats } from "node:fs";
import { type FileHandle, open, readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { crc32c, Digest, type Summed } from "./checksum.ts";

export const CHUNK_BYTES = 2 ** 20;
/** Filling fresh memory costs more in page faults than in copying, and threads share those out. */
const FRESH_READS = 3;
/** The folder, in a session's own, for what is not the user's. */
export const PRIVATE_FOLDER = ".freshet";

const REASONS: Record<string, string | undefined> = {
  ENOSPC: "the disk is full. Free some space and resume the session",
  EDQUOT: "the disk quota is used up. Free some space and resume the session",
  EROFS: "the file system is read-only",
  EACCES: "permission denied",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "the name is too long",
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}

/** A failure to write, in the user's words where there are any. It keeps its `code`. */
export function cannotWrite(path: string, error: unknown): unknown {
  const reason = REASONS[codeOf(error)];
  if (!reason) return error;
  return Object.assign(new Error(`cannot write ${path}: ${reason}`, { cause: error }), { code: codeOf(error) });
}

function cannotRead(path: string, error: unknown): unknown {
  if (codeOf(error) !== "EACCES") return error;
  return Object.assign(new Error(`cannot read ${path}: permission denied`, { cause: error }), { code: "EACCES" });
}

export async function statIfAny(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true });
}

/** Appends to a file, which is made by the first write. */
export class FileWriter {
  private handle: Promise<FileHandle> | undefined;

  constructor(
    readonly path: string,
    private readonly mode = 0o666,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    try {
      this.handle ??= open(this.path, "a", this.mode);
      const handle = await this.handle;
      for (let done = 0; done < bytes.length; ) {
        done += (await handle.write(bytes, done, Math.min(bytes.length - done, 2 ** 30))).bytesWritten;
      }
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }

  async close(): Promise<void> {
    // A failure to open has been reported by `write`.
    const handle = await this.handle?.catch(() => undefined);
    this.handle = undefined;
    await handle?.close().catch((error) => Promise.reject(cannotWrite(this.path, error)));
  }
}

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Appends to a file, which exists afterwards even if there was nothing to add. */
export async function appendChunks(path: string, chunks: Chunks, mode?: number): Promise<void> {
  const writer = new FileWriter(path, mode);
  try {
    await writer.write(new Uint8Array());
    for await (const chunk of chunks) await writer.write(chunk);
  } finally {
    await writer.close();
  }
}

interface ChunkOptions {
  start?: number;
  end?: number;
  /** Room for two chunks. Each is then only good until the next is asked for. */
  buffer?: Buffer;
  /** Fails unless the path still names this very file. */
  sameAs?: Stats;
}

export async function* fileChunks(
  path: string,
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

export async function gather(chunks: Chunks): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return all.length === 1 ? all[0] : Buffer.concat(all);
}

/** The chunks, with runs of small ones joined so that each is worth a system call or a message. */
export function* inBatches(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let run: Uint8Array[] = [];
  let bytes = 0;
  for (const chunk of chunks) {
    if (bytes > 0 && bytes + chunk.length > CHUNK_BYTES) {
      yield run.length === 1 ? run[0] : Buffer.concat(run);
      run = [];
      bytes = 0;
    }
    run.push(chunk);
    bytes += chunk.length;
  }
  if (bytes > 0) yield run.length === 1 ? run[0] : Buffer.concat(run);
}

export async function* skipBytes(chunks: Chunks, count: number): AsyncGenerator<Uint8Array> {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield left === 0 ? chunk : chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** A folder is summed by its listing, since it may hold terabytes. A device or a named pipe counts as empty. */
export async function digestPath(path: string, stats: Stats): Promise<Summed> {
  if (stats.isDirectory()) return digestFolder(path, PRIVATE_FOLDER);
  const digest = new Digest();
  if (stats.isFile() && stats.size > 0) {
    const buffer = stats.size > CHUNK_BYTES ? Buffer.allocUnsafe(2 * CHUNK_BYTES) : undefined;
    for await (const chunk of fileChunks(path, { buffer })) digest.add(chunk);
  }
  return digest;
}

/** The total size of the files in a folder, and a checksum of their names and sizes. */
export async function digestFolder(root: string, except?: string): Promise<Summed> {
  let size = 0;
  let checksum = 0;
  const folders = [""];
  for (const folder of folders) {
    const entries = await readdir(join(root, folder), { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const name = join(folder, entry.name);
      if (name === except) continue;
      if (entry.isDirectory()) folders.push(name);
      const bytes = entry.isFile() ? ((await statIfAny(join(root, name)))?.size ?? 0) : 0;
      size += bytes;
      checksum = crc32c(Buffer.from(`${name}\0${bytes}\0`), checksum);
    }
  }
  return { size, checksum };
}

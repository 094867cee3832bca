import { chmod } from "node:fs/promises";
import type { Content } from "@freshet/api/session";
import type { Chunks } from "@freshet/content/chunks";
import { isTransient, ServerError, Status } from "@freshet/rpc/errors";
import { pause, retry } from "@freshet/rpc/retry";
import { crc32c, Digest, sameBytes } from "@freshet/transfer/checksum";
import { appendChunks } from "../bytes/disk.ts";
import type { DataDrop } from "../data-plane.ts";
import { unpack } from "./archive.ts";
import type { Incoming, Peers } from "./peers.ts";

const TRAILER_BYTES = 4;
const PAUSE_WITHOUT_PROGRESS_MS = 100;

type RemoteDrop = Pick<DataDrop, "index" | "oid" | "name" | "home">;

/** A remote drop's bytes. They go on from where they were if the connection is cut, and end only if they are right. */
export async function download(
  peers: Peers,
  { session, drop, content }: { session: string; drop: RemoteDrop; content: Content },
  signal: AbortSignal,
): Promise<Incoming> {
  const home = drop.home as string;
  const wanted = { session, drop: drop.index, size: content.size, reuseChunks: content.location !== "" };
  const open = (start: number): Promise<Incoming> =>
    retry(() => peers.get(home, { ...wanted, start }, signal), { signal });
  const first = await open(0);
  const { shape } = first;

  async function* resuming(): AsyncGenerator<Uint8Array> {
    let received = 0;
    for (let { chunks } = first; ; { chunks } = await open(received)) {
      const before = received;
      try {
        for await (const chunk of chunks) {
          received += chunk.length;
          yield chunk;
        }
        return;
      } catch (error) {
        if (signal.aborted || !isTransient(error)) throw error;
        if (received === before) await pause(PAUSE_WITHOUT_PROGRESS_MS, signal);
      }
    }
  }

  async function* verified(): AsyncGenerator<Uint8Array> {
    if (shape.isDirectory ? yield* withoutTrailer(resuming()) : yield* matching(resuming(), content)) return;
    throw new ServerError(
      Status.DATA_LOSS,
      `${drop.name || drop.oid} came from ${home} with the wrong size or checksum. ` +
        "It was changed after it completed, or it is damaged",
    );
  }

  return { shape, chunks: verified() };
}

/** Saves a remote file or folder at a path where nothing is yet. */
export async function downloadTo(path: string, ...request: Parameters<typeof download>): Promise<void> {
  return saveAt(path, await download(...request));
}

export async function saveAt(path: string, { shape, chunks }: Incoming): Promise<void> {
  if (shape.isDirectory) return unpack(chunks, path);
  await appendChunks(path, chunks);
  if (shape.mode !== undefined) await chmod(path, shape.mode & 0o7777);
}

async function* matching(chunks: Chunks, content: Content): AsyncGenerator<Uint8Array, boolean> {
  const digest = new Digest();
  for await (const chunk of chunks) {
    await digest.add(chunk);
    if (digest.size > content.size) return false;
    yield chunk;
  }
  return sameBytes(digest, content);
}

/** Adds the CRC32C of the bytes after them. A folder's archive has no checksum on record. */
export async function* withTrailer(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const digest = new Digest();
  for await (const chunk of chunks) {
    await digest.add(chunk);
    yield chunk;
  }
  const trailer = Buffer.alloc(TRAILER_BYTES);
  trailer.writeUInt32LE(digest.checksum);
  yield trailer;
}

async function* withoutTrailer(chunks: Chunks): AsyncGenerator<Uint8Array, boolean> {
  let checksum = 0;
  let tail: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const pieces = chunk.length < TRAILER_BYTES ? [Buffer.concat([tail, chunk])] : [tail, chunk];
    const last = pieces.pop() as Uint8Array;
    const cut = Math.max(0, last.length - TRAILER_BYTES);
    tail = Uint8Array.from(last.subarray(cut));
    for (const piece of [...pieces, last.subarray(0, cut)].filter(({ length }) => length > 0)) {
      checksum = crc32c(piece, checksum);
      yield piece;
    }
  }
  return tail.length === TRAILER_BYTES && Buffer.from(tail).readUInt32LE() === checksum;
}

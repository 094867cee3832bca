import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, rename, statfs, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Content } from "@freshet/api/session";
import type { DropShape } from "@freshet/api/transfer";
import { hasErrorCode } from "@freshet/input/problems";
import { hasStatus, ServerError, Status } from "@freshet/rpc/errors";
import { Digest, type Summed, sameBytes } from "@freshet/transfer/checksum";
import { appendChunks, PRIVATE_FOLDER, remove, statIfAny } from "../data/bytes/disk.ts";
import { makeFolder } from "../data/session-space.ts";
import type { Incoming } from "../data/transfer/peers.ts";

const CHUNK_BYTES = 1 << 20;

/** Lies beside a copy. Its size and checksum are those of the copy's file, which for a folder is a tar archive. */
export interface CopyNote extends Summed, DropShape {
  /** What the record said of the drop when it was copied. */
  readonly of: Content;
}

/** The second copies that this host holds for one session. They lie in its folder, and so are deleted with it. */
export class Shelf {
  private readonly folder: string;

  constructor(sessionDir: string) {
    this.folder = join(sessionDir, PRIVATE_FOLDER, "second");
  }

  /** Undefined unless there is a copy of this very content. Its bytes are not checked here. */
  async noteOf(drop: number, content: Content): Promise<CopyNote | undefined> {
    let note: Partial<CopyNote> | null;
    try {
      note = JSON.parse(await readFile(`${this.pathOf(drop)}.json`, "utf8"));
    } catch (error) {
      if (error instanceof SyntaxError || hasErrorCode(error, "ENOENT", "ENOTDIR")) return undefined;
      throw error;
    }
    if (!note?.of || !sameBytes(note.of, content)) return undefined;
    // A folder's checksum does not cover its bytes, but its stamp does.
    const isCurrent = note.isDirectory ? note.of.stamp === content.stamp : sameBytes(note as CopyNote, content);
    return isCurrent && (await statIfAny(this.pathOf(drop)))?.size === note.size ? (note as CopyNote) : undefined;
  }

  /** The copy counts only if `confirm` resolves once all the bytes are here. */
  async keep(drop: number, content: Content, { shape, chunks }: Incoming, confirm: () => Promise<void>): Promise<void> {
    makeFolder(this.folder);
    const { bavail, bsize } = await statfs(this.folder);
    // The apps on this host need the disk more than a spare copy does.
    if (content.size > (bavail * bsize) / 2) throw new Error("it would take over half of the free disk space");
    const path = this.pathOf(drop);
    const part = `${path}.${randomUUID()}`;
    const digest = new Digest();
    try {
      await appendChunks(part, summing(chunks, digest), 0o600);
      await confirm();
      await rename(part, path);
    } finally {
      await remove(part);
    }
    const note: CopyNote = { ...shape, size: digest.size, checksum: digest.checksum, of: content };
    await writeFile(`${path}.json`, JSON.stringify(note));
  }

  read(drop: number, note: CopyNote, signal: AbortSignal): AsyncIterable<Uint8Array> {
    return checked(createReadStream(this.pathOf(drop), { highWaterMark: CHUNK_BYTES, signal }), note);
  }

  /** Reads the whole copy. A damaged one is removed, or it would keep a sound one from being made. */
  async isWhole(drop: number, content: Content, signal: AbortSignal): Promise<boolean> {
    const note = await this.noteOf(drop, content);
    if (!note) return false;
    try {
      for await (const _ of this.read(drop, note, signal));
      return true;
    } catch (error) {
      if (!hasStatus(error, Status.DATA_LOSS) && !hasErrorCode(error, "EIO")) throw error;
      await remove(this.pathOf(drop));
      return false;
    }
  }

  private pathOf(drop: number): string {
    return join(this.folder, String(drop));
  }
}

/** Passes the chunks on, and ends with an error if they are not the expected bytes. */
export async function* checked(chunks: AsyncIterable<Uint8Array>, expected: Summed): AsyncGenerator<Uint8Array> {
  const digest = new Digest();
  yield* summing(chunks, digest);
  if (!sameBytes(digest, expected)) throw new ServerError(Status.DATA_LOSS, "the second copy is damaged");
}

async function* summing(chunks: AsyncIterable<Uint8Array>, digest: Digest): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    await digest.add(chunk);
    yield chunk;
  }
}

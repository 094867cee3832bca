import type { Stats } from "node:fs";
import { type FileHandle, open, rm, stat } from "node:fs/promises";
import type { Chunks } from "@freshet/content/chunks";
import { hasErrorCode } from "@freshet/input/problems";

/** The folder, in a session's own, for what is not the user's. */
export const PRIVATE_FOLDER = ".freshet";

const REASONS: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space and resume the session",
  EDQUOT: "the disk quota is used up. Free some space and resume the session",
  EROFS: "the file system is read-only",
  EACCES: "permission denied",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "the name is too long",
};

/** A failure to write, in the user's words where there are any. It keeps its `code`. */
export function cannotWrite(path: string, error: unknown): unknown {
  const code = Object.keys(REASONS).find((known) => hasErrorCode(error, known));
  return code ? Object.assign(new Error(`cannot write ${path}: ${REASONS[code]}`, { cause: error }), { code }) : error;
}

export async function statIfAny(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR")) return undefined;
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

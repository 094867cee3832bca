import { type FileHandle, open } from "node:fs/promises";
import type { Catalog } from "../catalog.ts";
import type { FileConfig } from "../config.ts";
import { recogniseFormat } from "../formats/choose-format.ts";
import { formatLines } from "../formats/text.ts";
import { withLock } from "../safe-files.ts";
import { explaining, fileCatalog } from "./file.ts";

const HEAD_BYTES = 1 << 16;

async function textAt(handle: FileHandle, position: number, length: number): Promise<string> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.toString("utf8", 0, bytesRead);
}

/** False, with nothing written, where lines of UTF-8 would spoil the file. */
async function append(path: string, lines: string, checkLock: () => void): Promise<boolean> {
  const handle = await open(path, "a+");
  try {
    const head = await textAt(handle, 0, HEAD_BYTES);
    if (head.includes("\0") || recogniseFormat(head.replace(/^\uFEFF/, ""), path) !== "text") return false;
    const { size } = await handle.stat();
    const opening = size === 0 || (await textAt(handle, size - 1, 1)) === "\n" ? "" : "\n";
    checkLock();
    try {
      await handle.appendFile(opening + lines);
      await handle.sync();
    } catch (error) {
      await handle.truncate(size);
      throw error;
    }
    return true;
  } finally {
    await handle.close();
  }
}

/** Appends each insert to a text catalog without reading it, so it may hold repeats. Of those, the last counts. */
export function flushedCache(config: FileConfig): Catalog {
  const { path } = config;
  const file = fileCatalog({ ...config, create: true });
  if (!file.writable) return file;
  return {
    ...file,
    async insert(replicas) {
      const lines = formatLines(replicas, config.quote);
      if (
        !(await explaining(
          path,
          withLock(path, (checkLock) => append(path, lines, checkLock)),
        ))
      )
        await file.insert(replicas);
    },
  };
}

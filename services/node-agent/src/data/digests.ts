import type { Stats } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { crc32c, Digest, type Summed } from "@freshet/transfer/checksum";
import { CHUNK_BYTES } from "./chunks.ts";
import { PRIVATE_FOLDER, statIfAny } from "./disk.ts";
import { fileChunks } from "./file-chunks.ts";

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

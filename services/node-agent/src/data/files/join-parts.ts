import { chmod } from "node:fs/promises";
import { join } from "node:path";
import { fileChunks } from "@freshet/content/file-chunks";
import { statIfThere } from "@freshet/content/file-stamps";
import { rawPath } from "@freshet/content/tree";
import { appendChunks, cannotWrite } from "../bytes/disk.ts";
import { replaceFile } from "../bytes/replace-file.ts";
import { copyTree } from "./copy-tree.ts";
import { removePart } from "./file-drafts.ts";

/** Files are joined end to end and folders are merged. If no producer wrote its part, the path stays as it is. */
export async function joinParts(parts: string[], path: string): Promise<void> {
  // Whether the later producer would have replaced the file or added to it, had they shared the folder, is unknown.
  function clash(name: string): never {
    throw new Error(
      `several producers have written ${join(path, name)}, each in a folder of its own since it may be retried or runs ` +
        "on another host. Have each write files with names of their own, or link them all to one File drop",
    );
  }
  try {
    const files: { part: string; mode: number }[] = [];
    for (const part of parts) {
      const stats = await statIfThere(part);
      if (stats?.isDirectory()) await copyTree(rawPath(part), rawPath(path), "move", clash);
      else if (stats?.isFile()) files.push({ part, mode: Number(stats.mode) });
    }
    if (files.length === 0) return;
    await replaceFile(path, async (into) => {
      if (files.length === 1 && into !== path) return copyTree(rawPath(files[0].part), rawPath(into), "move");
      for (const { part } of files) await appendChunks(into, fileChunks(part));
      if (into !== path) await chmod(into, files[0].mode);
    });
  } catch (error) {
    throw error instanceof Error && error.cause ? error : cannotWrite(path, error);
  } finally {
    for (const part of parts) await removePart(part);
  }
}

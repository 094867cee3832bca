import { createHash } from "node:crypto";
import { constants, createReadStream } from "node:fs";
import { copyFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { hasErrorCode } from "@freshet/input/problems";

/** Where a logical file lies in a folder. A graph may come from anywhere, so the name is checked here too. */
export function pathIn(folder: string, lfn: string): string {
  return join(folder, checkedName(lfn));
}

export function checkedName(lfn: string): string {
  if (lfn.split("/").every((part) => part !== "" && part !== "." && part !== "..")) return lfn;
  throw new Error(`the logical name "${lfn}" would leave its folder`);
}

/** Shares the blocks where the file system can, so that a copy costs nothing until one side is changed. */
export function copy(source: string, target: string): Promise<void> {
  return copyFile(source, target, constants.COPYFILE_FICLONE);
}

/** Copies a file if that costs nothing, and says whether it did. */
export async function clone(source: string, target: string): Promise<boolean> {
  try {
    await copyFile(source, target, constants.COPYFILE_FICLONE_FORCE);
    return true;
  } catch (error) {
    if (hasErrorCode(error, "ENOTSUP", "EOPNOTSUPP", "EXDEV", "EINVAL", "ENOSYS", "ENOTTY", "EPERM")) return false;
    throw error;
  }
}

/** A name for a file or folder that stands for any text. */
export function fileNameFor(text: string): string {
  if (/^\w[\w.-]{0,99}$/.test(text)) return text;
  return `${text.replace(/\W+/g, "_").slice(0, 80)}+${createHash("sha256").update(text).digest("hex").slice(0, 12)}`;
}

/** What is at a path, following links. */
export async function kindAt(path: string): Promise<"file" | "other" | "nothing"> {
  try {
    return (await stat(path)).isFile() ? "file" : "other";
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR")) return "nothing";
    throw error;
  }
}

export async function sha256Of(path: string, signal: AbortSignal): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 1 << 18 })) hash.update(chunk);
  return hash.digest("hex");
}

import { constants } from "node:fs";
import { chmod, copyFile, link, mkdir, realpath, rename, rm, symlink, utimes } from "node:fs/promises";
import { dirname, isAbsolute, join, relative } from "node:path";
import { bytesOf, type Entry, entryAt, type RawPath, rawPath, textOf, unlessGone, walk } from "@freshet/content/tree";
import { hasErrorCode } from "@freshet/input/problems";
import { collect } from "@freshet/rpc/streams";
import { isAtOrInside } from "./naming.ts";

/** How a file gets to its new place. A link or a move that the file system refuses becomes a copy. */
type Way = "copy" | "link" | "move";

/**
 * Puts a file or a folder at another path, with its permissions, times and links. Folders are merged with those that
 * are there. A file that meets another is given to `clash`, and left behind.
 */
export async function copyTree(from: RawPath, to: RawPath, way: Way, clash?: (name: string) => void): Promise<void> {
  const top = (await entryAt(from)) as Entry;
  const entries = [top, ...(top.stats.isDirectory() ? await collect(walk(from)) : [])];
  const made: Entry[] = [];
  for (const entry of entries) {
    const { name, stats, target } = entry;
    const [source, path] = [bytesOf(from, name), bytesOf(to, name)];
    const there = clash && (await entryAt(to, name));
    if (there) {
      const isEmptyTwin = there.stats.isFile() && stats.isFile() && there.stats.size + stats.size === 0n;
      if (!isEmptyTwin && !(there.stats.isDirectory() && stats.isDirectory())) clash(textOf(name));
    } else if (stats.isDirectory()) {
      await mkdir(path, { recursive: true });
      made.push(entry);
    } else if (target !== undefined) await symlink(bytesOf(target), path);
    else if (way === "copy" || !(await shares(source, path, way))) {
      if (!stats.isFile()) throw new Error(`${source} is a device, a socket or a named pipe, which cannot be copied`);
      await copyFile(source, path, constants.COPYFILE_FICLONE);
      await utimes(path, stats.atime, stats.mtime);
    }
  }
  // Last, and from the inside out, since a folder may be read-only.
  for (const { name, stats } of made.toReversed()) await chmod(bytesOf(to, name), Number(stats.mode) & 0o7777);
}

async function shares(source: Buffer, path: Buffer, way: Way): Promise<boolean> {
  try {
    await (way === "link" ? link : rename)(source, path);
    return true;
  } catch (error) {
    if (hasErrorCode(error, "EXDEV", "EPERM", "EACCES", "EMLINK", "ENOTSUP")) return false;
    throw error;
  }
}

export interface LinkRules {
  /** The output is about to be moved to another path. */
  isMoving: boolean;
  /** Whether a path will be gone before the output is. */
  isShortLived(path: string): boolean;
}

/** Makes the symbolic links in an output last: one to something short-lived is replaced by a copy of that. */
export async function secureLinks(path: string, { isMoving, isShortLived }: LinkRules): Promise<void> {
  const top = await entryAt(rawPath(path));
  if (!top || top.stats.isFile()) return;
  const root = (top.stats.isDirectory() ? await realpath(path, "latin1") : rawPath(path)) as RawPath;
  for (const { name, target } of top.stats.isDirectory() ? await collect(walk(root)) : [top]) {
    const at = join(root, name) as RawPath;
    const real = target && ((await realpath(bytesOf(at), "latin1").catch(unlessGone)) as RawPath | undefined);
    if (!target || !real) continue;
    const isInternal = isAtOrInside(root, real);
    const needsCopy = !isInternal && isShortLived(textOf(real));
    if (!needsCopy && !(isMoving && isInternal === isAbsolute(target))) continue;
    await rm(bytesOf(at));
    if (needsCopy) await copyTree(real, at, "copy");
    else await symlink(bytesOf(isInternal ? relative(dirname(at), real) || "." : real), bytesOf(at));
  }
}

import { createHash } from "node:crypto";
import { type BigIntStats, statSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { dirname } from "node:path";
import { fileStamp, identityOf, isLockFile, shortHash, statIfThere } from "@freshet/content/file-stamps";
import { bytesOf, type Entry, onPaths, type RawPath, rawPath, textOf, unlessGone, walk } from "@freshet/content/tree";
import { NOTHING } from "@freshet/graph/paths";
import { crc32c, type Summed } from "@freshet/transfer/checksum";
import { isAtOrInside } from "./naming.ts";

/** The stamp of an input that was missing, and counts as empty. */
export const MISSING = "missing";

/**
 * What lies at a path, as far as can be told without reading it. A stamp covers each file's inode, size and times.
 * The time of the last change is among them, which nobody can set, so an edit shows even at the same size and date.
 *
 * A folder's stamp is `all:old:newest`: a hash of all entries, one of its files alone, and the time of the newest.
 * Hashing only the files up to that time later on tells a folder that has merely grown from one that has changed.
 */
export interface Sighting extends Summed {
  readonly stamp: string;
  /** Undefined if nothing is there. */
  readonly stats?: BigIntStats;
  readonly newest: bigint;
  /** In milliseconds. Unlike `newest`, it shows a deletion too. */
  readonly changedAt: number;
  /** Whether all that the stamp `since` covered is still there, unchanged. */
  readonly keepsAll: boolean;
}

export interface SightOptions {
  /** Relative paths in a folder that are left out of its stamp. */
  except?: readonly string[];
  since?: string;
  signal?: AbortSignal;
  followLinks?: boolean;
}

/** A folder's size is that of its files, and its checksum covers their names and sizes. A file is not summed here. */
export async function sight(
  path: string,
  { except = [], since = "", signal, followLinks = true }: SightOptions = {},
): Promise<Sighting> {
  const stats = await statIfThere(path);
  if (!stats?.isDirectory()) {
    const stamp = stats ? fileStamp(stats) : NOTHING;
    return {
      stamp,
      stats,
      size: 0,
      checksum: 0,
      newest: stats?.ctimeNs ?? 0n,
      changedAt: Number(stats?.ctimeMs ?? 0),
      keepsAll: stamp === bareStamp(since),
    };
  }
  const root = rawPath(path);
  const isLeftOut = onPaths(except);
  const [allBefore, oldBefore, until = "0"] = bareStamp(since).split(":");
  const [all, files, old] = [createHash("sha1"), createHash("sha1"), createHash("sha1")];
  const summed = { size: 0, checksum: 0, newest: 0n, changedAt: Number(stats.ctimeMs) };
  let count = 0;
  for await (const entry of walk(root, signal)) {
    const bytes = entry.stats.isFile() ? Number(entry.stats.size) : 0;
    summed.size += bytes;
    summed.checksum = crc32c(Buffer.from(`${textOf(entry.name)}\0${bytes}\0`), summed.checksum);
    if (isLeftOut(entry.name) || isLockFile(entry.name)) continue;
    const behind = followLinks ? await behindLink(root, entry, signal) : "";
    const line = `${entry.name}\0${identityOf(entry)} ${behind}\0`;
    summed.changedAt = Math.max(summed.changedAt, Number(entry.stats.ctimeMs));
    count++;
    all.update(line);
    if (entry.stats.isDirectory()) continue;
    files.update(line);
    if (entry.stats.ctimeNs <= BigInt(until)) old.update(line);
    if (entry.stats.ctimeNs > summed.newest) summed.newest = entry.stats.ctimeNs;
  }
  const [allNow, filesNow, oldNow] = [all, files, old].map((hash) => hash.digest("base64url").slice(0, 16));
  // A folder that only other drops have made, on the way to their own paths, holds nothing of this one's.
  const stamp = count === 0 && except.length > 0 ? NOTHING : `${allNow}:${filesNow}:${summed.newest}`;
  return {
    ...summed,
    stamp,
    stats,
    keepsAll: allNow === allBefore || oldNow === oldBefore || stamp === bareStamp(since),
  };
}

/** The stamp of what a link leads to outside its folder, since an app that updates the folder changes that too. */
export async function behindLink(root: RawPath, { name, target }: Entry, signal?: AbortSignal): Promise<string> {
  if (target === undefined) return "";
  const [real, realRoot] = await Promise.all([name, ""].map((each) => realpath(bytesOf(root, each)).catch(unlessGone)));
  if (real === undefined) return "dangling";
  if (realRoot === undefined || isAtOrInside(realRoot, real) || isAtOrInside(real, realRoot)) return "";
  const stats = await statIfThere(real);
  return stats?.isFile() || stats?.isDirectory() ? (await sight(real, { signal, followLinks: false })).stamp : "";
}

/** Names the agent and the very folder that a path is in, so that another disk with the same path is not mistaken for it. */
export function diskOf(agent: string, path: string): string {
  return `${shortHash(agent)}.${folderIdentity(dirname(path))}`;
}

export function isOnDisk(disk: string, agent: string, path: string): boolean {
  const [writer, folder] = disk.split(".");
  return writer === shortHash(agent) || folder === folderIdentity(dirname(path));
}

export function folderIdentity(folder: string): string {
  try {
    const { ino, birthtimeNs } = statSync(folder, { bigint: true });
    return shortHash(`${ino} ${birthtimeNs}`);
  } catch (error) {
    return unlessGone(error) ?? "none";
  }
}

/** The stamp of a completed drop with a name of its own also says which disk it is on. */
export function withDisk(stamp: string, disk: string): string {
  return `${stamp}@${disk}`;
}

export function bareStamp(stamp: string): string {
  return stamp.split("@")[0];
}

export function diskIn(stamp: string | undefined): string {
  return stamp?.split("@")[1] ?? "";
}

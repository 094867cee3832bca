import type { BigIntStats } from "node:fs";
import { lstat, readdir, readlink } from "node:fs/promises";
import { hasErrorCode } from "@freshet/input/problems";

const STATS_AT_ONCE = 64;
/** What Freshet itself puts among users' files. It is part of no drop. */
const OWN_NAMES = /^\.freshet(-aside|-mark-.*|-.*\.part)?$/;

/**
 * A path with one character for each of its bytes. File names need not be UTF-8, and an ordinary string would turn
 * the bytes of such a name into replacement characters, which name no file. Node's path functions work on it as it is.
 */
export type RawPath = string & { readonly bytesAsCharacters: true };

export function rawPath(path: string): RawPath {
  return Buffer.from(path).toString("latin1") as RawPath;
}

/** For the file system's calls. An empty part is left out. */
export function bytesOf(...parts: string[]): Buffer {
  return Buffer.from(parts.filter(Boolean).join("/"), "latin1");
}

/** For messages, and for comparing with ordinary paths. */
export function textOf(path: string): string {
  return bytesOf(path).toString();
}

export interface Entry {
  /** From the folder that is walked. */
  readonly name: RawPath;
  readonly stats: BigIntStats;
  /** Where a symbolic link points. */
  readonly target?: RawPath;
}

/** All that is in a folder: level by level, each folder's entries by name, and without following links. */
export async function* walk(root: RawPath, signal?: AbortSignal): AsyncGenerator<Entry> {
  const folders = [""];
  for (const folder of folders) {
    const listing = await readdir(bytesOf(root, folder), "buffer").catch((error) =>
      folder ? unlessGone(error) : Promise.reject(error),
    );
    const names = (listing ?? [])
      .map((bytes) => ({ raw: bytes.toString("latin1"), text: bytes.toString() }))
      .filter(({ raw }) => !OWN_NAMES.test(raw))
      .sort((a, b) => (a.text < b.text || (a.text === b.text && a.raw < b.raw) ? -1 : 1))
      .map(({ raw }) => (folder ? `${folder}/${raw}` : raw) as RawPath);
    for (let first = 0; first < names.length; first += STATS_AT_ONCE) {
      signal?.throwIfAborted();
      const batch = names.slice(first, first + STATS_AT_ONCE);
      for (const entry of await Promise.all(batch.map((name) => entryAt(root, name)))) {
        if (entry?.stats.isDirectory()) folders.push(entry.name);
        if (entry) yield entry;
      }
    }
  }
}

/** Undefined if nothing is there. The empty name stands for `root` itself. */
export async function entryAt(root: RawPath, name = "" as RawPath): Promise<Entry | undefined> {
  try {
    const path = bytesOf(root, name);
    const stats = await lstat(path, { bigint: true });
    return { name, stats, target: stats.isSymbolicLink() ? ((await readlink(path, "latin1")) as RawPath) : undefined };
  } catch (error) {
    return unlessGone(error);
  }
}

export function unlessGone(error: unknown): undefined {
  if (hasErrorCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
  throw error;
}

/** Tells the entries that are, lie in, or lead to one of some relative paths. */
export function onPaths(paths: readonly string[]): (name: string) => boolean {
  const listed = new Set<string>(paths.map(rawPath));
  const leading = new Set([...listed].flatMap(foldersOf));
  return (name) =>
    listed.size > 0 && (listed.has(name) || leading.has(name) || foldersOf(name).some((folder) => listed.has(folder)));
}

/** The folders on the way to a relative path, the outermost first. */
export function foldersOf(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
}

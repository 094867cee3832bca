import { constants } from "node:fs";
import { chmod, copyFile, mkdir, readFile, realpath, rename, symlink, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { identityOf, statIfThere } from "@freshet/content/file-stamps";
import {
  bytesOf,
  type Entry,
  entryAt,
  foldersOf,
  onPaths,
  type RawPath,
  rawPath,
  unlessGone,
  walk,
} from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { collect } from "@freshet/rpc/streams";
import { remove } from "../bytes/disk.ts";
import type { SessionSpace } from "../session-space.ts";
import type { Clearing } from "./removal.ts";
import { behindLink } from "./stamps.ts";

/** What is copied before one write where the file system cannot clone, and what a session keeps of such copies. */
const MOST_BYTES_COPIED = 64 * 2 ** 20;
const MOST_BYTES_KEPT = 2 ** 30;
const MOST_FILES = 4_096;

interface SavedEntry {
  name: RawPath;
  identity: string;
  kind: "file" | "folder" | "link" | "other";
  mode: number;
  modifiedMs: number;
  target?: RawPath;
  /** A file's bytes are beside the manifest, under its position in the list. */
  isCopied?: boolean;
  /** For a link that leaves the folder, the stamp of what it leads to. That is not saved. */
  behind?: string;
  /** The file is older than the session and has another name too, which a copy would not be put back under. */
  isShared?: boolean;
}

interface Manifest {
  /** The stamp of what was saved. */
  before: string;
  root: RawPath;
  entries: SavedEntry[];
}

/** What must be taken away, and what put back, to get from the present state to a saved one. */
interface Difference {
  surplus: string[];
  lacking: SavedEntry[];
}

/**
 * Keeps what lay at a path before a drop was written there, so that the write can be undone. The list of entries is
 * always kept, and is enough to undo additions. Bytes are kept where they can be cloned, and otherwise within a limit.
 */
export class Backups {
  /** By drop, oldest first, the bytes that were really copied. */
  private readonly copied = new Map<DropIndex, number>();
  private bytesKept = 0;

  constructor(private readonly space: SessionSpace) {}

  /** Gives whether writing to the path can change files that lie elsewhere. */
  async save(
    drop: DropIndex,
    location: string,
    before: string,
    except: readonly string[],
    signal: AbortSignal,
  ): Promise<boolean> {
    await this.discard(drop);
    const folder = this.folderOf(drop);
    const root = (await realpath(location, "latin1")) as RawPath;
    // A folder that contains the session's folder is not saved, since restoring it would also roll back Freshet's own
    // files.
    if (rawPath(`${await realpath(this.space.dir)}/`).startsWith(`${root}/`)) return false;
    await mkdir(folder, { recursive: true });
    const entries = await entriesOf(root, except, signal);
    const saved = entries.map(describe);
    const sessionBegan = (await statIfThere(this.space.dir))?.birthtimeNs ?? 0n;
    for (const [at, entry] of entries.entries()) {
      const { stats } = entry;
      saved[at].behind = await behindLink(root, entry, signal);
      saved[at].isShared = stats.isFile() && stats.nlink > 1n && stats.birthtimeNs < sessionBegan;
    }
    const files = [...entries.keys()].filter((at) => entries[at].stats.isFile());
    let canClone = true;
    let bytes = 0;
    for (const at of files.sort((a, b) => Number(entries[a].stats.size - entries[b].stats.size)).slice(0, MOST_FILES)) {
      signal.throwIfAborted();
      const [from, to] = [bytesOf(root, entries[at].name), join(folder, String(at))];
      // The failure only says that this file system has no clones.
      canClone &&= await copyFile(from, to, constants.COPYFILE_FICLONE_FORCE).then(
        () => true,
        () => false,
      );
      if (!canClone && bytes + Number(entries[at].stats.size) > MOST_BYTES_COPIED) break;
      if (!canClone) await copyFile(from, to);
      bytes += canClone ? 0 : Number(entries[at].stats.size);
      saved[at].isCopied = true;
    }
    await writeFile(join(folder, "part"), JSON.stringify({ before, root, entries: saved } satisfies Manifest));
    await rename(join(folder, "part"), join(folder, "manifest"));
    this.copied.set(drop, bytes);
    this.bytesKept += bytes;
    for (const oldest of this.copied.keys()) if (this.bytesKept > MOST_BYTES_KEPT) await this.discard(oldest);
    const isLink = (await entryAt(rawPath(location)))?.target !== undefined;
    return isLink || saved.some(({ behind, isShared }) => isShared || (behind && behind !== "dangling"));
  }

  async canRestore(drop: DropIndex, location: string, before: string, except: readonly string[]): Promise<boolean> {
    const manifest = await this.manifestOf(drop, before);
    if (!manifest) return false;
    const root = await realpath(location, "latin1").catch(unlessGone);
    if (root !== undefined && root !== manifest.root) return false;
    const { lacking } = await differenceFrom(manifest, except);
    for (const { name, behind } of manifest.entries.filter(({ behind }) => behind)) {
      const link = await entryAt(manifest.root, name);
      if (link?.target !== undefined && (await behindLink(manifest.root, link)) !== behind) return false;
    }
    return lacking.every(
      ({ kind, isCopied, isShared }) => (isCopied && !isShared) || kind === "folder" || kind === "link",
    );
  }

  /** Only after `canRestore`. */
  async restore(drop: DropIndex, before: string, except: readonly string[], clearing: Clearing): Promise<void> {
    const manifest = await this.manifestOf(drop, before);
    if (!manifest) throw new Error("the saved copy of what was there has gone");
    const { root, entries } = manifest;
    const { surplus, lacking } = await differenceFrom(manifest, except);
    for (const name of surplus) await clearing.takeAway(root, name);
    const positions = new Map(entries.map((entry, at) => [entry, at]));
    for (const entry of lacking) {
      const path = bytesOf(root, entry.name);
      if (entry.kind === "folder") await mkdir(path, { recursive: true });
      else if (entry.kind === "link") await symlink(bytesOf(entry.target as string), path);
      else await copyFile(join(this.folderOf(drop), String(positions.get(entry))), path, constants.COPYFILE_FICLONE);
    }
    for (const { name, kind, mode, modifiedMs } of lacking.toReversed()) {
      if (kind === "link") continue;
      await utimes(bytesOf(root, name), new Date(), modifiedMs / 1000);
      await chmod(bytesOf(root, name), mode);
    }
  }

  /** Notes that the agent is still there. A change well after the last such note was not made by one of its commands. */
  async noteAlive(): Promise<void> {
    await writeFile(this.space.privatePath("saved", "alive"), "").catch(unlessGone);
  }

  async lastAliveAt(): Promise<number> {
    return Number((await statIfThere(this.space.privatePath("saved", "alive")))?.mtimeMs ?? Infinity);
  }

  async discard(drop: DropIndex): Promise<void> {
    this.bytesKept -= this.copied.get(drop) ?? 0;
    this.copied.delete(drop);
    await remove(this.folderOf(drop));
  }

  discardAll(): Promise<void> {
    return remove(this.space.privatePath("saved"));
  }

  private folderOf(drop: DropIndex): string {
    return this.space.privatePath("saved", String(drop));
  }

  private async manifestOf(drop: DropIndex, before: string): Promise<Manifest | undefined> {
    const text = await readFile(join(this.folderOf(drop), "manifest"), "utf8").catch(unlessGone);
    // Nothing here is synced, so a power cut can leave the file empty or cut short.
    const manifest: Manifest | undefined = text?.endsWith("]}") ? JSON.parse(text) : undefined;
    return manifest?.before === before ? manifest : undefined;
  }
}

/** Takes away all that is at a path, except what other drops are writing inside it. */
export async function clearPath(location: string, except: readonly string[], clearing: Clearing): Promise<void> {
  const root = rawPath(location);
  if (except.length === 0) return clearing.takeAway(root, "");
  const { surplus } = await differenceFrom({ root, entries: [] }, except);
  for (const name of surplus) await clearing.takeAway(root, name);
}

async function entriesOf(root: RawPath, except: readonly string[], signal?: AbortSignal): Promise<Entry[]> {
  const top = await entryAt(root);
  if (!top?.stats.isDirectory()) return top ? [top] : [];
  const isLeftOut = onPaths(except);
  const inside = (await collect(walk(root, signal))).filter(({ name }) => !isLeftOut(name));
  return except.length > 0 ? inside : [top, ...inside];
}

function describe(entry: Entry): SavedEntry {
  const { name, stats, target } = entry;
  const kind = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : target === undefined ? "other" : "link";
  return {
    name,
    identity: identityOf(entry),
    kind,
    mode: Number(stats.mode) & 0o7777,
    modifiedMs: Number(stats.mtimeMs),
    target,
  };
}

async function differenceFrom(
  { root, entries }: Omit<Manifest, "before">,
  except: readonly string[],
): Promise<Difference> {
  const now = new Map((await entriesOf(root, except)).map((entry) => [entry.name, describe(entry)]));
  const saved = new Map(entries.map((entry) => [entry.name, entry]));
  const stays = ({ name, identity, kind }: SavedEntry): boolean =>
    saved.get(name)?.identity === identity || (kind === "folder" && saved.get(name)?.kind === "folder");
  const leaving = new Set<string>([...now.values()].filter((entry) => !stays(entry)).map(({ name }) => name));
  const goesWithFolder = (name: string): boolean =>
    name !== "" && (leaving.has("") || foldersOf(name).some((folder) => leaving.has(folder)));
  return {
    surplus: [...leaving].filter((name) => !goesWithFolder(name)),
    lacking: entries.filter(({ name, identity }) => now.get(name)?.identity !== identity),
  };
}

import { rmSync, type Stats, statSync } from "node:fs";
import { chmod, copyFile, cp, link, rmdir } from "node:fs/promises";
import { dirname } from "node:path";
import type { Content } from "@freshet/api/session";
import type { LocalStore } from "@freshet/components/store";
import { hasErrorCode } from "@freshet/input/problems";
import { type Summed, sameBytes } from "@freshet/transfer/checksum";
import { Contributions } from "./contributions.ts";
import type { DataDrop, User } from "./data-plane.ts";
import { digestPath } from "./digests.ts";
import { appendChunks, cannotWrite, statIfAny } from "./disk.ts";
import { fileChunks } from "./file-chunks.ts";
import { InPlaceDraft, PartDraft, removePart, replaceFile } from "./file-drafts.ts";
import { fileSource } from "./file-source.ts";
import type { Draft, Keeper, Source } from "./keeper.ts";
import { isInside } from "./naming.ts";
import { type Placed, Places } from "./places.ts";
import { makeFolder, type Space } from "./space.ts";

/** File and directory drops whose home is this host. */
export class FileKeeper implements Keeper {
  readonly places: Places;
  private readonly parts: Contributions<string>;
  /** The latest attempt at each drop that is written in place. An earlier one must leave the path alone. */
  private readonly writers = new Map<number, User>();
  /** Saves reading a file again that was summed as it was written. */
  private readonly sums = new Map<number, Summed>();

  constructor(private readonly space: Space) {
    this.places = new Places(space);
    this.parts = new Contributions((part) => space.inBackground(removePart(part)));
  }

  draft(drop: DataDrop, user: User): Draft {
    const placed = this.places.of(drop);
    const { path } = placed;
    const isDirectory = drop.node.store.kind === "directory";
    const isAlone = placed.producers <= 1;
    makeFolder(dirname(path));
    // Claimed even for parts: the producers may write to the path by its name.
    const isOwn = this.places.claim(drop, placed);
    if (!isAlone && !isDirectory) {
      return new PartDraft(this.space, { path, asFolder: false }, (part) => this.parts.set(drop.index, user.app, part));
    }
    const fresh = isOwn && isAlone;
    if (fresh) rmSync(path, { recursive: true, force: true });
    if (startsAsFolder(drop)) makeFolder(path);
    this.writers.set(drop.index, user);
    this.sums.delete(drop.index);
    return new InPlaceDraft({
      path,
      fresh,
      committed: (written) => {
        if (written && fresh) this.sums.set(drop.index, written);
      },
      aborted: async () => {
        if (fresh && this.writers.get(drop.index) === user) await this.places.removeIfOwn(drop.index, placed);
      },
    });
  }

  withdraw(drop: number, app: number): void {
    this.parts.set(drop, app, undefined);
  }

  async seal(drop: DataDrop): Promise<Content> {
    const placed = this.places.of(drop);
    const isInput = drop.producers.length === 0 && !this.writers.has(drop.index);
    this.writers.delete(drop.index);
    if (this.parts.has(drop.index)) await joinParts(this.parts.take(drop), placed.path);
    const location = isInput ? await this.settleInput(drop, placed) : await this.settleOutput(drop, placed);
    const stats = (await statIfAny(location)) as Stats;
    const summed = this.sums.get(drop.index);
    this.sums.delete(drop.index);
    const { size, checksum } = summed?.size === stats.size ? summed : await digestPath(location, stats);
    this.places.settle(drop, location);
    return { size, checksum, location };
  }

  source(drop: DataDrop, content: Content): Source {
    return fileSource(drop, content.location);
  }

  async verify(drop: DataDrop, content: Content): Promise<boolean> {
    const stats = await statIfAny(content.location);
    if (!stats || (stats.isFile() && stats.size !== content.size)) return false;
    // Later apps add to a folder as a matter of course, so it is enough that it has not shrunk.
    const found = await digestPath(content.location, stats);
    if (stats.isDirectory() ? found.size < content.size : !sameBytes(found, content)) return false;
    this.places.settle(drop, content.location);
    return true;
  }

  async expire(drop: DataDrop): Promise<void> {
    const placed = this.places.of(drop);
    if (drop.producers.length === 0 || !(await this.places.removeIfOwn(drop.index, placed))) return;
    const folder = dirname(placed.path);
    if (drop.node.values.delete_parent_directory !== true || folder === this.space.dir) return;
    await rmdir(folder).catch((error) => {
      if (!hasErrorCode(error, "ENOTEMPTY", "ENOENT")) throw error;
    });
  }

  async forget(drop: number): Promise<void> {
    this.parts.forget(drop);
    this.sums.delete(drop);
  }

  private async settleInput(drop: DataDrop, placed: Placed): Promise<string> {
    const { values, store } = drop.node;
    const stats = await statIfAny(placed.path);
    if (stats && store.kind === "directory" && !stats.isDirectory()) throw new Error(`${placed.path} is not a folder`);
    if (stats) return placed.path;
    const given = await (store as LocalStore).initialContent?.(this.space.stored(drop));
    const isMissing = !given && !placed.generated && values.create_if_missing !== true;
    if (isMissing && (values.check_filepath_exists === true || values.check_exists === true)) {
      throw new Error(`${placed.path} does not exist on ${this.space.around.agent}. Put it there, or correct the path`);
    }
    // Graphs use missing files as markers. One that is only mistyped must not come to exist among the user's own.
    const path = isMissing && !isInside(this.space.dir, placed.path) ? this.places.generated(drop).path : placed.path;
    if (isMissing) this.space.around.log.warn(`${placed.path} does not exist, so ${drop.name || drop.oid} is empty`);
    await create(drop, path, given);
    return path;
  }

  private async settleOutput(drop: DataDrop, { path, sharedPath }: Placed): Promise<string> {
    const stats = await statIfAny(path);
    if (stats?.isFile() && sharedPath) {
      await replaceFile(sharedPath, (into) => link(path, into).catch(() => copyFile(path, into)));
    }
    if (stats) return path;
    // The app went by the name in the graph, and not by the path that it was given.
    if (sharedPath && (await statIfAny(sharedPath))) return sharedPath;
    await create(drop, path);
    return path;
  }
}

/** With `create_if_missing` switched off, the app makes the folder itself, as `mkdir` and `cp -r` expect. */
export function startsAsFolder(drop: DataDrop): boolean {
  return drop.node.store.kind === "directory" && drop.node.values.create_if_missing !== false;
}

async function create(drop: DataDrop, path: string, bytes?: Uint8Array): Promise<void> {
  const isDirectory = drop.node.store.kind === "directory";
  makeFolder(isDirectory ? path : dirname(path));
  if (!isDirectory) await appendChunks(path, bytes ? [bytes] : []);
}

/** Files are joined end to end and folders are merged. If no producer wrote its part, the path stays as it is. */
async function joinParts(parts: string[], path: string): Promise<void> {
  try {
    const files = parts.filter((part) => statSync(part, { throwIfNoEntry: false })?.isFile());
    for (const part of parts) {
      if ((await statIfAny(part))?.isDirectory()) await cp(part, path, { recursive: true, verbatimSymlinks: true });
    }
    if (files.length === 0) return;
    await replaceFile(path, async (into) => {
      for (const part of files) await appendChunks(into, fileChunks(part));
      if (into !== path) await chmod(into, statSync(files[0]).mode);
    });
  } catch (error) {
    throw error instanceof Error && error.cause ? error : cannotWrite(path, error);
  } finally {
    for (const part of parts) await removePart(part);
  }
}

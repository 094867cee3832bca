import { chmod, mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { bytesOf, entryAt, type RawPath, rawPath, walk } from "@freshet/content/tree";
import { hasErrorCode } from "@freshet/input/problems";
import { cannotWrite } from "../bytes/disk.ts";
import { copyTree } from "./copy-tree.ts";
import { isInside, type SessionFolder } from "./naming.ts";

const ASIDE_FOLDER = ".freshet-aside";

/** Removes a file or a folder, even one that an app has made read-only. */
export async function removeTree(path: RawPath): Promise<void> {
  const options = { recursive: true, force: true };
  try {
    await rm(bytesOf(path), options);
  } catch (error) {
    if (!hasErrorCode(error, "EACCES", "EPERM") || !(await entryAt(path))?.stats.isDirectory()) throw error;
    await chmod(bytesOf(path), 0o700);
    for await (const { name, stats } of walk(path)) if (stats.isDirectory()) await chmod(bytesOf(path, name), 0o700);
    await rm(bytesOf(path), options);
  }
}

/**
 * Takes things out of the way at one path. In the session's own folder they are deleted. Anywhere else somebody other
 * than the attempt may have put them there, and nothing shows who did, so they are moved aside and the user is told.
 */
export class Clearing {
  private aside?: string;

  /** `depth` is that of the drop's path in its family. What is moved aside must not end up in another drop's folder. */
  constructor(
    private readonly folder: SessionFolder,
    private readonly location: string,
    private readonly depth: number,
  ) {}

  /** Set once something has been moved aside. */
  get notice(): string | undefined {
    if (!this.aside) return undefined;
    const where = join(this.aside, basename(this.location));
    return `${this.location} has to be put back as it was before it was written. What stood in the way is now in ${where}`;
  }

  /** `name` is relative to `root`, which is the drop's location or where that leads. */
  async takeAway(root: RawPath, name: string): Promise<void> {
    const path = (name ? `${root}/${name}` : root) as RawPath;
    const entry = await entryAt(path);
    if (!entry) return;
    const isEmpty = entry.stats.isDirectory() ? (await walk(path).next()).done : entry.stats.size === 0n;
    const holdsAside = entry.stats.isDirectory() && (await entryAt(path, ASIDE_FOLDER as RawPath));
    if (isInside(rawPath(this.folder.dir), path) || (name === "" && isEmpty && !holdsAside)) return removeTree(path);
    const outermost = join(this.location, "../".repeat(this.depth));
    try {
      await this.moveInto(dirname(outermost), path, name);
    } catch (error) {
      // The family's folder may be a mount point, or the only one that the user can write to.
      if (!hasErrorCode(error, "EXDEV", "EACCES", "EROFS")) throw cannotWrite(this.location, error);
      this.aside = undefined;
      await this.moveInto(name ? this.location : dirname(this.location), path, name);
    }
  }

  /** Moves something here from elsewhere, to where what stood in the way would go. */
  async rescue(path: string): Promise<string> {
    const target = join(await this.asideIn(dirname(this.location)), basename(path));
    await copyTree(rawPath(path), rawPath(target), "move");
    return target;
  }

  private async asideIn(parent: string): Promise<string> {
    if (!this.aside) {
      await mkdir(join(parent, ASIDE_FOLDER), { recursive: true });
      this.aside = await mkdtemp(join(parent, ASIDE_FOLDER, `${this.folder.session}-`));
    }
    return this.aside;
  }

  private async moveInto(parent: string, path: RawPath, name: string): Promise<void> {
    const target = join(rawPath(join(await this.asideIn(parent), basename(this.location))), name);
    await mkdir(bytesOf(dirname(target)), { recursive: true });
    await rename(bytesOf(path), bytesOf(target));
  }
}

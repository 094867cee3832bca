import type { BigIntStats } from "node:fs";
import { copyFile, link } from "node:fs/promises";
import type { DropPath } from "@freshet/api/paths";
import { statIfThere } from "@freshet/content/file-stamps";
import { entryAt, rawPath } from "@freshet/content/tree";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { replaceFile } from "../bytes/replace-file.ts";
import type { SessionSpace } from "../session-space.ts";
import { copyTree } from "./copy-tree.ts";
import { resolvePath } from "./naming.ts";

interface Writer {
  /** What lay at the common path when its attempt began. */
  readonly before: BigIntStats | undefined;
  hadCompany: boolean;
}

/** The name in the graph that all instances of a node have in common, while each has a file of its own beside it. */
export class CommonNames {
  /** By common path and then by drop, the attempts that are under way. */
  private readonly writers = new Map<string, Map<DropIndex, Writer>>();
  /** By common path, the latest instance that has given it its file, and that file. */
  private readonly given = new Map<string, { drop: DropIndex; stats?: BigIntStats }>();
  private readonly wroteByName = new Set<DropIndex>();

  constructor(private readonly space: SessionSpace) {}

  async began(drop: DropIndex, { commonPath }: DropPath): Promise<void> {
    const before = await statIfThere(resolvePath(commonPath, this.space));
    const writers = this.writers.get(commonPath) ?? new Map<DropIndex, Writer>();
    writers.delete(drop);
    for (const other of writers.values()) other.hadCompany = true;
    this.writers.set(commonPath, writers.set(drop, { before, hadCompany: writers.size > 0 }));
    this.wroteByName.delete(drop);
  }

  ended(drop: DropIndex, { commonPath }: DropPath): void {
    this.writers.get(commonPath)?.delete(drop);
  }

  /**
   * Takes a file that the app wrote at the common path, instead of the path that it was given, as its output. That is
   * only safe if no other instance ran meanwhile, since the file could otherwise be that one's.
   */
  async collect(drop: DropIndex, { commonPath }: DropPath, own: string): Promise<void> {
    const writer = this.writers.get(commonPath)?.get(drop);
    const common = resolvePath(commonPath, this.space);
    const now = await statIfThere(common);
    if (!writer || !now || (await entryAt(rawPath(own)))) return;
    // A new file with several hard links is not this app's: another instance has linked its own file here.
    const isSiblings = now.isFile() && now.nlink > 1n && now.ino !== writer.before?.ino;
    if (isSiblings || isSameFile(now, writer.before) || isSameFile(now, this.given.get(commonPath)?.stats)) return;
    if (writer.hadCompany) {
      throw new Error(
        `${common} was written by that name while several instances of the node were running, so nobody can tell whose ` +
          "it is. Have the app write to the path that it is given, such as %o0",
      );
    }
    await copyTree(rawPath(common), rawPath(own), "copy");
    this.wroteByName.add(drop);
  }

  /** Of the instances that have written a file, the last in the graph keeps the name, whichever completes last. */
  async giveName(drop: DropIndex, { commonPath, lastInstancePath }: DropPath, own: string): Promise<void> {
    if (this.wroteByName.delete(drop) || (this.given.get(commonPath)?.drop ?? -1) > drop) return;
    const giver: { drop: DropIndex; stats?: BigIntStats } = { drop };
    this.given.set(commonPath, giver);
    const [common, last] = [commonPath, lastInstancePath].map((path) => resolvePath(path, this.space));
    const isOutranked = async (): Promise<boolean> => {
      const [named, lastOne] = await Promise.all([common, last].map(statIfThere));
      return (
        this.given.get(commonPath) !== giver || named?.isDirectory() || (own !== last && isSameFile(named, lastOne))
      );
    };
    const fill = (into: string): Promise<void> => link(own, into).catch(() => copyFile(own, into));
    await replaceFile(common, fill, { isTooLate: isOutranked });
    giver.stats = await statIfThere(common);
  }
}

function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino === b?.ino && a.size === b.size && a.mtimeNs === b.mtimeNs;
}

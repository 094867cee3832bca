import type { BigIntStats } from "node:fs";
import { realpath } from "node:fs/promises";
import { isLockFile, statIfThere } from "./file-stamps.ts";
import { bytesOf, type RawPath, unlessGone, walk } from "./tree.ts";

/** One thing that counts towards a folder's content. */
export interface Listed {
  /** Its name and kind. */
  readonly line: string;
  /** Set for a file, whose bytes count too. */
  readonly file?: { readonly path: Buffer; readonly stats: BigIntStats };
}

/** What a folder holds, in a fixed order. A link that leaves it counts as what it leads to. */
export async function listFolder(folder: RawPath, signal: AbortSignal): Promise<Listed[]> {
  const listed: Listed[] = [];
  const roots = [{ root: (await realpath(bytesOf(folder), "latin1")) as RawPath, prefix: "" }];
  for (const { root, prefix } of roots) {
    for await (const entry of walk(root, signal)) {
      if (isLockFile(entry.name)) continue;
      const [name, path] = [prefix + entry.name, bytesOf(root, entry.name)];
      const real = entry.target && ((await realpath(path, "latin1").catch(unlessGone)) as RawPath | undefined);
      const leaves = real && !roots.some((each) => overlap(each.root, real));
      const stats = (leaves && (await statIfThere(path))) || entry.stats;
      if (stats.isFile()) listed.push({ line: `${name}\0file ${stats.mode & 0o100n}`, file: { path, stats } });
      else listed.push({ line: `${name}\0${stats.isDirectory() ? "folder" : `to ${entry.target ?? ""}`}` });
      if (leaves && stats.isDirectory()) roots.push({ root: real, prefix: `${name}/` });
    }
  }
  return listed;
}

function overlap(a: string, b: string): boolean {
  return a === "/" || b === "/" || `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
}

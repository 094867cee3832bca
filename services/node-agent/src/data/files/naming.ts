import { homedir } from "node:os";
import { basename, join, resolve, sep } from "node:path";
import type { DropPath } from "@freshet/api/paths";
import { expandVariables } from "@freshet/components/path-variables";

/** A session's folder on this host. */
export interface SessionFolder {
  readonly session: string;
  readonly dir: string;
}

/** What a path from a graph or a layout comes to on this host. */
export function resolvePath(path: string, { session, dir }: SessionFolder): string {
  const fromHome = path.replace(/^~(?=\/|$)/, () => homedir());
  return resolve(dir, expandVariables(fromHome, { session, sessionDir: dir, oid: "" }));
}

/**
 * Where this host has, or would have, a drop that lay at `former` on some host. The two have different names only if
 * the drop's path turned out to be a folder, and the drop a file inside it.
 */
export function resolveLike(path: DropPath, former: string, folder: SessionFolder): string {
  const own = resolvePath(path.path, folder);
  const wentInside = path.mayBeFolder && former !== "" && basename(former) !== basename(own);
  return wentInside ? join(resolvePath(path.commonPath || path.path, folder), basename(former)) : own;
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder + sep);
}

export function isAtOrInside(folder: string, path: string): boolean {
  return path === folder || isInside(folder, path);
}

import { dirname } from "node:path";
import type { DataDrop } from "../data-plane.ts";
import { isPathBased } from "../storage-backend.ts";

/** Throws unless the child is a file or a folder that lies directly in the container's. */
export function checkChild(folder: string, child: DataDrop, path: string | undefined): void {
  const name = child.name || child.oid;
  if (!isPathBased(child) || path === undefined) {
    throw new Error(`${name} cannot be a child of a DirectoryContainer: only files and directories can`);
  }
  if (dirname(path) !== folder) {
    throw new Error(`its child ${name} is at ${path}. Give it a path directly in ${folder}`);
  }
}

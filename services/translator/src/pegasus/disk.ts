import { accessSync, constants, existsSync, readFileSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { resolve } from "node:path";
import type { PegasusOptions } from "@freshet/api/pegasus";

export const LOCAL_SITE = "local";

/** The user's files, as far as this translator can see them. */
export interface Disk {
  /** Whether the files of a site are those that this host has. */
  sees(site: string): boolean;
  /** Undefined unless it is a file. */
  size(path: string): number | undefined;
  exists(path: string): boolean;
  isProgram(path: string): boolean;
  read(path: string): Uint8Array | undefined;
}

/** Whatever keeps us from a file would keep a job from it, so the reason makes no difference. */
function orUndefined<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    if (error instanceof Error && "code" in error) return undefined;
    throw error;
  }
}

export function diskOf({ host, embedded }: PegasusOptions): Disk {
  const isShared = host === hostname();
  function size(path: string): number | undefined {
    const stats = orUndefined(() => statSync(path, { throwIfNoEntry: false }));
    return stats?.isFile() ? stats.size : undefined;
  }
  return {
    sees: (site) => isShared && (embedded || site === LOCAL_SITE),
    size,
    exists: existsSync,
    isProgram: (path) =>
      size(path) !== undefined && orUndefined(() => accessSync(path, constants.X_OK) ?? true) === true,
    read: (path) => (size(path) === undefined ? undefined : orUndefined(() => readFileSync(path))),
  };
}

/** The path that a physical name stands for, or undefined if it is the URL of something remote. */
export function pathOf(pfn: string, folder: string): string | undefined {
  const path = pfn.replace(/^file:(\/\/(localhost(?=\/))?)?/i, "");
  return /^[a-z][\w+.-]*:\/\//i.test(path) ? undefined : resolve(folder, path);
}

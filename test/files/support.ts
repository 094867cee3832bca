import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Session } from "@freshet/api/session";
import { data, type Spec } from "../support/specs.ts";
import { until } from "../support/until.ts";

export function folder(oid: string, keys: Spec = {}): Spec {
  return data(oid, "dlg.data.drops.directory.DirectoryDROP", keys);
}

export function textAt(...parts: string[]): string {
  return readFileSync(join(...parts), "utf8");
}

export function noticesOf({ notices }: Session): string {
  return notices.map(({ text }) => text).join("\n");
}

/** The texts of the files that have been moved aside beside a folder's entries. */
export function asideIn(parent: string): string[] {
  const entries = readdirSync(join(parent, ".freshet-aside"), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => textAt(entry.parentPath, entry.name))
    .sort();
}

/** A command that says when it has been reached, and then waits for `path` to appear. */
export function gate(path: string): string {
  return `touch ${path}.reached; until [ -e ${path} ]; do sleep 0.05; done`;
}

export function reached(path: string): Promise<boolean> {
  return until(`${path} is reached`, () => existsSync(`${path}.reached`));
}

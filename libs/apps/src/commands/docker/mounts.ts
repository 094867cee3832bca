import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { AppContext } from "@freshet/components/app";
import { daliugeEnvironment, expandVariables } from "@freshet/components/path-variables";
import { itemFiles } from "@freshet/graph/items";
import type { Mount } from "@freshet/processes/containers/run-container";
import { isInput, type LinkedDrops } from "../command-line/linked-drops.ts";

/** Every drop has the same path inside as outside. An output does not exist yet, so its folder is mounted. */
export function dropMounts(context: AppContext<unknown>, drops: LinkedDrops): Mount[] {
  const folders = new Set([context.sessionDir, resolve(daliugeEnvironment(context).DLG_ROOT)].filter(existsSync));
  const sources = new Set(itemFiles(context.params).filter(existsSync));
  for (const drop of [...context.inputs, ...context.outputs]) {
    const path = drops.paths.get(drop) ?? drop.path;
    if (path === undefined) continue;
    if (!isInput(drop)) folders.add(dirname(path));
    else if (drop.completed && existsSync(path)) sources.add(path);
  }
  const mounted: string[] = [];
  for (const folder of [...folders].sort()) if (!isWithin(folder, mounted)) mounted.push(folder);
  const outside = [...sources].filter((source) => !isWithin(source, mounted));
  return [...mounted.map((source) => ({ source })), ...outside.map((source) => ({ source, readOnly: true }))];
}

function isWithin(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => `${path}/`.startsWith(`${folder}/`));
}

export function resolveMounts(context: AppContext<unknown>, mounts: readonly Mount[]): Mount[] {
  return mounts.map(({ source, target, readOnly }) => ({
    source: resolve(context.sessionDir, expandVariables(source, context)),
    target: target && resolve(expandVariables(target, context)),
    readOnly,
  }));
}

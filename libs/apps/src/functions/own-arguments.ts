import { readFile } from "node:fs/promises";
import type { Host } from "@freshet/components/host";
import type { Params } from "@freshet/graph/graph";
import { isArgument, mayBeOwnKey, openEndedArguments, UNSIGNED_NAMES } from "@freshet/graph/own-arguments";
import { APP_SETTINGS } from "@freshet/graph/settings";
import { hasErrorCode } from "@freshet/input/problems";
import { PythonPool } from "./python-pool.ts";

export interface FunctionNode {
  values: { func_name?: string; func_code?: string };
  params: Params;
  dropclass: string;
}

/** Python gives a named parameter the spec's key of that name too, where no argument has it. */
export async function pythonTakes(
  names: readonly string[],
  { params, dropclass }: FunctionNode,
  host: Host,
  kind: "function" | "class",
): Promise<string[]> {
  const offered = names.filter((name) => isArgument(params, name) || mayBeOwnKey(name));
  if (offered.length === 0) return [];
  const task = { task: "names", offered, params, dropclass: kind === "class" ? dropclass : undefined };
  const found = await host.shared(PythonPool).namesTaken(task);
  const others = found?.openEnded === false ? [] : openEndedArguments(offered, params);
  return [...(found?.named ?? []), ...others];
}

/** A JavaScript function gets all its arguments in one object, so only its text shows which settings' names it uses. */
export async function javaScriptTakes(names: readonly string[], { values, params }: FunctionNode): Promise<string[]> {
  const source = values.func_code ?? (await moduleText(values.func_name ?? ""));
  if (source === undefined) return openEndedArguments(names, params);
  const words = new Set(source.match(/\w+/g));
  const isNoSetting = (name: string): boolean => UNSIGNED_NAMES.has(name) && !Object.hasOwn(APP_SETTINGS, name);
  return names.filter((name) => isArgument(params, name) && (words.has(name) || isNoSetting(name)));
}

/** Undefined for a package, whose function may be in any of its files, and for a file that is not on this host. */
async function moduleText(reference: string): Promise<string | undefined> {
  if (!/^[./]/.test(reference)) return undefined;
  try {
    return await readFile(reference.split("#")[0], "utf8");
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR", "EISDIR", "EACCES")) return undefined;
    throw error;
  }
}

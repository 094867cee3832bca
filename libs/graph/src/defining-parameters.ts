import { basename } from "node:path";
import type { DropTemplate, Json } from "./graph.ts";
import { isArgument, UNSIGNED_NAMES } from "./own-arguments.ts";
import { asObject, exactJson, isOwnArgument } from "./params.ts";

/** The Pegasus planner fills these in from the catalogs and from the folder that it was started in. */
const PEGASUS_PLACES = new Set([
  ...["replicas", "storage", "site", "register", "folder", "sub_workflow"],
  ...["timeout", "keep_folder", "link_inputs", "watched", "provenance"],
]);

/** Where a program is installed differs from host to host, so only its name counts. */
const PROGRAMS = new Set(["executable", "libpath"]);

/** The parameters that say what an app computes, as JSON by sorted name. A data drop is judged by its content instead. */
export function definingParameters({ isApp, dropclass, params }: DropTemplate): Map<string, string> {
  if (!isApp) return new Map();
  const isPegasus = dropclass.startsWith("freshet.pegasus.");
  const found = new Map<string, string>();
  const add = (name: string, value: Json | undefined): void => {
    if (value === undefined || value === null || value === "") return;
    if (UNSIGNED_NAMES.has(name) && !isOwnArgument(params, name)) return;
    if (isPegasus && PEGASUS_PLACES.has(name)) return;
    found.set(name, canonical(PROGRAMS.has(name) && typeof value === "string" ? basename(value) : value));
  };
  for (const [name, value] of Object.entries(params)) {
    // Like the oid, a uid only names the drop.
    if (name === "uid") continue;
    // Beside an argument of such a name, the key repeats it or is the engine's.
    if (!UNSIGNED_NAMES.has(name) || !isArgument(params, name)) add(name, value);
  }
  let position = 0;
  for (const [name, argument] of Object.entries(asObject(params.applicationArgs) ?? {})) {
    const { value, encoding, positional } = asObject(argument) ?? { value: argument };
    const own = found.get(name);
    // The spec's own key and the argument normally agree. Where they do not, both count.
    add(own === undefined || own === canonical(value ?? null) ? name : `${name} (argument)`, value);
    if (found.has(name)) add(`${name} (as written)`, exactJson(argument));
    if (encoding !== "pickle") add(`${name} (encoding)`, encoding);
    if (positional === true) add(`${name} (position)`, position++);
  }
  return new Map([...found].sort(byName));
}

export function parametersJson(template: DropTemplate): string {
  return `{${Array.from(definingParameters(template), ([name, json]) => `${JSON.stringify(name)}:${json}`).join(",")}}`;
}

function canonical(value: Json): string {
  return JSON.stringify(value, (_, part: Json) => {
    const fields = asObject(part);
    return fields ? Object.fromEntries(Object.entries(fields).sort(byName)) : part;
  });
}

function byName([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

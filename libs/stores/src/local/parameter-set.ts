import type { Json, Params } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { encodePickle } from "@freshet/values/pickle";
import { fromJson } from "@freshet/values/value";

type Entry = { value: Json; description: Json; type: Json; default: Json };

const quoted = JSON.stringify;

/** A node's application arguments as a configuration file. An unknown mode means YAML, as in DALiuGE. */
export function serializeParameterSet(params: Params, mode: string): Uint8Array {
  const entries = Object.entries(asObject(params.applicationArgs) ?? {}).map(([name, argument]): [string, Entry] => {
    const { value = null, description = "", type = "", defaultValue = "" } = asObject(argument) ?? { value: argument };
    return [name, { value, description, type, default: defaultValue }];
  });
  if (mode === "pickle") return encodePickle(fromJson(Object.fromEntries(entries)));
  if (mode === "json") return Buffer.from(quoted(Object.fromEntries(entries)));
  if (mode === "YANDA") return Buffer.from(entries.map(([name, { value }]) => `${name}=${plain(value)}`).join("\n"));
  return Buffer.from(entries.map(([name, entry]) => `${section(mode, name, Object.entries(entry))}\n`).join(""));
}

function section(mode: string, name: string, fields: [string, Json][]): string {
  if (mode === "ini") {
    return [`[${name}]`, ...fields.map(([key, item]) => `${key} = ${plain(item).replaceAll("\n", "\n\t")}`)].join("\n");
  }
  if (mode === "toml") {
    const present = fields.filter(([, item]) => item !== null);
    const scalar = (item: Json): string => quoted(asObject(item) ? quoted(item) : item);
    return [`[${quoted(name)}]`, ...present.map(([key, item]) => `${key} = ${scalar(item)}`)].join("\n");
  }
  return [`${quoted(name)}:`, ...fields.map(([key, item]) => `  ${key}: ${quoted(item)}`)].join("\n");
}

/** As Python prints it. */
function plain(value: Json): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  return typeof value === "string" ? value : quoted(value);
}

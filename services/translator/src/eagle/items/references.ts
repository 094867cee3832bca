import { posix } from "node:path";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";

/** `{item}` or `{item.part}`, but not a shell's `${item}`, a template's `~{item}` or an escaped `\{item}`. */
export const REFERENCE = /(?<![$~\\])\{(([A-Za-z_]\w*)(?:\.([\w-]+))?)\}/g;

/** A placeholder for an item, or for a part of one. */
export interface Reference {
  /** What stands between the braces. */
  readonly written: string;
  readonly name: string;
  readonly part?: string;
}

/** The values of one copy's references, by what is written between their braces. */
export type Bindings = ReadonlyMap<string, Json>;

export function referencesIn(value: Json | undefined): Reference[] {
  if (typeof value === "object" && value !== null) return Object.values(value).flatMap(referencesIn);
  if (typeof value !== "string") return [];
  return [...value.matchAll(REFERENCE)].map(([, written, name, part]) => ({ written, name, part }));
}

/** An item's parts: the members of an object, or the pieces of a path. */
export function partsOf(item: Json): Map<string, Json> {
  if (typeof item !== "string") return new Map(Object.entries(asObject(item) ?? {}));
  const { base, name } = posix.parse(item);
  return new Map(Object.entries({ name: base, stem: name, folder: posix.dirname(item) }));
}

export function textOfItem(value: Json): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

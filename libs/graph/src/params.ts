import type { Json, Params } from "./graph.ts";

/**
 * A parameter's value: the spec's own key, or else its entry among the application arguments. Blank means unset.
 * Where the app shares the name with an engine setting, the argument comes first, since the key may be the setting.
 */
export function paramValue(params: Params, name: string): Json | undefined {
  const key = keyValue(params, name);
  if (key !== undefined && !isOwnArgument(params, name)) return key;
  return fieldValue(params, "applicationArgs", name) ?? key;
}

export function keyValue(params: Params, name: string): Json | undefined {
  return Object.hasOwn(params, name) ? unlessBlank(params[name]) : undefined;
}

/** The value of a field in one of the tables that EAGLE sorts a node's fields into. */
export function fieldValue(
  params: Params,
  table: "applicationArgs" | "componentParams" | "constraintParams",
  name: string,
): Json | undefined {
  return unlessBlank(asObject(asObject(params[table])?.[name])?.value);
}

/**
 * A field's value as the graph's file wrote it, where JSON.parse has lost the point of 2.0 or the digits of a large
 * integer. The translator notes that text as `exact`. It does not count once somebody has edited the value beside it.
 */
export function exactJson(field: Json | undefined): string | undefined {
  const { exact, value } = asObject(field) ?? {};
  if (typeof exact !== "string") return undefined;
  try {
    return JSON.stringify(JSON.parse(exact)) === JSON.stringify(value) ? exact : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Whether the app itself takes an argument of this name, which the engine would otherwise read. See own-arguments.ts. */
export function isOwnArgument({ own_arguments: names }: Params, name: string): boolean {
  return Array.isArray(names) && names.includes(name);
}

function unlessBlank(value: Json | undefined): Json | undefined {
  return value === null || value === "" ? undefined : value;
}

export function asObject(value: Json | undefined): { [key: string]: Json } | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
}

/** A number, also when saved as text. */
export function asNumber(value: Json | undefined): number | undefined {
  const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

/** A boolean, also when saved as text or as 0 or 1. */
export function asBoolean(value: Json | undefined): boolean | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value).trim().toLowerCase();
  if (text === "true" || text === "1") return true;
  return text === "false" || text === "0" ? false : undefined;
}

/** A physical graph may give a drop a uid that differs from its oid. It is then among the parameters. */
export function uidOf({ oid, params }: { readonly oid: string; readonly params?: Params }): string {
  return typeof params?.uid === "string" ? params.uid : oid;
}

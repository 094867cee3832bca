import type { Json } from "@freshet/graph/graph";
import { asBoolean } from "@freshet/graph/params";
import type { Field } from "../logical-graph.ts";

/** A field's value. A number or a boolean that was saved as text gets its declared type back, if nothing is lost. */
export function typedValue({ value, type }: Pick<Field, "value" | "type">): Json {
  if (typeof value !== "string") return value;
  switch (type.toLowerCase()) {
    case "boolean":
    case "bool":
      return asBoolean(value) ?? value;
    case "integer":
    case "int":
      return /^\s*-?\d+\s*$/.test(value) && Number.isSafeInteger(Number(value)) ? Number(value) : value;
    case "float":
      return /^[\s\d.e+-]*$/i.test(value) && value.trim() && Number.isFinite(Number(value)) ? Number(value) : value;
    default:
      return value;
  }
}

/** Text for a field that declares no type, as in a graph written by hand. A number stays one, and so does a boolean. */
export function inKindOf({ value, type }: Pick<Field, "value" | "type">, text: string): Json {
  if (type !== "Unknown") return text;
  if (typeof value === "boolean") return typedValue({ value: text, type: "Boolean" });
  if (typeof value !== "number") return text;
  // Text that a number would not give back, such as 007 or 2.0, may be meant as it is written.
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

import { textOf } from "@freshet/graph/drop-specs/text";
import type { Json } from "@freshet/graph/graph";
import { asBoolean, asObject, exactJson } from "@freshet/graph/params";
import type { Field, JsonObject } from "../logical-graph.ts";

/** The objects in a list, or in a table by id, each with its key there. */
export function entriesIn(collection: Json | undefined): [string, JsonObject][] {
  if (typeof collection !== "object" || collection === null) return [];
  return Object.entries(collection).flatMap(([key, value]): [string, JsonObject][] => {
    const object = asObject(value);
    return object ? [[Array.isArray(collection) ? "" : key, object]] : [];
  });
}

const PARAMETER_TYPES = new Map([
  ["Application", "ApplicationArgument"],
  ["Component", "ComponentParameter"],
  ["Constraint", "ConstraintParameter"],
  ["Construct", "ConstructParameter"],
]);

/** `parameterType` is that of fields which name none. */
export function readFields(collection: Json | undefined, parameterType = "ComponentParameter"): Field[] {
  return entriesIn(collection).map(([key, raw]) => {
    const declared = textOf(raw.parameterType, raw.fieldType, parameterType);
    // For a while a port was a kind of parameter.
    const isPortType = declared === "InputPort" || declared === "OutputPort";
    return {
      id: textOf(raw.id, key),
      name: textOf(raw.name, raw.text),
      value: raw.value === undefined ? "" : raw.value,
      exact: exactJson(raw),
      defaultValue: raw.defaultValue ?? "",
      type: textOf(raw.type, "Unknown"),
      parameterType: isPortType ? "ApplicationArgument" : (PARAMETER_TYPES.get(declared) ?? declared),
      usage: isPortType ? declared : textOf(raw.usage, "NoPort"),
      encoding: textOf(raw.encoding) || undefined,
      positional: asBoolean(raw.positional) ?? false,
      precious: asBoolean(raw.precious) ?? false,
      save(value) {
        raw.value = value;
        delete raw.exact;
      },
    };
  });
}

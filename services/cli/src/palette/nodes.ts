import { createHash } from "node:crypto";
import type { ComponentParameter } from "@freshet/api/node_agent";
import type { Settings } from "@freshet/graph/settings";

// EAGLE's "OJS" format, which every release of the editor reads.

const FIELD_TYPES: Record<string, string> = {
  string: "String",
  integer: "Integer",
  number: "Float",
  boolean: "Boolean",
  json: "Json",
  counts: "String",
};

const COLOURS = { Application: "#0059a5", Data: "#2c2c2c", Construct: "#e3bd64", Other: "#799938" };

type FieldKind = "ComponentParameter" | "ConstraintParameter" | "ConstructParameter";

export interface Field {
  name: string;
  value: string | number | boolean | null;
  defaultValue: string;
  description: string;
  type: string;
  options: string[];
  readonly: boolean;
  precious: boolean;
  positional: boolean;
  encoding: string;
  parameterType: FieldKind;
  usage: "NoPort" | "InputPort" | "OutputPort" | "InputOutput";
}

export interface NodeSketch {
  /** Unique in the palette. */
  key: string;
  name: string;
  description: string;
  category: string;
  categoryType: keyof typeof COLOURS;
  fields: Field[];
  /** For a construct: the class of the app on its rim. */
  inputApp?: string;
}

export function field(
  name: string,
  type: string,
  value: Field["value"],
  description: string,
  rest?: Partial<Field>,
): Field {
  return {
    name,
    value,
    defaultValue: String(value ?? ""),
    description,
    type,
    options: [],
    readonly: false,
    precious: false,
    positional: false,
    encoding: "pickle",
    // Never an application argument, which a command or a function would be given as one of its own.
    parameterType: "ComponentParameter",
    usage: "NoPort",
    ...rest,
  };
}

export function parameterField({ name, type, description, defaultJson, required, options }: ComponentParameter): Field {
  const value = defaultJson === "" || type === "json" ? defaultJson : JSON.parse(defaultJson);
  const choices = options.length > 0 && value === "" ? ["", ...options] : options;
  const note = required ? " Required." : "";
  return field(name, choices.length > 0 ? "Select" : FIELD_TYPES[type], value, description + note, {
    options: choices,
  });
}

/** Most start blank: a function with a parameter of the same name would be given a value that nobody chose. */
export function settingFields(settings: Settings): Field[] {
  return Object.entries(settings).flatMap(([name, { type, unit, description, preset = "", constraint, derived }]) => {
    const parameterType = constraint ? "ConstraintParameter" : "ComponentParameter";
    return derived ? [] : field(name, FIELD_TYPES[unit ? "string" : type], preset, description, { parameterType });
  });
}

export function classField(dropclass: string): Field {
  return field("dropclass", "String", dropclass, "The component's class.", { readonly: true });
}

export const APP_PORTS = [
  field("input", "Object", "", "Data to read.", { usage: "InputPort" }),
  field("output", "Object", "", "Data to write.", { usage: "OutputPort" }),
];

export const DATA_PORTS = [field("io", "Object", "", "The drop's data.", { usage: "InputOutput" })];

export function shortName(dropclass: string): string {
  return dropclass.slice(dropclass.lastIndexOf(".") + 1);
}

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

/** Shaped like the random UUIDs that EAGLE makes, but the same each time, so that palettes can be compared. */
function idOf(...path: string[]): string {
  return digest(path).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

export function paletteNode(sketch: NodeSketch): object {
  const { key, name, description, category, categoryType, fields, inputApp } = sketch;
  const withIds = (owner: string, list: Field[]): object[] =>
    list.map((each) => ({ ...each, id: idOf(key, owner, each.name) }));
  return {
    id: idOf(key),
    name,
    description,
    category,
    categoryType,
    isGroup: categoryType === "Construct",
    color: COLOURS[categoryType],
    drawOrderHint: 0,
    x: 0,
    y: 0,
    repositoryUrl: "",
    commitHash: "",
    paletteDownloadUrl: "",
    dataHash: digest(sketch),
    fields: withIds("node", fields),
    inputAppFields: inputApp ? withIds("input", [classField(inputApp), ...APP_PORTS]) : [],
    inputApplicationName: inputApp ? shortName(inputApp) : "",
    inputApplicationType: inputApp ? "DALiuGEApp" : "None",
    inputApplicationId: inputApp ? idOf(key, "input") : null,
    outputAppFields: [],
    outputApplicationName: "",
    outputApplicationType: "None",
    outputApplicationId: null,
  };
}

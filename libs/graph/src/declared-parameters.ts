import { type Counts, parseCounts } from "@freshet/input/counts";
import { parseSize } from "@freshet/input/sizes";
import type { Json, Params } from "./graph.ts";
import { asBoolean, asNumber, paramValue } from "./params.ts";

interface ValueTypes {
  string: string;
  integer: number;
  number: number;
  boolean: boolean;
  json: Json;
  counts: Counts;
}

/** One parameter, declared once for validation, the reference page and the palette. */
export interface Parameter {
  readonly type: keyof ValueTypes;
  readonly description: string;
  readonly default?: Json;
  readonly required?: boolean;
  /** The only values allowed. */
  readonly options?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** A number of MiB may also be written as a size, such as `1G`. */
  readonly unit?: "MiB";
  /** Other names that graphs use for it. */
  readonly aliases?: readonly string[];
}

export type Parameters = Readonly<Record<string, Parameter>>;

export type ValuesOf<P extends Parameters> = {
  readonly [K in keyof P]: P[K] extends { default: unknown } | { required: true }
    ? ValueTypes[P[K]["type"]]
    : ValueTypes[P[K]["type"]] | undefined;
};

/** What is wrong with a node. Whoever reports it adds which node. */
export interface Fault {
  message: string;
  remedy: string;
}

export function readParameters<P extends Parameters>(
  parameters: P,
  params: Params,
): { values: ValuesOf<P>; faults: Fault[] } {
  const values: Record<string, Json | undefined> = {};
  const faults: Fault[] = [];
  for (const [name, parameter] of Object.entries(parameters)) {
    const given = [name, ...(parameter.aliases ?? [])]
      .map((key) => paramValue(params, key))
      .find((value) => value !== undefined);
    values[name] = given === undefined ? parameter.default : convertParameter(parameter, given);
    if (values[name] === undefined && (given !== undefined || parameter.required)) {
      faults.push(faultOf(name, parameter, given));
    }
  }
  return { values: values as ValuesOf<P>, faults };
}

export function faultOf(name: string, parameter: Parameter, given: Json | undefined): Fault {
  return {
    message: given === undefined ? `${name} is missing` : `${name} cannot be ${JSON.stringify(given)}`,
    remedy: `Set ${name} to ${expectation(parameter)}.`,
  };
}

/** The value as the parameter's type, or undefined if it is not allowed. */
export function convertParameter({ type, options, min, max, unit }: Parameter, value: Json): Json | undefined {
  switch (type) {
    case "json":
      return value;
    case "counts": {
      const counts = parseCounts(value);
      return counts && Object.values(counts).every((count) => count >= (min ?? 0)) ? counts : undefined;
    }
    case "boolean":
      return asBoolean(value);
    case "string": {
      const text = typeof value === "object" ? JSON.stringify(value) : String(value);
      return options && !options.includes(text) ? undefined : text;
    }
    default: {
      const number = asNumber(value) ?? (unit && mebibytesIn(value));
      if (number === undefined || number < (min ?? number) || number > (max ?? number)) return undefined;
      return type === "integer" && !Number.isInteger(number) ? undefined : number;
    }
  }
}

function mebibytesIn(value: Json): number | undefined {
  const bytes = typeof value === "string" ? parseSize(value) : undefined;
  return bytes === undefined ? undefined : bytes / 2 ** 20;
}

function expectation({ type, options, min, max, unit }: Parameter): string {
  if (unit) return `a number of ${unit}, or a size such as 512M or 16G`;
  if (options) return `one of ${options.join(", ")}`;
  const kind = {
    string: "a text",
    integer: "a whole number",
    number: "a number",
    boolean: "true or false",
    json: "a value",
    counts: "name=count pairs, such as licence=2,disk=1, with whole numbers",
  };
  return `${kind[type]}${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
}

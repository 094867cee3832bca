import { textOf } from "@freshet/graph/drop-specs/text";
import type { DropTemplate, Json, Params } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { literalPath } from "@freshet/graph/paths";
import { tryParse } from "../../json.ts";
import { isCommandClass } from "../categories.ts";
import { type Bindings, REFERENCE, referencesIn, textOfItem } from "./references.ts";

const TABLES = new Set(["applicationArgs", "componentParams", "constraintParams"]);
/** Python and SQL have their own use for braces. Their values arrive as arguments. */
const SOURCE_FIELDS = new Set(["func_code", "condition"]);
/** What a command line is made of. The agent fills these in, since only it knows how the shell will read each place. */
const COMMAND_FIELD = /^(command|command_line_arguments|(in|out)put_redirection|args|env|Arg\d\d)$/;
/** The types whose text a component parses or evaluates. */
const CODE_TYPE = /^(json|complex|eval|list|dict)$/i;

export interface Filling {
  readonly bindings: Bindings;
  /** The fields that hold a path, in which `$` and `{uid}` would mean something. */
  readonly pathFields: ReadonlySet<string>;
  /** Hears of a field in which an item's text would be read as code. */
  refuse(field: string): void;
}

interface Typed {
  value: Json;
  type?: Json;
}

/** The parameters in which an item can be named. */
export function withoutSource(params: Params): Params {
  return mapFields(params, (name, field) => (SOURCE_FIELDS.has(name) ? { value: null } : field));
}

/** The template of one copy. An item is put in once, so nothing in it is taken for another placeholder. */
export function fillTemplate(template: DropTemplate, filling: Filling): DropTemplate {
  const { bindings } = filling;
  const isCommand = isCommandClass(template.dropclass);
  const isLeft = (name: string): boolean =>
    SOURCE_FIELDS.has(name) ||
    (isCommand && (COMMAND_FIELD.test(name) || Object.hasOwn(asObject(template.params.applicationArgs) ?? {}, name)));
  const params = mapFields(template.params, (name, field) =>
    isLeft(name) && !filling.pathFields.has(name) ? field : fillField(name, field, filling),
  );
  const texts = Object.fromEntries([...bindings].map(([written, value]) => [written, textOfItem(value)]));
  return {
    ...template,
    name: fillText(template.name, bindings),
    params: isCommand ? { ...params, item_values: texts } : params,
  };
}

/** Changes each field wherever the spec has it: as a key of its own, in one of the tables, and in `fields`. */
function mapFields(params: Params, change: (name: string, field: Typed) => Typed): Params {
  function described(name: string, given: Json): Json {
    const field = asObject(given);
    if (field?.value === undefined) return given;
    const { value, type } = change(name, { value: field.value, type: field.type });
    // The text that a number was written in would bring the placeholders beside it back.
    const { exact: _, ...rest } = field;
    return value === field.value ? given : { ...rest, value, ...(type !== undefined && { type }) };
  }
  const typeOf = (name: string): Json | undefined =>
    [...TABLES].map((table) => asObject(asObject(params[table])?.[name])?.type).find(Boolean);
  function changed(key: string, value: Json): Json {
    if (key === "fields" && Array.isArray(value))
      return value.map((each) => described(textOf(asObject(each)?.name), each));
    if (!TABLES.has(key)) return change(key, { value, type: typeOf(key) }).value;
    return Object.fromEntries(
      Object.entries(asObject(value) ?? {}).map(([name, each]) => [name, described(name, each)]),
    );
  }
  return Object.fromEntries(Object.entries(params).map(([key, value]) => [key, changed(key, value ?? null)]));
}

function fillField(name: string, field: Typed, { bindings, pathFields, refuse }: Filling): Typed {
  const { value, type } = field;
  const used = referencesIn(value).filter(({ written }) => bindings.has(written));
  if (used.length === 0) return field;
  if (typeof value !== "string") return { ...field, value: fillJson(value, bindings) };
  if (pathFields.has(name) && !value.startsWith("lfn:")) {
    return { ...field, value: fillText(value, bindings, literalPath) };
  }
  const whole = wholeReference(value, bindings);
  if (whole !== undefined) return { value: whole, type: typeOfItem(whole) };
  if (/^\s*[[{"]/.test(value) && tryParse(value) !== undefined) {
    return { ...field, value: fillText(value, bindings, (text) => JSON.stringify(text).slice(1, -1)) };
  }
  const isCode = name === "command" || CODE_TYPE.test(textOf(type));
  if (isCode && used.some(({ written }) => typeof bindings.get(written) !== "number")) refuse(name);
  return { ...field, value: fillText(value, bindings) };
}

/** A field that is only a reference takes the item itself, with its type. */
function wholeReference(text: string, bindings: Bindings): Json | undefined {
  return text.startsWith("{") && text.endsWith("}") ? bindings.get(text.slice(1, -1)) : undefined;
}

function fillJson(value: Json, bindings: Bindings): Json {
  if (typeof value === "string") return wholeReference(value, bindings) ?? fillText(value, bindings);
  if (Array.isArray(value)) return value.map((member) => fillJson(member, bindings));
  const members = asObject(value);
  if (!members) return value;
  return Object.fromEntries(Object.entries(members).map(([key, member]) => [key, fillJson(member, bindings)]));
}

function fillText(text: string, bindings: Bindings, quote = (item: string): string => item): string {
  return text.replace(REFERENCE, (whole, written: string) => {
    const value = bindings.get(written);
    return value === undefined ? whole : quote(textOfItem(value));
  });
}

function typeOfItem(item: Json): string {
  if (typeof item === "number") return Number.isInteger(item) ? "Integer" : "Float";
  if (typeof item === "boolean") return "Boolean";
  return typeof item === "string" ? "String" : "Json";
}

import { STRUCTURAL_KEYS } from "@freshet/graph/drop-specs/templates";
import { textOf } from "@freshet/graph/drop-specs/text";
import type { DropTemplate, Json } from "@freshet/graph/graph";
import { asNumber } from "@freshet/graph/params";
import { classOf, isAppComponent, SLEEP_APP } from "./categories.ts";
import { type Component, type Field, type JsonObject, newField, settingOf } from "./logical-graph.ts";
import { typedValue } from "./values/typed.ts";

const TABLES = {
  applicationArgs: "ApplicationArgument",
  componentParams: "ComponentParameter",
  constraintParams: "ConstraintParameter",
};

/** An app's estimated seconds, or a data drop's volume. */
export function weightOf(component: Component): number {
  const name = isAppComponent(component) ? "execution_time" : "data_volume";
  return Math.max(0, asNumber(settingOf(component, name)) ?? 1);
}

/** What every instance of a component shares, in the keys of a DALiuGE drop spec. */
export function dropTemplate(component: Component): DropTemplate {
  const isApp = isAppComponent(component);
  const dropclass = classOf(component) ?? SLEEP_APP;
  const fields = component.fields.filter(({ name }) => name !== "" && name !== "dropclass");
  fields.push(...numberedArguments(component, dropclass), newField("dropclass", dropclass));

  const entries: [string, Json][] = [];
  if (isApp) entries.push(["num_cpus", asNumber(settingOf(component, "num_cpus")) ?? 1]);
  if (dropclass === SLEEP_APP) {
    entries.push(["sleep_time", asNumber(settingOf(component, "sleeptime")) ?? Math.floor(weightOf(component))]);
  }
  for (const field of fields) if (!STRUCTURAL_KEYS.has(field.name)) entries.push([field.name, typedValue(field)]);
  entries.push(["category", component.category], ["lg_key", component.id]);
  for (const [table, parameterType] of Object.entries(TABLES)) {
    const members = fields.filter((field) => field.parameterType === parameterType);
    entries.push([table, Object.fromEntries(members.map((field) => [field.name, describe(field)]))]);
  }
  // An engine reads one field from this list: the type of a data drop's initial value.
  const initial = fields.findLast(({ name }) => name === "pydata");
  if (initial) entries.push(["fields", [{ name: initial.name, ...describe(initial) }]]);
  return { isApp, dropclass, name: dropName(component), params: Object.fromEntries(entries) };
}

function dropName(component: Component): string {
  const isNamed = component.namedByField && component.fields.some(({ name }) => name === "name");
  return isNamed ? textOf(settingOf(component, "name")) : component.name;
}

/** A field without what only the editor needs, since every drop of a written graph repeats it. */
function describe(field: Field): JsonObject {
  const { name, type, usage, positional, precious } = field;
  const value = typedValue(field);
  const isWholeFloat = typeof field.value === "string" && /[.e]/i.test(field.value) && Number.isInteger(value);
  const exact = isWholeFloat ? (value as number).toFixed(1) : field.exact;
  const marks = exact === undefined ? {} : ({ exact } as JsonObject);
  if (usage === "NoPort" && field.parameterType !== TABLES.applicationArgs) {
    return { value, type, ...(name === "pydata" && marks) };
  }
  return { name, value, type, usage, encoding: field.encoding ?? "pickle", positional, precious, ...marks };
}

/** The first editors had fields Arg01 to Arg10: the words of a shell command, or else `name=value` each. */
function numberedArguments(component: Component, dropclass: string): Field[] {
  const words = component.fields
    .filter(({ name, value }) => /^Arg\d\d$/.test(name) && typeof value === "string" && value !== "")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ value }) => String(value));
  if (words.length === 0) return [];
  if (/BashShellApp$|MPIApp$/.test(dropclass)) {
    return settingOf(component, "command") === undefined ? [newField("command", words.join(" "))] : [];
  }
  return words.flatMap((word) => {
    const [, name, value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
    return name && name !== "dropclass" ? [newField(name, value)] : [];
  });
}

import { parametersInUrl } from "@freshet/db/libpq/url";
import type { Fault, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { InputError, inputError } from "@freshet/input/problems";
import type { RDBMS } from "./parameters.ts";

export type RdbmsValues = ValuesOf<typeof RDBMS>;

const CONNECTION_KEYS = ["dsn", "host", "port", "dbname", "database", "user", "password", "sslmode"];

export interface Statement {
  text: string;
  /** In PostgreSQL's text form, which it converts to each parameter's type. */
  values: (string | null)[];
  writes?: boolean;
}

/** An RDBMS drop's parameters, as SQL. Names are quoted and values bound; only the condition is the graph's own SQL. */
export class Table {
  readonly connection: Record<string, string | undefined>;
  readonly select: Statement;
  readonly probe: Statement;
  private readonly name: string;
  private readonly constants: { [column: string]: Json };
  private readonly skipDuplicates: boolean;

  constructor(values: RdbmsValues) {
    this.name = values.dbtable.split(".").map(quoted).join(".");
    this.connection = connectionOf(objectIn(values, "dbparams"));
    this.constants = objectIn(values, "vals");
    this.skipDuplicates = values.skipDuplicates;
    const columns = jsonIn(values, "columns");
    if (!Array.isArray(columns) || !columns.every((column) => typeof column === "string")) {
      throw inputError("columns is not a list of names", 'Write it like ["ra", "dec"].');
    }
    const where = bindCondition(values.condition ?? "true", jsonIn(values, "selectVals"));
    const rows = `select ${columns.map(quoted).join(", ") || "*"} from ${this.name} where ${where.text}\n`;
    this.select = { text: `select row_to_json(selected.*)::text from (${rows}) selected`, values: where.values };
    this.probe = { text: `select from ${this.name} limit 0`, values: [] };
  }

  /** PostgreSQL parses the rows itself, so that no 64-bit ID is rounded on the way. Undefined if there is no column. */
  insert(rowsJson: string, rowColumns: string[]): Statement | undefined {
    const columns = [...new Set([...Object.keys(this.constants), ...rowColumns])].map(quoted);
    if (columns.length === 0) return undefined;
    const text = `insert into ${this.name} (${columns.join(", ")})
      select ${columns.map((column) => `typed.${column}`).join(", ")}
      from jsonb_array_elements($1::jsonb) given, jsonb_populate_record(null::${this.name}, $2::jsonb || given.value) typed
      ${this.skipDuplicates ? "on conflict do nothing" : ""}`;
    return { text, values: [rowsJson, JSON.stringify(this.constants)], writes: true };
  }
}

export function tableFaults(values: RdbmsValues): Fault[] {
  try {
    new Table(values);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...error.problems];
  }
}

function quoted(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** EAGLE saves JSON fields as text. */
function jsonIn(values: RdbmsValues, name: "dbparams" | "vals" | "columns" | "selectVals"): Json {
  const value = values[name];
  try {
    return typeof value === "string" ? JSON.parse(value) : value;
  } catch {
    throw inputError(`${name} is not JSON`, "Put names and text in double quotes.");
  }
}

function objectIn(values: RdbmsValues, name: "dbparams" | "vals"): { [key: string]: Json } {
  const object = asObject(jsonIn(values, name));
  if (!object) throw inputError(`${name} is not a JSON object`, 'Write it like {"name": "value"}.');
  return object;
}

function connectionOf(given: { [key: string]: Json }): Record<string, string | undefined> {
  const unknown = Object.keys(given).find((key) => !CONNECTION_KEYS.includes(key));
  if (unknown) throw inputError(`dbparams has no setting "${unknown}"`, `Use only ${CONNECTION_KEYS.join(", ")}.`);
  if (given.dsn && !/^postgres(ql)?:\/\//.test(String(given.dsn))) {
    throw inputError("the dsn in dbparams is not a URL", "Write it like postgres://user@host:5432/database.");
  }
  // This reports a malformed URL before the run.
  if (given.dsn) parametersInUrl(String(given.dsn));
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [key, textOf(value) ?? undefined]));
}

function textOf(value: Json): string | null {
  if (value === null) return null;
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** The placeholders are those of Python's `str.format`. Without values, a quoted array needs no escapes. */
function bindCondition(condition: string, given: Json): Statement {
  const available = new Map(Object.entries(typeof given === "object" && given !== null ? given : [given]));
  const inOrder = [...available.values()];
  const values: (string | null)[] = [];
  if (available.size === 0 && !/(?<!')\{\w*\}/.test(condition)) return { text: condition, values };
  let unnamed = 0;
  const text = condition.replace(/\{\{|\}\}|\{(\w*)\}/g, (placeholder, name: string | undefined) => {
    if (name === undefined) return placeholder[0];
    const value = available.has(name) ? available.get(name) : inOrder[name === "" ? unnamed++ : Number(name)];
    if (value === undefined) throw inputError(`the condition's ${placeholder} has no value`, "Add it to selectVals.");
    return `$${values.push(textOf(value))}`;
  });
  return { text, values };
}

import { readFile, stat } from "node:fs/promises";
import { inputError, messageOf } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { decodePickle } from "@freshet/values/pickle";
import { bufferOf, NdArray, NumpyScalar, Tuple, type Value } from "@freshet/values/value";

const REMEDY = "Write a JSON object, a JSON list of objects, one object a line, or a pickled dict or list of dicts.";
const MOST_ROW_BYTES = 64 * 2 ** 20;
const TOO_MANY_ROWS = `the rows take more than ${MOST_ROW_BYTES / 2 ** 20} MiB`;
const SPREAD_ROWS = "Spread them over several drops.";
const DEEPEST = 32;

export interface Rows {
  /** A JSON list of objects, with its numbers as they were written. */
  json: string;
  columns: string[];
}

export async function readRowsFile(file: string, drop: string): Promise<Rows> {
  if ((await stat(file)).size > MOST_ROW_BYTES) throw inputError(TOO_MANY_ROWS, SPREAD_ROWS, { file: drop });
  return readRows(await readFile(file), drop);
}

/** What was written to an RDBMS drop. */
export function readRows(bytes: Uint8Array, drop: string): Rows {
  const pickled = decodePickle(bytes);
  if (pickled.kind === "opaque") throw inputError(`the rows hold ${pickled.reason}`, REMEDY, { file: drop });
  const text = pickled.kind === "value" ? jsonOf(pickled.value, drop) : quoteNonFinite(decodeText(bytes, drop));
  const json = asList(text.trim() || "[]", drop);
  const columns = new Set<string>();
  for (const [index, row] of (JSON.parse(json) as unknown[]).entries()) {
    if (typeof row !== "object" || row === null || Array.isArray(row)) {
      throw inputError("a row must map column names to values", REMEDY, { file: drop, place: `row ${index + 1}` });
    }
    for (const column of Object.keys(row)) columns.add(column);
  }
  return { json, columns: [...columns] };
}

function syntaxFault(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function asList(text: string, drop: string): string {
  const wholeFault = syntaxFault(text);
  if (!wholeFault) return text.startsWith("[") ? text : `[${text}]`;
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  for (const [index, line] of lines.entries()) {
    const fault = line && syntaxFault(line);
    if (!fault) continue;
    const where = { file: drop, place: index > 0 ? `line ${index + 1}` : "" };
    throw inputError(`the rows are not JSON: ${index > 0 ? fault : wholeFault}`, REMEDY, where);
  }
  return `[${lines.filter(Boolean).join(",")}]`;
}

/** Python's `json` writes NaN and Infinity bare. PostgreSQL takes them as text. */
function quoteNonFinite(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  let quoted = false;
  return text.replace(/\\.|"|NaN|-?Infinity/g, (token) => {
    if (token === '"') quoted = !quoted;
    return quoted || token === '"' || token[0] === "\\" ? token : `"${token}"`;
  });
}

/** A pickle can refer to a part many times, or to itself, so its size says little about that of its JSON. */
function jsonOf(root: Value, drop: string): string {
  let size = 0;
  function refuse(message: string, remedy: string): never {
    throw inputError(message, remedy, { file: drop });
  }
  function counted(text: string): string {
    size += text.length + 1;
    return size > MOST_ROW_BYTES ? refuse(TOO_MANY_ROWS, SPREAD_ROWS) : text;
  }
  function convert(value: Value, depth: number): string {
    if (depth > DEEPEST) refuse(`the rows are nested more than ${DEEPEST} deep`, REMEDY);
    const inner = (item: Value): string => convert(item, depth + 1);
    if (typeof value === "bigint") return counted(String(value));
    if (typeof value === "number" && !Number.isFinite(value)) return counted(`"${value}"`);
    if (typeof value !== "object" || value === null) return counted(JSON.stringify(value));
    if (value instanceof Uint8Array) return inner(`\\x${bufferOf(value).toString("hex")}`);
    if (value instanceof NumpyScalar) return inner(value.value);
    if (value instanceof Tuple) return inner(value.items);
    if (value instanceof NdArray && value.shape.length === 1) {
      return inner(Array.from({ length: value.shape[0] }, (_, index) => value.item(index)));
    }
    if (Array.isArray(value)) return `${counted("[")}${value.map(inner).join(",")}]`;
    if (value instanceof Map) {
      return `${counted("{")}${[...value].map(([key, item]) => `${inner(String(key))}:${inner(item)}`).join(",")}}`;
    }
    return refuse("the rows hold a set, a complex number or a matrix", "Use lists instead.");
  }
  return convert(root, 0);
}

import type { Json, Params } from "@freshet/graph/graph";
import { asBoolean, asNumber, asObject, exactJson } from "@freshet/graph/params";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { parsePythonJson } from "@freshet/values/python-json";
import { fromJson, type Value } from "@freshet/values/value";

/** A drop's initial content: its bytes, or a Python expression whose value is to be pickled. */
export type Pydata = { bytes: Uint8Array } | { expression: string };

const BASE64 = /^(?:[A-Za-z0-9+/]+={0,2})?$/;

/** What DALiuGE makes of a node's `pydata`. Throws if the value does not fit its type. */
export function readPydata(params: Params): Pydata | undefined {
  const fields = Array.isArray(params.fields) ? params.fields.map(asObject) : [];
  const typed = [
    fields.find((field) => field?.name === "pydata"),
    asObject(asObject(params.applicationArgs)?.pydata),
    asObject(params.pydata),
  ].find((field) => typeof field?.type === "string" && field.value !== undefined);
  if (typed) return ofType(String(typed.type).toLowerCase(), typed.value, exactJson(typed));
  const value = params.pydata ?? asObject(asObject(params.applicationArgs)?.pydata)?.value;
  if (value === undefined || value === null || value === "" || value === "None") return undefined;
  if (typeof value !== "string") return { bytes: encodePickle(fromJson(value)) };
  const decoded = fromBase64(value);
  return { bytes: decoded && isPickle(decoded) ? decoded : Buffer.from(value) };
}

function ofType(type: string, value: Json, exact: string | undefined): Pydata | undefined {
  const isText = type === "string" || type === "str";
  const isBlank = value === "" || value === "None";
  const text = typeof value === "string" ? value : (exact ?? JSON.stringify(value));
  // Text is the one type that DALiuGE does not pickle.
  if (isText) return isBlank || value === null ? undefined : { bytes: Buffer.from(text) };
  if (isBlank) return { bytes: encodePickle(new Uint8Array()) };
  if (value === null) return { bytes: encodePickle(null) };
  if (type === "eval") return { expression: text };
  if (typeof value === "string" && (type === "raw" || type.split(".")[0] === "object")) {
    const bytes = fromBase64(value);
    if (!bytes || !isPickle(bytes)) throw new Error(`pydata has the type ${type}, but is not a pickle in base64`);
    return { bytes };
  }
  return { bytes: encodePickle(convert(type, value, text)) };
}

/** Text that does not convert becomes bytes, as in DALiuGE. */
function convert(type: string, value: Json, text: string): Value {
  switch (type) {
    case "int":
    case "integer":
      if (/^\s*[+-]?\d+\s*$/.test(text)) return BigInt(text.trim());
      return typeof value === "number" ? BigInt(Math.trunc(value)) : Buffer.from(text);
    case "float":
      return asNumber(value) ?? specialFloat(text) ?? Buffer.from(text);
    case "bool":
    case "boolean":
      return asBoolean(value) ?? true;
    case "json":
      return jsonOrBytes(text);
    default:
      return typeof value === "string" ? value : parsePythonJson(text);
  }
}

function specialFloat(text: string): number | undefined {
  const [, sign, word] = /^\s*([+-]?)(nan|inf|infinity)\s*$/i.exec(text) ?? [];
  if (word === undefined) return undefined;
  return word.toLowerCase() === "nan" ? Number.NaN : Number(`${sign}Infinity`);
}

function jsonOrBytes(text: string): Value {
  try {
    return parsePythonJson(text);
  } catch (error) {
    if (error instanceof SyntaxError) return Buffer.from(text);
    throw error;
  }
}

function fromBase64(text: string): Buffer | undefined {
  const bare = text.replace(/\s+/g, "");
  return BASE64.test(bare) ? Buffer.from(bare, "base64") : undefined;
}

function isPickle(bytes: Uint8Array): boolean {
  const framed = bytes[0] === 0x80 && bytes.at(-1) === 0x2e;
  return framed || decodePickle(bytes).kind === "value";
}

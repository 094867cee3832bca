import type { Input, Output } from "@freshet/components/app";
import type { Json, Params } from "@freshet/graph/graph";
import { asBoolean, asNumber, asObject } from "@freshet/graph/params";
import { decodeNpy, encodeNpy, isNpy } from "@freshet/values/npy";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { bufferOf, ValueError } from "@freshet/values/value";
import { arrayFromJavaScript, fromJavaScript, toJavaScript } from "./js-values.ts";

export type Field = Record<string, Json | undefined>;

export function fieldsOf(params: Params, group: "applicationArgs" | "componentParams"): Map<string, Field> {
  return new Map(Object.entries(asObject(params[group]) ?? {}).map(([name, field]) => [name, asObject(field) ?? {}]));
}

export function encodingOf(params: Params, port: string): string {
  const field = fieldsOf(params, "applicationArgs").get(port) ?? fieldsOf(params, "componentParams").get(port);
  return String(field?.encoding || "pickle").toLowerCase();
}

/** A field's value as its type says, also where it was saved as text. */
export function graphValueOf(name: string, { value, type }: Field): unknown {
  if (value === "" || value === null) return undefined;
  if (typeof value !== "string") return value;
  if (type === "Integer" || type === "Float") return asNumber(value) ?? value;
  if (type === "Boolean") return asBoolean(value) ?? value;
  return type === "Json" ? parseJson(value, `The argument ${name}`) : value;
}

function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ValueError(`${what} is not JSON: ${(error as Error).message}`);
  }
}

export async function readPort(input: Input, encoding: string): Promise<unknown> {
  if (encoding === "dataurl") return input.dataUrl;
  if (input.storage === "directory" || (encoding === "path" && input.path)) return input.asFile();
  const bytes = bufferOf(await input.read());
  if (encoding === "raw" || encoding === "binary") return bytes;
  if (encoding === "utf-8" || encoding === "path") return bytes.toString();
  if (bytes.length === 0) return undefined;
  if (encoding === "eval" || encoding === "json") return parseJson(bytes.toString(), `"${input.name}"`);
  if (encoding === "npy" || isNpy(bytes)) return toJavaScript(decodeNpy(bytes));
  const decoded = decodePickle(bytes);
  if (decoded.kind === "value") return toJavaScript(decoded.value);
  if (decoded.kind === "invalid" && bytes[0] !== 0x80) return bytes.toString();
  const why = decoded.kind === "opaque" ? `it holds ${decoded.reason}` : decoded.reason;
  throw new ValueError(`JavaScript cannot read "${input.name}": ${why}. Send it plain data or arrays.`);
}

export function encodePort(value: unknown, encoding: string, { name }: Output): Uint8Array {
  if (encoding === "pickle" || encoding === "dill") return encodePickle(fromJavaScript(value));
  if (encoding === "npy") return encodeNpy(arrayFromJavaScript(value));
  if (typeof value === "string" && encoding !== "eval" && encoding !== "json") return Buffer.from(value);
  if (encoding !== "raw" && encoding !== "binary") return Buffer.from(JSON.stringify(value ?? null));
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  throw new ValueError(`"${name}" is ${encoding}, so it takes text or bytes. Return those, or change the encoding.`);
}

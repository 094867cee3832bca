import type { Json } from "@freshet/graph/graph";
import type { NdArray, NumpyScalar } from "./ndarray.ts";

/** A Python value that is only data. An int is a bigint, a float a number, a list an array and a dict a Map. */
export type Value =
  | null
  | boolean
  | bigint
  | number
  | string
  | Uint8Array
  | Value[]
  | Tuple
  | Map<Value, Value>
  | Set<Value>
  | Complex
  | NdArray
  | NumpyScalar
  | Pickled;

export class Tuple {
  constructor(readonly items: Value[]) {}
}

export class Complex {
  constructor(
    readonly real: number,
    readonly imaginary: number,
  ) {}
}

/** An object that only Python can load, kept as its pickle inside a value that we put together. */
export class Pickled {
  constructor(readonly bytes: Uint8Array) {}
}

/** The bytes are not in the format that was asked for, or a value cannot be put to the use that was asked for. */
export class ValueError extends Error {}

/** As Python's `json` would read it. JSON text does not survive parsing, so a whole number is an int. */
export function fromJson(json: Json): Value {
  if (typeof json === "number") return Number.isSafeInteger(json) ? BigInt(json) : json;
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map(fromJson);
  return new Map(Object.entries(json).map(([key, item]) => [key, fromJson(item)]));
}

/** The same memory as a Buffer. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

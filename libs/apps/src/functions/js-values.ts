import { dtypeOfElements, elementsOf, hasElements } from "@freshet/values/dtypes";
import { type Dtype, parseDtype } from "@freshet/values/element-types";
import { toList } from "@freshet/values/ndarray";
import { asArray } from "@freshet/values/shaping";
import { bufferOf, NdArray, NumpyScalar, Tuple, type Value, ValueError } from "@freshet/values/value";

/** A Python value as a JavaScript function expects it. docs/functions.md has the table. */
export function toJavaScript(value: Value): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Uint8Array) return bufferOf(value);
  if (value instanceof NumpyScalar) return toJavaScript(value.value);
  if (value instanceof NdArray) {
    if (value.shape.length === 0 || !hasElements(value.dtype)) return toJavaScript(toList(value));
    return Object.defineProperty(elementsOf(value), "shape", { value: value.shape, writable: true });
  }
  if (value instanceof Tuple) return value.items.map(toJavaScript);
  if (Array.isArray(value)) return value.map(toJavaScript);
  if (value instanceof Set) return new Set([...value].map(toJavaScript));
  if (!(value instanceof Map)) return value;
  const entries = [...value].map(([key, item]) => [toJavaScript(key), toJavaScript(item)] as const);
  return entries.every(([key]) => typeof key === "string") ? Object.fromEntries(entries) : new Map(entries);
}

export function fromJavaScript(value: unknown): Value {
  if (value === undefined || value === null) return null;
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "boolean" || typeof value === "bigint" || typeof value === "string") return value;
  if (typeof value !== "object") throw new ValueError(`a ${typeof value} cannot be stored in a drop`);
  if (Buffer.isBuffer(value)) return value;
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof Date) return value.toISOString();
  if (ArrayBuffer.isView(value)) {
    const dtype = dtypeOfElements(value) ?? (parseDtype("u1") as Dtype);
    const shape = (value as { shape?: number[] }).shape ?? [value.byteLength / dtype.size];
    return new NdArray(dtype, shape, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  }
  if (Array.isArray(value)) return Array.from(value, fromJavaScript);
  if (value instanceof Set) return new Set([...value].map(fromJavaScript));
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return new Map(entries.map(([key, item]) => [fromJavaScript(key), fromJavaScript(item)]));
}

export function arrayFromJavaScript(value: unknown): NdArray {
  return asArray(fromJavaScript(value));
}

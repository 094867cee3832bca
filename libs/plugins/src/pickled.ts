import { dtypeOfElements } from "@freshet/values/dtypes";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { Complex, NdArray, NumpyScalar, Tuple, type Value } from "@freshet/values/value";

/** The Python value in a drop. */
export function unpickled(bytes: Uint8Array, drop: string): Value {
  const decoded = decodePickle(bytes);
  if (decoded.kind === "value") return decoded.value;
  throw new Error(`"${drop}" ${decoded.kind === "opaque" ? "holds" : "is not a pickle:"} ${decoded.reason}`);
}

/** Besides what `unpickled` gives, plain objects become dicts and typed arrays numpy arrays. */
export function pickled(value: unknown): Uint8Array {
  return encodePickle(pythonValue(value));
}

function pythonValue(value: unknown): Value {
  if (value === undefined || value === null) return null;
  if (typeof value === "function" || typeof value === "symbol") throw new TypeError(`cannot pickle a ${typeof value}`);
  if (typeof value !== "object") return value as Value;
  if ([Uint8Array, Tuple, Complex, NdArray, NumpyScalar].some((type) => value instanceof type)) return value as Value;
  if (Array.isArray(value)) return value.map(pythonValue);
  if (value instanceof Set) return new Set([...value].map(pythonValue));
  const type = value.constructor?.name ?? "Object";
  if (value instanceof Map || type === "Object") {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return new Map(entries.map(([key, item]) => [pythonValue(key), pythonValue(item)]));
  }
  const dtype = ArrayBuffer.isView(value) && dtypeOfElements(value);
  if (!dtype) throw new TypeError(`cannot pickle a ${type}`);
  const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return new NdArray(dtype, [bytes.length / dtype.size], bytes);
}

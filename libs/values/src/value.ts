import type { Json } from "@freshet/graph/graph";
import { countOf, type Dtype, dtypeCode } from "./element-types.ts";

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

/** A numpy array, in row-major order and little-endian. An object array holds values in place of bytes. */
export class NdArray {
  constructor(
    readonly dtype: Dtype,
    readonly shape: readonly number[],
    readonly data: Uint8Array | Value[],
  ) {
    const expected = countOf(shape) * (dtype.kind === "O" ? 1 : dtype.size);
    if (Array.isArray(data) !== (dtype.kind === "O") || data.length !== expected) {
      throw new ValueError(`the data does not fit an array of ${dtypeCode(dtype)} with shape (${shape.join(", ")})`);
    }
  }

  /** The element at a row-major index, as a plain Python value. */
  item(index: number): Value {
    if (Array.isArray(this.data)) return this.data[index];
    const { kind, size } = this.dtype;
    const bytes = bufferOf(this.data.subarray(index * size, (index + 1) * size));
    switch (kind) {
      case "b":
        return bytes[0] !== 0;
      case "i":
        return size === 8 ? bytes.readBigInt64LE() : BigInt(bytes.readIntLE(0, size));
      case "u":
        return size === 8 ? bytes.readBigUInt64LE() : BigInt(bytes.readUIntLE(0, size));
      case "f":
        return readFloat(bytes);
      case "c":
        return new Complex(readFloat(bytes.subarray(0, size / 2)), readFloat(bytes.subarray(size / 2)));
      case "U":
        return readText(bytes);
      default:
        return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
    }
  }
}

/** One number or text with a numpy type, such as `np.float64(1.5)`. */
export class NumpyScalar {
  /** @param array Has no dimensions. */
  constructor(readonly array: NdArray) {}

  get value(): Value {
    return this.array.item(0);
  }
}

function readFloat(bytes: Buffer): number {
  if (bytes.length > 2) return bytes.length === 8 ? bytes.readDoubleLE() : bytes.readFloatLE();
  const bits = bytes.readUInt16LE();
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

function readText(bytes: Buffer): string {
  let end = bytes.length;
  while (end > 0 && bytes.readUInt32LE(end - 4) === 0) end -= 4;
  let text = "";
  for (let at = 0; at < end; at += 4) text += String.fromCodePoint(Math.min(bytes.readUInt32LE(at), 0x10ffff));
  return text;
}

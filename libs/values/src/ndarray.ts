import { bufferOf, Complex, type Value, ValueError } from "./value.ts";

/** numpy's kinds: bool, signed, unsigned, float, complex, text, bytes and object. */
export type Kind = "b" | "i" | "u" | "f" | "c" | "U" | "S" | "O";

export interface Dtype {
  readonly kind: Kind;
  /** Bytes per element. */
  readonly size: number;
}

export const BOOL: Dtype = { kind: "b", size: 1 };
export const INT64: Dtype = { kind: "i", size: 8 };
export const FLOAT64: Dtype = { kind: "f", size: 8 };
export const COMPLEX128: Dtype = { kind: "c", size: 16 };
export const OBJECT: Dtype = { kind: "O", size: 8 };

const NUMERIC = new Set("b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16".split(" "));

/** A dtype by numpy's code without byte order, as in `f8` or `U12`; undefined for dates, records and the like. */
export function parseDtype(code: string): Dtype | undefined {
  if (/^O[48]?$/.test(code)) return OBJECT;
  if (!NUMERIC.has(code) && !/^[US]\d{1,9}$/.test(code)) return undefined;
  return { kind: code[0] as Kind, size: Number(code.slice(1)) * (code[0] === "U" ? 4 : 1) };
}

export function dtypeCode({ kind, size }: Dtype): string {
  return `${kind}${kind === "U" ? size / 4 : size}`;
}

export function byteOrderOf({ kind, size }: Dtype): "<" | "|" {
  return size === 1 || kind === "S" || kind === "O" ? "|" : "<";
}

export function countOf(shape: readonly number[]): number {
  return shape.reduce((count, length) => count * length, 1);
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

export interface Layout {
  bigEndian: boolean;
  columnMajor: boolean;
}

/** An array from bytes as they were stored. They are copied only if their layout is not ours. */
export function storedArray(dtype: Dtype, shape: readonly number[], bytes: Uint8Array, layout: Layout): NdArray {
  const stored = new NdArray(dtype, shape, bytes);
  const swap = layout.bigEndian && byteOrderOf(dtype) === "<";
  const transpose = layout.columnMajor && shape.length > 1 && bytes.length > 0;
  if (!swap && !transpose) return stored;
  const data = transpose ? toRowMajor(bytes, shape, dtype.size) : Buffer.from(bytes);
  if (swap) {
    const word = dtype.kind === "U" ? 4 : dtype.size / (dtype.kind === "c" ? 2 : 1);
    data[word === 2 ? "swap16" : word === 4 ? "swap32" : "swap64"]();
  }
  return new NdArray(dtype, shape, data);
}

/** Calls `visit` for each element of a shape in row-major order, with its offset under the given strides. */
export function walk(shape: readonly number[], strides: readonly number[], visit: (offset: number) => void): void {
  const position = shape.map(() => 0);
  let offset = 0;
  for (let left = countOf(shape); left > 0; left--) {
    visit(offset);
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      offset += strides[axis];
      if (++position[axis] < shape[axis]) break;
      offset -= strides[axis] * shape[axis];
      position[axis] = 0;
    }
  }
}

function toRowMajor(bytes: Uint8Array, shape: readonly number[], size: number): Buffer {
  const result = Buffer.alloc(bytes.length);
  const strides = shape.map((_, axis) => countOf(shape.slice(0, axis)) * size);
  let to = 0;
  walk(shape, strides, (from) => {
    for (let byte = 0; byte < size; byte++) result[to++] = bytes[from + byte];
  });
  return result;
}

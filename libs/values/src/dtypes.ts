import { COMPLEX128, countOf, type Dtype, dtypeCode, FLOAT64, OBJECT, parseDtype } from "./element-types.ts";
import { NdArray, ValueError } from "./value.ts";

/** A typed array of either kind. Its elements are bigints for 64-bit integers and numbers otherwise. */
export interface Elements extends ArrayBufferView {
  readonly length: number;
  [index: number]: number | bigint;
  subarray(start: number, end: number): Elements;
}

type ElementsType = new (buffer: ArrayBuffer, offset: number, length: number) => Elements;

const ELEMENT_TYPES: Record<string, ElementsType | undefined> = {
  b1: Uint8Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** Whether JavaScript has a typed array for it. */
export function hasElements(dtype: Dtype): boolean {
  return dtypeCode(dtype) in ELEMENT_TYPES;
}

/** The array's elements: its own memory, or a copy where that is not aligned. */
export function elementsOf({ dtype, data }: NdArray): Elements {
  const type = ELEMENT_TYPES[dtypeCode(dtype)];
  if (!type || Array.isArray(data)) throw new ValueError(`an array of ${dtypeCode(dtype)} does not hold real numbers`);
  const aligned = data.byteOffset % dtype.size === 0 ? data : new Uint8Array(data);
  return new type(aligned.buffer as ArrayBuffer, aligned.byteOffset, aligned.length / dtype.size);
}

/** The type of a typed array's elements; undefined for a view that numpy has none for. */
export function dtypeOfElements(view: ArrayBufferView): Dtype | undefined {
  const found = Object.entries(ELEMENT_TYPES).findLast(([, type]) => type && view instanceof type);
  return found && parseDtype(found[0]);
}

export function zeros(dtype: Dtype, shape: readonly number[]): NdArray {
  return new NdArray(dtype, shape, new Uint8Array(countOf(shape) * dtype.size));
}

export function holdsBigInts({ kind, size }: Dtype): boolean {
  return size === 8 && (kind === "i" || kind === "u");
}

function isText({ kind }: Dtype): boolean {
  return kind === "U" || kind === "S";
}

/** How many characters numpy allows for a value of this type as text. */
function textLength({ kind, size }: Dtype): number {
  if (kind === "U" || kind === "S") return kind === "U" ? size / 4 : size;
  return { b: 5, i: 21, u: 20, f: 32, c: 64, O: 0 }[kind];
}

/** The smallest type that holds both, by numpy's rules. */
export function promote(a: Dtype, b: Dtype): Dtype {
  if (a.kind === b.kind) return a.size >= b.size ? a : b;
  if (a.kind === "O" || b.kind === "O") return OBJECT;
  if (isText(a) || isText(b)) {
    const length = Math.max(textLength(a), textLength(b));
    return a.kind === "U" || b.kind === "U" ? { kind: "U", size: length * 4 } : { kind: "S", size: length };
  }
  const [low, high] = "buifc".indexOf(a.kind) < "buifc".indexOf(b.kind) ? [a, b] : [b, a];
  if (low.kind === "b") return high;
  if (high.kind === "c") return low.size * (low.kind === "f" ? 2 : 4) <= high.size ? high : COMPLEX128;
  const size = Math.max(high.size, low.size * 2);
  return size > 8 ? FLOAT64 : { kind: high.kind, size };
}

import { elementsOf, hasElements, holdsBigInts, promote, zeros } from "./dtypes.ts";
import { BOOL, COMPLEX128, countOf, type Dtype, FLOAT64, INT64, OBJECT } from "./element-types.ts";
import { textOf } from "./repr.ts";
import { bufferOf, Complex, NdArray, NumpyScalar, Tuple, type Value, ValueError } from "./value.ts";

const MAX_DIMENSIONS = 64;

/** The items of a list, a tuple or an array's first axis; undefined for any other value. */
export function itemsOf(value: Value): Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Tuple) return value.items;
  if (!(value instanceof NdArray) || value.shape.length === 0) return undefined;
  return Array.from({ length: value.shape[0] }, (_, index) => rowOf(value, index));
}

/** `numpy.array(value)`, except that rows of unequal length make an array of objects. */
export function asArray(value: Value): NdArray {
  if (value instanceof NdArray) return value;
  if (value instanceof NumpyScalar) return value.array;
  if (Array.isArray(value) && value.length > 0 && value.every((row) => isLike(row, value[0]))) {
    const rows = value as NdArray[];
    return joinRows(rows.map((row) => new NdArray(row.dtype, [1, ...row.shape], row.data)));
  }
  const shape: number[] = [];
  let leaves: Value[] = [value];
  while (leaves.length > 0 && shape.length < MAX_DIMENSIONS) {
    const length = itemsOf(leaves[0])?.length;
    if (length === undefined) break;
    const rows = leaves.map(itemsOf);
    if (rows.some((row) => row?.length !== length)) break;
    shape.push(length);
    leaves = rows.length === 1 ? (rows[0] as Value[]) : (rows as Value[][]).flat();
  }
  const dtype = leaves.reduce((common: Dtype, leaf) => promote(common, dtypeOf(leaf)), dtypeOf(leaves[0] ?? null));
  return leaves.length === 0 ? zeros(FLOAT64, shape) : filled(dtype, shape, (index) => leaves[index]);
}

function isLike(row: Value, first: Value): boolean {
  return row instanceof NdArray && first instanceof NdArray && String(row.shape) === String(first.shape);
}

function dtypeOf(leaf: Value): Dtype {
  if (typeof leaf === "number") return FLOAT64;
  if (typeof leaf === "boolean") return BOOL;
  if (typeof leaf === "bigint") return BigInt.asIntN(64, leaf) === leaf ? INT64 : OBJECT;
  if (typeof leaf === "string") return { kind: "U", size: 4 * Math.max(1, [...leaf].length) };
  if (leaf instanceof Uint8Array) return { kind: "S", size: Math.max(1, leaf.length) };
  if (leaf instanceof NumpyScalar) return leaf.array.dtype;
  return leaf instanceof Complex ? COMPLEX128 : OBJECT;
}

function filled(wanted: Dtype, shape: readonly number[], leafAt: (index: number) => Value): NdArray {
  const count = countOf(shape);
  if (wanted.kind === "O")
    return new NdArray(
      OBJECT,
      shape,
      Array.from({ length: count }, (_, at) => leafAt(at)),
    );
  // JavaScript cannot write half-precision floats.
  const dtype: Dtype = wanted.kind === "f" && wanted.size === 2 ? { kind: "f", size: 4 } : wanted;
  const array = zeros(dtype, shape);
  const write = writerOf(array);
  for (let index = 0; index < count; index++) {
    const leaf = leafAt(index);
    write(index, leaf instanceof NumpyScalar ? leaf.value : leaf);
  }
  return array;
}

function writerOf(array: NdArray): (index: number, leaf: Value) => void {
  const { kind, size } = array.dtype;
  const bytes = bufferOf(array.data as Uint8Array);
  if (kind === "S")
    return (index, leaf) => bytes.set(leaf instanceof Uint8Array ? leaf : Buffer.from(textOf(leaf)), index * size);
  if (kind === "U") {
    return (index, leaf) => {
      let at = index * size;
      const text = leaf instanceof Uint8Array ? bufferOf(leaf).toString() : textOf(leaf);
      for (const letter of text) at = bytes.writeUInt32LE(letter.codePointAt(0) as number, at);
    };
  }
  if (kind === "c") {
    const parts = elementsOf(partsOf(array));
    return (index, leaf) => {
      parts[2 * index] = leaf instanceof Complex ? leaf.real : Number(leaf);
      parts[2 * index + 1] = leaf instanceof Complex ? leaf.imaginary : 0;
    };
  }
  const elements = elementsOf(array);
  const convert = holdsBigInts(array.dtype) ? BigInt : Number;
  return (index, leaf) => {
    elements[index] = convert(leaf as number);
  };
}

/** A complex array as floats, with a last axis for the real and the imaginary part. */
function partsOf({ dtype, shape, data }: NdArray): NdArray {
  return new NdArray({ kind: "f", size: dtype.size / 2 }, [...shape, 2], data);
}

/** `array.astype(dtype)`, for a type that `promote` gave. */
export function cast(array: NdArray, dtype: Dtype): NdArray {
  if (array.dtype.kind === dtype.kind && array.dtype.size === dtype.size) return array;
  if (!hasElements(array.dtype)) return filled(dtype, array.shape, (index) => array.item(index));
  const elements = elementsOf(array);
  return filled(dtype, array.shape, (index) => elements[index]);
}

/** `numpy.concatenate(arrays)`. */
export function joinRows(arrays: readonly NdArray[]): NdArray {
  const rowShape = arrays[0].shape.slice(1);
  const odd = arrays.find(({ shape }) => String(shape.slice(1)) !== String(rowShape));
  if (odd) throw new ValueError(`rows of shape (${rowShape}) and (${odd.shape.slice(1)}) do not go together`);
  const dtype = arrays.map((array) => array.dtype).reduce(promote);
  const parts = arrays.map((array) => cast(array, dtype));
  const rows = arrays.reduce((sum, { shape }) => sum + shape[0], 0);
  return new NdArray(
    parts[0].dtype,
    [rows, ...rowShape],
    joined(
      parts.map(({ data }) => data),
      dtype,
    ),
  );
}

function joined(pieces: NdArray["data"][], { kind }: Dtype): NdArray["data"] {
  if (pieces.length === 1) return pieces[0];
  return kind === "O" ? (pieces as Value[][]).flat() : Buffer.concat(pieces as Uint8Array[]);
}

/** An axis counted from either end, as an index into the shape. */
export function axisOf({ shape }: NdArray, axis: number): number {
  if (axis < -shape.length || axis >= shape.length) {
    throw new ValueError(`an array of ${shape.length} dimensions has no axis ${axis}`);
  }
  return axis < 0 ? axis + shape.length : axis;
}

/** The part from `start` up to `end` along an axis. Along the first it shares the array's memory. */
export function sliceOf({ dtype, shape, data }: NdArray, axis: number, start: number, end: number): NdArray {
  const step = countOf(shape.slice(axis + 1)) * (Array.isArray(data) ? 1 : dtype.size);
  const pieces = Array.from({ length: countOf(shape.slice(0, axis)) }, (_, outer) => {
    const range = [start, end].map((index) => (outer * shape[axis] + index) * step);
    return Array.isArray(data) ? data.slice(...range) : data.subarray(...range);
  });
  return new NdArray(dtype, shape.with(axis, end - start), joined(pieces, dtype));
}

/** One of the parts that `numpy.array_split` gives. */
export function partOf(array: NdArray, part: number, parts: number, axis: number): NdArray {
  const along = axisOf(array, axis);
  const length = array.shape[along];
  const startOf = (index: number): number => index * Math.floor(length / parts) + Math.min(index, length % parts);
  return sliceOf(array, along, startOf(part), startOf(part + 1));
}

/** `array[index]`. */
export function rowOf(array: NdArray, index: number): Value {
  return unwrapped(new NdArray(array.dtype, array.shape.slice(1), sliceOf(array, 0, index, index + 1).data));
}

/** numpy gives a scalar where a result has no dimensions. */
export function unwrapped(array: NdArray): Value {
  if (array.shape.length > 0) return array;
  const { kind } = array.dtype;
  if (kind === "O") return array.item(0);
  return new NumpyScalar(kind === "U" || kind === "S" ? asArray(array.item(0)) : array);
}

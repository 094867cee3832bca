import { byteOrderOf, countOf, type Dtype } from "./element-types.ts";
import { NdArray, type Value } from "./value.ts";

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

/** `array.tolist()`. */
export function toList(array: NdArray): Value {
  let next = 0;
  const nest = (axis: number): Value =>
    axis === array.shape.length ? array.item(next++) : Array.from({ length: array.shape[axis] }, () => nest(axis + 1));
  return nest(0);
}

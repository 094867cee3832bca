import { type Elements, elementsOf, holdsBigInts, promote, zeros } from "./dtypes.ts";
import { countOf, type Dtype, FLOAT64, INT64 } from "./element-types.ts";
import { walk } from "./ndarray.ts";
import { axisOf, cast } from "./shaping.ts";
import { type NdArray, ValueError } from "./value.ts";

export type Operation = "add" | "multiply" | "maximum" | "minimum";

type Element = number | bigint;
type Combine = (a: Element, b: Element) => Element;

function combinerOf(operation: Operation, dtype: Dtype): Combine {
  if (operation === "maximum" || (operation === "add" && dtype.kind === "b")) {
    return (a, b) => (a >= b || Number.isNaN(a) ? a : b);
  }
  if (operation === "minimum") return (a, b) => (a <= b || Number.isNaN(a) ? a : b);
  if (operation === "add") return (a, b) => (a as number) + (b as number);
  if (dtype.kind !== "f" && !holdsBigInts(dtype)) return (a, b) => Math.imul(a as number, b as number);
  return (a, b) => (a as number) * (b as number);
}

/** The strides that step through `shape`, standing still along its axes of length 1. */
function stridesOf(shape: readonly number[]): number[] {
  return shape.map((length, axis) => (length === 1 ? 0 : countOf(shape.slice(axis + 1))));
}

/** `numpy.add(a, b)` and its like, with broadcasting. */
export function elementwise(operation: Operation, a: NdArray, b: NdArray): NdArray {
  const rank = Math.max(a.shape.length, b.shape.length);
  const [left, right] = [a, b].map(({ shape }) => [...new Array<number>(rank - shape.length).fill(1), ...shape]);
  if (left.some((length, axis) => length !== right[axis] && length !== 1 && right[axis] !== 1)) {
    throw new ValueError(`arrays of shape (${a.shape}) and (${b.shape}) do not go together`);
  }
  const shape = left.map((length, axis) => (length === 1 ? right[axis] : length));
  const result = zeros(promote(a.dtype, b.dtype), shape);
  const [target, first, second] = [result, a, b].map((array) => elementsOf(cast(array, result.dtype)));
  const combine = combinerOf(operation, result.dtype);
  let at = 0;
  walk(shape, stridesOf(left), (offset) => {
    target[at++] = first[offset];
  });
  at = 0;
  walk(shape, stridesOf(right), (offset) => {
    target[at] = combine(target[at], second[offset]);
    at++;
  });
  return result;
}

/** `numpy.sum(array, axes)` and its like. Without axes it reduces over all. */
export function reduced(operation: Operation, array: NdArray, axes?: readonly number[]): NdArray {
  const over = new Set(axes?.map((axis) => axisOf(array, axis)) ?? array.shape.keys());
  const accumulates = operation === "add" || operation === "multiply";
  if (!accumulates && [...over].some((axis) => array.shape[axis] === 0)) {
    throw new ValueError(`an empty array has no ${operation}`);
  }
  const { kind } = array.dtype;
  const dtype: Dtype = !accumulates || kind === "f" ? array.dtype : kind === "u" ? { kind, size: 8 } : INT64;
  const result = zeros(
    dtype,
    array.shape.filter((_, axis) => !over.has(axis)),
  );
  const [target, source] = [elementsOf(result), elementsOf(cast(array, dtype))];
  if (operation === "add" && kind === "f" && target.length === 1) {
    target[0] = pairwiseSum(source, 0, source.length);
    return result;
  }
  if (operation === "multiply") for (let at = 0; at < target.length; at++) target[at]++;
  const started = new Uint8Array(target.length);
  const combine = combinerOf(operation, dtype);
  let from = 0;
  walk(array.shape, stridesOf(array.shape.map((length, axis) => (over.has(axis) ? 1 : length))), (at) => {
    target[at] = started[at] ? combine(target[at], source[from]) : source[from];
    started[at] = 1;
    from++;
  });
  return result;
}

/** Sums in halves, so that rounding errors grow slowly. Its order of additions is numpy's, and so is its result. */
function pairwiseSum(elements: Elements, start: number, count: number): number {
  if (count > 128) {
    const half = Math.floor(count / 16) * 8;
    return pairwiseSum(elements, start, half) + pairwiseSum(elements, start + half, count - half);
  }
  const lanes = [0, 0, 0, 0, 0, 0, 0, 0];
  const whole = count - (count % 8);
  for (let at = 0; at < whole; at++) lanes[at & 7] += elements[start + at] as number;
  let sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]) + (lanes[4] + lanes[5] + (lanes[6] + lanes[7]));
  for (let at = whole; at < count; at++) sum += elements[start + at] as number;
  return sum;
}

/** `numpy.mean(array, axis=0)` or `numpy.median(array, axis=0)`. */
export function averaged(method: "mean" | "median", array: NdArray): NdArray {
  const [rows, ...shape] = array.shape;
  const floats = cast(array, FLOAT64);
  const result = method === "mean" ? reduced("add", floats, [0]) : zeros(FLOAT64, shape);
  const target = elementsOf(result) as Float64Array;
  if (method === "mean") for (let at = 0; at < target.length; at++) target[at] /= rows;
  else {
    const source = elementsOf(floats) as Float64Array;
    const column = new Float64Array(rows);
    for (let at = 0; at < target.length; at++) {
      for (let row = 0; row < rows; row++) column[row] = source[row * target.length + at];
      column.sort();
      const middle = (column[(rows - 1) >> 1] + column[rows >> 1]) / 2;
      target[at] = Number.isNaN(column[rows - 1]) ? Number.NaN : middle;
    }
  }
  return array.dtype.kind === "f" ? cast(result, array.dtype) : result;
}

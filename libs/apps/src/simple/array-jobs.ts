import { randomFillSync } from "node:crypto";
import { averaged, elementwise, type Operation, reduced } from "@freshet/values/arithmetic";
import { elementsOf, hasElements, zeros } from "@freshet/values/dtypes";
import { FLOAT64, INT64 } from "@freshet/values/element-types";
import { decodeNpy, encodeNpy, isNpy } from "@freshet/values/npy";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import { asArray, itemsOf, joinRows, partOf, rowOf, sliceOf, unwrapped } from "@freshet/values/shaping";
import { bufferOf, NdArray, Pickled, type Value, ValueError } from "@freshet/values/value";

// The array apps' work, from bytes to bytes, so that any thread can do it. Undefined means that it takes Python.

export interface Content {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const REDUCTIONS: Record<string, Operation> = { sum: "add", prod: "multiply", max: "maximum", min: "minimum" };

/** A drop's value. What is neither a pickle nor an array stays bytes. */
function decoded({ bytes }: Content): Value {
  if (isNpy(bytes)) return decodeNpy(bytes);
  const pickle = decodePickle(bytes);
  if (pickle.kind === "value") return pickle.value;
  return pickle.kind === "opaque" ? new Pickled(bytes) : bytes;
}

/** The drop as an array with at least one dimension; an empty drop as an empty one. */
function rowsOf(content: Content): NdArray | undefined {
  const value = content.bytes.length > 0 ? (decoded(content) ?? []) : [];
  if (value instanceof Pickled) return undefined;
  if (!(value instanceof NdArray) && !itemsOf(value)) {
    throw new ValueError(`"${content.name}" holds no list or array. Link a pickled list or a numpy array.`);
  }
  return atLeastOneRow(asArray(value));
}

function atLeastOneRow(array: NdArray): NdArray {
  return array.shape.length > 0 ? array : new NdArray(array.dtype, [1], array.data);
}

function npyOf({ name, bytes }: Content): NdArray {
  try {
    const pickle = isNpy(bytes) ? undefined : decodePickle(bytes);
    return pickle?.kind === "value" ? asArray(pickle.value) : decodeNpy(bytes);
  } catch (error) {
    throw error instanceof ValueError ? new ValueError(`"${name}" is no array: ${error.message}.`) : error;
  }
}

function randomArray(size: number, integer: boolean, low: number, high: number): Uint8Array[] {
  const array = zeros(integer ? INT64 : FLOAT64, [size]);
  const elements = elementsOf(array);
  if (integer) {
    const [from, span] = [BigInt(Math.trunc(low)), BigInt(Math.trunc(high)) - BigInt(Math.trunc(low))];
    if (span <= 0n) throw new ValueError(`There is no whole number from ${low} to below ${high}. Raise high.`);
    const bits = new BigUint64Array(elements.buffer);
    for (let at = 0; at < size; at += 2 ** 24) randomFillSync(bits.subarray(at, at + 2 ** 24));
    for (let at = 0; at < size; at++) elements[at] = from + (bits[at] % span);
  } else {
    // DALiuGE's formula, on which the thresholds in existing graphs rest.
    for (let at = 0; at < size; at++) elements[at] = (Math.random() + low) * high;
  }
  return [encodePickle(array)];
}

/** Wastes time on purpose: it builds the list `size` times. */
function randomList(size: number): Uint8Array[] {
  let list: number[] = [];
  for (let round = 0; round < size; round++) {
    list = [];
    while (list.length < size) list.push(Math.random());
  }
  return [encodePickle(list)];
}

function average(inputs: Content[], method: "mean" | "median"): Uint8Array[] | undefined {
  const filled = inputs.filter(({ bytes }) => bytes.length > 0);
  const arrays = filled.map((content) => {
    const value = decoded(content);
    if (value === content.bytes) throw new ValueError(`"${content.name}" holds no pickled numbers to average.`);
    return atLeastOneRow(asArray(value));
  });
  if (!arrays.every(({ dtype }) => hasElements(dtype))) return undefined;
  const rows = arrays.filter(({ shape }) => shape[0] > 0);
  return [encodePickle(unwrapped(averaged(method, rows.length > 0 ? joinRows(rows) : zeros(FLOAT64, [0]))))];
}

function split(input: Content, parts: number, firstOnly: boolean): Uint8Array[] | undefined {
  const array = rowsOf(input);
  if (!array) return undefined;
  if (firstOnly && array.shape[0] < parts) {
    throw new ValueError(`"${input.name}" has ${array.shape[0]} elements, too few for ${parts} copies.`);
  }
  return Array.from({ length: parts }, (_, index) => {
    const part = partOf(array, index, parts, 0);
    return encodePickle(firstOnly ? rowOf(part, 0) : part);
  });
}

/** The first element, and the rest. */
function pickOne(input: Content): Uint8Array[] | undefined {
  const array = rowsOf(input);
  if (!array) return undefined;
  if (array.shape[0] === 0) return [null, zeros(FLOAT64, [0])].map(encodePickle);
  return [rowOf(array, 0), sliceOf(array, 0, 1, array.shape[0])].map(encodePickle);
}

function splitNpy(inputs: Content[], parts: number, axes: number[]): Uint8Array[] {
  return inputs
    .map(npyOf)
    .flatMap((array, at) =>
      Array.from({ length: parts }, (_, part) => encodeNpy(partOf(array, part, parts, axes[at]))),
    );
}

function combineNpy(inputs: Content[], name: string, axes: number[] | undefined): Uint8Array[] {
  const operation = REDUCTIONS[name] ?? (name as Operation);
  const arrays = inputs.map(npyOf).map((array) => (name in REDUCTIONS ? reduced(operation, array, axes) : array));
  return [encodeNpy(arrays.reduce((result, array) => elementwise(operation, result, array)))];
}

function gatherList(inputs: Content[]): Uint8Array[] {
  return [encodePickle(inputs.map(memberOf))];
}

function gatherDict(inputs: Content[], initial: Uint8Array): Uint8Array[] {
  const dict = decoded({ name: "", bytes: initial }) as Map<Value, Value>;
  for (const input of inputs) dict.set(input.name, memberOf(input));
  return [encodePickle(dict)];
}

function memberOf(content: Content): Value {
  return content.bytes.length > 0 ? decoded(content) : null;
}

/** The first element of a list or an array, or else the whole value, with bytes as text. */
export function phraseOf(content: Content): Value {
  const value = decoded(content);
  const first = value instanceof NdArray && value.shape[0] > 0 ? rowOf(value, 0) : (itemsOf(value)?.[0] ?? value);
  return first instanceof Uint8Array ? bufferOf(first).toString() : first;
}

const JOBS = { randomArray, randomList, average, split, pickOne, splitNpy, combineNpy, gatherList, gatherDict };

export type Jobs = typeof JOBS;

export function perform(name: keyof Jobs, args: unknown[]): Uint8Array[] | undefined {
  return (JOBS[name] as (...args: unknown[]) => Uint8Array[] | undefined)(...args);
}

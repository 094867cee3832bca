import { countOf, type Dtype, dtypeCode } from "./element-types.ts";
import { type Digits, exponentText, floatText, positional, roundedDigits, shortestDigits } from "./float-text.ts";
import type { Complex, NdArray, Value } from "./value.ts";

// These are numpy's default print options.
const LINE_WIDTH = 75;
const PRECISION = 8;
const MOST_ELEMENTS = 1000;
const EDGE_ITEMS = 3;

const GAP = -1;
const EXPONENT_FROM: Record<number, number> = { 2: 1e3, 4: 1e6, 8: 1e8 };
const KIND_NAMES: Record<string, string> = { i: "int", u: "uint", f: "float", c: "complex" };

/** How one element that is no number is written. */
type Repr = (value: Value) => string;

export function dtypeName(dtype: Dtype): string {
  const { kind, size } = dtype;
  if (kind === "b" || kind === "O") return kind === "b" ? "bool" : "object";
  return kind in KIND_NAMES ? `${KIND_NAMES[kind]}${size * 8}` : `'${kind === "U" ? "<" : "|"}${dtypeCode(dtype)}'`;
}

/** numpy's `str` of an array that has dimensions. */
export function arrayText(array: NdArray, repr: Repr): string {
  return layOut(array, repr, " ", " ", LINE_WIDTH);
}

/** numpy's `repr`. */
export function arrayRepr(array: NdArray, repr: Repr): string {
  const { shape, dtype } = array;
  const count = countOf(shape);
  const notes: string[] = [];
  if (count > MOST_ELEMENTS || (count === 0 && shape.length > 1)) {
    notes.push(`shape=(${shape.join(", ")}${shape.length === 1 ? "," : ""})`);
  }
  if (count === 0 || !["b1", "i8", "f8", "c16"].includes(dtypeCode(dtype))) notes.push(`dtype=${dtypeName(dtype)}`);
  const body = `array(${layOut(array, repr, ", ", " ".repeat(7), LINE_WIDTH - 1)}`;
  if (notes.length === 0) return `${body})`;
  const end = `${notes.join(", ")})`;
  const fits = body.length - body.lastIndexOf("\n") + 1 + end.length <= LINE_WIDTH;
  return `${body},${fits ? " " : "\n      "}${end}`;
}

function layOut(array: NdArray, repr: Repr, separator: string, firstIndent: string, fullWidth: number): string {
  const { shape } = array;
  if (countOf(shape) === 0) return "[]";
  const shown = shape.map((length) => shownPositions(length, countOf(shape) > MOST_ELEMENTS));
  const indexes = shown.reduce(
    (outer, positions, axis) =>
      outer.flatMap((at) => positions.flatMap((p) => (p === GAP ? [] : at * shape[axis] + p))),
    [0],
  );
  const texts = elementTexts(
    array,
    indexes.map((index) => array.item(index)),
    repr,
  );
  let next = 0;
  function block(axis: number, indent: string, width: number): string {
    if (axis === shape.length) return texts[next++];
    const parts = shown[axis].map((position) => (position === GAP ? "..." : block(axis + 1, `${indent} `, width - 1)));
    const inner = shape.length - axis - 1;
    if (inner > 0) return `[${parts.join(separator.trimEnd() + "\n".repeat(inner) + indent)}]`;
    const lines = [indent];
    for (const [at, part] of parts.entries()) {
      const line = lines[lines.length - 1];
      if (at > 0 && line.length + part.length > width - 1) lines.splice(-1, 1, line.trimEnd(), indent);
      lines[lines.length - 1] += at < parts.length - 1 ? part + separator : part;
    }
    return `[${lines.join("\n").slice(indent.length)}]`;
  }
  return block(0, firstIndent, fullWidth);
}

function shownPositions(length: number, summarised: boolean): number[] {
  if (!summarised || length <= 2 * EDGE_ITEMS) return Array.from({ length }, (_, at) => at);
  const edge = Array.from({ length: EDGE_ITEMS }, (_, at) => at);
  return [...edge, GAP, ...edge.map((at) => length - EDGE_ITEMS + at)];
}

function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

function elementTexts({ dtype: { kind, size }, shape }: NdArray, items: Value[], repr: Repr): string[] {
  if (kind === "f") return floatColumn(items as number[], size, "");
  if (kind === "c") {
    const part = (name: "real" | "imaginary"): number[] => (items as Complex[]).map((item) => item[name]);
    const imaginary = floatColumn(part("imaginary"), size / 2, "+");
    return floatColumn(part("real"), size / 2, "").map((real, at) => real + imaginary[at].replace(/ *$/, "j$&"));
  }
  const texts = items.map((item) => (Array.isArray(item) ? `list(${repr(item)})` : repr(item)));
  const width = kind === "i" || kind === "u" ? widest(texts) : kind === "b" && shape.length > 0 ? "False".length : 0;
  return texts.map((text) => text.padStart(width));
}

/** Floats with their points in line. All get an exponent if any is very large or small. */
function floatColumn(values: number[], bytes: number, plus: string): string[] {
  const finite = values.filter(Number.isFinite);
  const sizes = finite.filter((value) => value !== 0).map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const smallest = sizes.reduce((least, size) => Math.min(least, size), Number.POSITIVE_INFINITY);
  const narrow = bytes === 4 ? Math.fround : Number;
  const scientific = largest >= EXPONENT_FROM[bytes] || smallest < narrow(1e-4) || narrow(largest / smallest) > 1000;
  const digits = finite.map((value) => {
    const shortest = shortestDigits(value, bytes);
    const most = PRECISION + (scientific ? 1 : shortest.point);
    return shortest.digits.length > most ? roundedDigits(value, most) : shortest;
  });
  const count = widest(digits.map((each) => each.digits));
  const exponentWidth = widest(digits.map((each) => exponentText(each))) - 2;
  function withExponent(shortest: Digits, at: number): [string, string] {
    const found = shortest.digits.length < count ? roundedDigits(finite[at], count) : shortest;
    const padded = found.digits.padEnd(Math.max(count, 1), "0");
    return [found.sign + padded[0], padded.slice(1) + exponentText(found, exponentWidth)];
  }
  const signed = (text: string): string => (text.startsWith("-") ? text : plus + text);
  const parts = digits.map(scientific ? withExponent : positional).map(([whole, rest]) => [signed(whole), rest]);
  const special = values.map((value) => (Number.isFinite(value) ? "" : signed(floatText(value))));
  const right = widest(parts.map(([, rest]) => rest));
  const left = Math.max(widest(parts.map(([whole]) => whole)), widest(special) - right - 1);
  let next = 0;
  return special.map((text) => {
    if (text) return text.padStart(left + 1 + right);
    const [whole, rest] = parts[next++];
    return `${whole.padStart(left)}.${rest.padEnd(right)}`;
  });
}

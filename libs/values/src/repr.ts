import { arrayRepr, arrayText, dtypeName } from "./array-text.ts";
import { complexText, floatText } from "./float-text.ts";
import { toList } from "./ndarray.ts";
import { bufferOf, Complex, NdArray, NumpyScalar, Pickled, Tuple, type Value } from "./value.ts";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", "'": "\\'" };

/** Python's `str`, with numpy's arrays and scalars as numpy 2 prints them. */
export function textOf(value: Value): string {
  if (value instanceof NumpyScalar) return scalarText(value.array);
  if (value instanceof NdArray) return value.shape.length === 0 ? scalarText(value) : arrayText(value, exactRepr);
  return typeof value === "string" ? value : exactRepr(value);
}

/** Python's `repr`, with numpy's arrays and scalars as the lists and numbers that they hold. */
export function reprOf(value: Value): string {
  if (value instanceof NumpyScalar) return reprOf(value.value);
  return value instanceof NdArray ? reprOf(toList(value)) : plainRepr(value, reprOf);
}

function exactRepr(value: Value): string {
  if (value instanceof NdArray) return arrayRepr(value, exactRepr);
  if (!(value instanceof NumpyScalar)) return plainRepr(value, exactRepr);
  const { dtype } = value.array;
  if (dtype.kind === "b") return `np.${exactRepr(value.value)}_`;
  if (dtype.kind === "U" || dtype.kind === "S") {
    return `np.${dtype.kind === "U" ? "str" : "bytes"}_(${exactRepr(value.value)})`;
  }
  return `np.${dtypeName(dtype)}(${scalarText(value.array).replace(/[()]/g, "")})`;
}

function scalarText(array: NdArray): string {
  const { kind, size } = array.dtype;
  const item = array.item(0);
  if (kind === "c" && item instanceof Complex) return complexText(item.real, item.imaginary, size / 2);
  return kind === "f" && typeof item === "number" ? floatText(item, size) : textOf(item);
}

function plainRepr(value: Exclude<Value, NdArray | NumpyScalar>, repr: (item: Value) => string): string {
  const listed = (items: Value[]): string => items.map((item) => repr(item)).join(", ");
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return floatText(value);
  if (typeof value === "string") return quoted(value, /[\\']|(?! )[\p{C}\p{Z}]/gu);
  if (value instanceof Uint8Array) return `b${quoted(bufferOf(value).toString("latin1"), /[\\']|[^ -~]/g)}`;
  if (value instanceof Pickled) return "<Python object>";
  if (value instanceof Complex) return complexText(value.real, value.imaginary);
  if (value instanceof Tuple) return `(${listed(value.items)}${value.items.length === 1 ? "," : ""})`;
  if (value instanceof Set) return value.size > 0 ? `{${listed([...value])}}` : "set()";
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`).join(", ")}}`;
  return `[${listed(value)}]`;
}

function quoted(text: string, special: RegExp): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(special, (letter) => (letter === "'" && quote === '"' ? letter : escapeOf(letter)));
  return quote + escaped + quote;
}

function escapeOf(letter: string): string {
  const hex = (letter.codePointAt(0) as number).toString(16);
  const [mark, width] = hex.length <= 2 ? ["x", 2] : hex.length <= 4 ? ["u", 4] : ["U", 8];
  return ESCAPES[letter] ?? `\\${mark}${hex.padStart(width, "0")}`;
}

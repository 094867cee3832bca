import { toList } from "./ndarray.ts";
import { bufferOf, Complex, NdArray, NumpyScalar, Pickled, Tuple, type Value } from "./value.ts";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", "'": "\\'" };

/** Python's `str`. */
export function textOf(value: Value): string {
  const plain = value instanceof NumpyScalar ? value.value : value;
  return typeof plain === "string" ? plain : reprOf(plain);
}

/** Python's `repr`, with numpy's arrays and scalars as the lists and numbers that they hold. */
export function reprOf(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return floatText(value);
  if (typeof value === "string") return quoted(value, /[\\'\p{Cc}]/gu);
  if (value instanceof Uint8Array) return `b${quoted(bufferOf(value).toString("latin1"), /[\\']|[^ -~]/g)}`;
  if (value instanceof NumpyScalar) return reprOf(value.value);
  if (value instanceof NdArray) return reprOf(toList(value));
  if (value instanceof Pickled) return "<Python object>";
  if (value instanceof Complex) return `(${value.real}${value.imaginary < 0 ? "" : "+"}${value.imaginary}j)`;
  if (value instanceof Tuple) return `(${listed(value.items)}${value.items.length === 1 ? "," : ""})`;
  if (value instanceof Set) return value.size > 0 ? `{${listed([...value])}}` : "set()";
  if (value instanceof Map) return `{${[...value].map((entry) => entry.map(reprOf).join(": ")).join(", ")}}`;
  return `[${listed(value)}]`;
}

function listed(items: Value[]): string {
  return items.map(reprOf).join(", ");
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16) return value.toExponential().replace(/e(.)(\d)$/, "e$10$2");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function quoted(text: string, special: RegExp): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(special, (letter) =>
    letter === "'" && quote === '"'
      ? letter
      : (ESCAPES[letter] ?? `\\x${letter.charCodeAt(0).toString(16).padStart(2, "0")}`),
  );
  return quote + escaped + quote;
}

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

/** A finite float's decimal digits: it is `0.digits` times ten to the power of `point`. */
export interface Digits {
  readonly sign: "" | "-";
  readonly digits: string;
  readonly point: number;
}

function roundTo(bytes: number, value: number): number {
  if (bytes === 4) return Math.fround(value);
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  const steps = value / step;
  return (Math.abs(steps % 1) === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps)) * step;
}

/** The fewest digits that tell a float of this many bytes from its neighbours. */
export function shortestDigits(value: number, bytes = 8): Digits {
  for (let places = 0; bytes < 8 && value !== 0 && places < 9; places++) {
    const found = roundedDigits(value, places + 1);
    if (roundTo(bytes, Number(`${found.sign}0.${found.digits}e${found.point}`)) === value) return found;
  }
  return parsed(value, Math.abs(value).toExponential());
}

/** The value to so many significant digits. A tie goes to the even one, where JavaScript would round up. */
export function roundedDigits(value: number, count: number): Digits {
  const exact = parsed(value, Math.abs(value).toExponential(100));
  const isTie = exact.digits.length === count + 1 && /[02468]5$/.test(exact.digits);
  if (isTie) return { ...exact, digits: exact.digits.slice(0, -1).replace(/0+$/, "") };
  return parsed(value, Math.abs(value).toExponential(count - 1));
}

function parsed(value: number, exponential: string): Digits {
  const [mantissa, exponent] = exponential.split("e");
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  return { sign: value < 0 || Object.is(value, -0) ? "-" : "", digits, point: Number(exponent) + 1 };
}

/** What stands before and after the point, written without an exponent. */
export function positional({ sign, digits, point }: Digits): [whole: string, fraction: string] {
  if (point <= 0) return [`${sign}0`, "0".repeat(-point) + digits];
  return [sign + digits.slice(0, point).padEnd(point, "0"), digits.slice(point)];
}

export function exponentText({ point }: Digits, width = 2): string {
  return `e${point < 1 ? "-" : "+"}${String(Math.abs(point - 1)).padStart(width, "0")}`;
}

/** The size from which numpy gives a float an exponent, by its bytes. */
const EXPONENT_FROM: Record<number, number> = { 2: 1e3, 4: 1e6, 8: 1e16 };

/** Python's `str` of a float, or numpy's of one with fewer bytes. */
export function floatText(value: number, bytes = 8): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const found = shortestDigits(value, bytes);
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < EXPONENT_FROM[bytes])) {
    const [whole, fraction] = positional(found);
    return `${whole}.${fraction || "0"}`;
  }
  const { sign, digits } = found;
  return `${sign}${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}${exponentText(found)}`;
}

export function complexText(real: number, imaginary: number, bytes = 8): string {
  const [left, right] = [real, imaginary].map((part) => floatText(part, bytes).replace(/\.0$/, ""));
  return Object.is(real, 0) ? `${right}j` : `(${left}${right.startsWith("-") ? "" : "+"}${right}j)`;
}

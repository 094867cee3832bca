import { endOfString } from "../../json.ts";

const SUSPECT_NUMBER = /[:,[]\s*-?(?:\d+\.0+|\d{16,}|[\d.]+[eE]\+?\d+)\s*[,\]}]/;
const FIELD_TABLE = /"(?:\w*[fF]ields|application(?:Args|Params))"\s*:\s*[[{]/g;
const VALUE_KEY = /"value"\s*:\s*(?=[-\d[{])/y;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|\S/g;

/**
 * Python reads 2.0 as a float and keeps every digit of an integer, but JSON.parse does neither. This gives a graph's
 * JSON in which each field whose value would suffer from that also has the value's own text, as `exact`.
 */
export function markExactNumbers(text: string): string {
  if (!SUSPECT_NUMBER.test(text)) return text;
  const pieces: string[] = [];
  let copied = 0;
  let scanned = 0;
  for (const table of text.matchAll(FIELD_TABLE)) {
    // What looks like a table inside another is a part of some field's value.
    if (table.index < scanned) continue;
    const { values, end: endOfTable } = scanTable(text, table.index + table[0].length);
    scanned = endOfTable;
    for (const [start, end] of values) {
      const tokens = text.slice(start, end).match(TOKEN) ?? [];
      if (!tokens.some(isAlteredByParsing)) continue;
      pieces.push(text.slice(copied, end), `,"exact":${JSON.stringify(tokens.join(""))}`);
      copied = end;
    }
  }
  return pieces.join("") + text.slice(copied);
}

/** Where the value of each field starts and ends, unless it is a text. `from` is just inside the table's bracket. */
function scanTable(text: string, from: number): { values: [number, number][]; end: number } {
  const values: [number, number][] = [];
  let start: number | undefined;
  let at = from;
  for (let depth = 0; depth >= 0 && at < text.length; at++) {
    const letter = text[at];
    if (letter === "[" || letter === "{") depth++;
    else if (letter === "]" || letter === "}") {
      if (--depth !== 1 || start === undefined) continue;
      values.push([start, at + 1]);
      start = undefined;
    } else if (letter === '"') {
      const value = depth === 1 ? endOfMatch(VALUE_KEY, text, at) : undefined;
      at = endOfString(text, at);
      if (value === undefined) continue;
      const end = endOfMatch(NUMBER, text, value);
      if (end === undefined) start = value;
      else values.push([value, end]);
    }
  }
  return { values, end: at };
}

function endOfMatch(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function isAlteredByParsing(token: string): boolean {
  const number = Number(token);
  return /^-?\d+$/.test(token) ? !Number.isSafeInteger(number) : Number.isInteger(number);
}

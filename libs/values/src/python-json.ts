import type { Value } from "./value.ts";

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:Infinity|(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)|NaN/g;

/** As Python reads JSON: 1.0 stays a float, an int has any size, and keys keep their order. Throws a SyntaxError. */
export function parsePythonJson(text: string): Value {
  // Each string and number becomes a string that says which it was.
  const tagged = text.replace(JSON_TOKEN, (token) => (token[0] === '"' ? `"s${token.slice(1)}` : `"n${token}"`));
  return JSON.parse(tagged, (_, item: unknown) => {
    if (typeof item === "string") return untag(item);
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return new Map(Object.entries(item).map(([key, member]) => [untag(key), member]));
  });
}

function untag(tagged: string): Value {
  const text = tagged.slice(1);
  if (tagged[0] === "s") return text;
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
}

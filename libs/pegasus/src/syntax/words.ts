import { trimmed } from "@freshet/input/lists";
import type { Argument } from "../workflow.ts";

const PLAIN = /^[^\s"'\\]+$/;

/**
 * A command line's words. Blanks separate and quotes group, as in a shell, but nothing is expanded or run. A quote
 * that is never closed, and a backslash before anything but a quote or a blank, stand for themselves.
 */
export function splitWords(parts: readonly Argument[]): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = "";
  const append = (text: string): void => {
    word = (word ?? "") + text;
  };
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part !== "string") append(part.lfn);
    else if (PLAIN.test(part)) append(part);
    else {
      for (let at = 0; at < part.length; at++) {
        const character = part[at];
        if (character === "\\" && isEscapable(part[at + 1] ?? "", quote)) append(part[++at]);
        else if (quote && character === quote) quote = "";
        else if (quote) append(character);
        else if ((character === '"' || character === "'") && isClosed(parts, index, at)) {
          quote = character;
          append("");
        } else if (!/\s/.test(character)) append(character);
        else if (word !== undefined) {
          words.push(word);
          word = undefined;
        }
      }
    }
  }
  if (word !== undefined) words.push(word);
  return trimmed(words);
}

function isEscapable(character: string, quote: string): boolean {
  return quote === "" ? /[ "']/.test(character) : quote === '"' && /["\\]/.test(character);
}

function isClosed(parts: readonly Argument[], index: number, at: number): boolean {
  const part = parts[index] as string;
  if (part.includes(part[at], at + 1)) return true;
  for (let later = index + 1; later < parts.length; later++) {
    const text = parts[later];
    if (typeof text === "string" && text.includes(part[at])) return true;
  }
  return false;
}

/** The text that `splitWords` reads as this one word. */
export function quoteWord(word: string): string {
  return PLAIN.test(word) ? word : `"${word.replace(/["\\]/g, "\\$&")}"`;
}

/** A command line from a list, as YAML gives it. An item that is one of `lfns` is that file, and stays one word. */
export function joinArguments(items: readonly string[], lfns: ReadonlySet<string>): Argument[] {
  const parts: Argument[] = [];
  let text = "";
  for (const [index, item] of items.entries()) {
    if (index > 0) text += " ";
    if (!lfns.has(item)) text += item;
    else {
      if (text) parts.push(text);
      parts.push({ lfn: item });
      text = "";
    }
  }
  if (text) parts.push(text);
  return trimmed(parts);
}

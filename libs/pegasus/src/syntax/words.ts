import { trimmed } from "@freshet/input/lists";
import { shellWord } from "@freshet/input/shell-words";
import type { Argument } from "../workflow.ts";

const PLAIN = /^[^\s"'\\]+$/;
const EXPANDABLE = /[$*?[]/;
const VARIABLE = /(\$(?:[A-Za-z_]\w*|\{[A-Za-z_]\w*\}))/;

/** Part of a word. Variables are expanded in `bare` and `double` text, and wildcards in `bare` text alone. */
interface Piece {
  text: string;
  readonly quoting: "bare" | "double" | "literal";
}

/**
 * A command line's words, before anything is expanded. Blanks separate and quotes group, as in a shell. A quote that
 * is never closed, and a backslash before a character that means nothing special, stand for themselves.
 */
export function splitWords(parts: readonly Argument[]): string[] {
  return trimmed(scanWords(parts).map(textOf));
}

/**
 * The words as `sh` must read them to expand the variables that are set and the wildcards that match, and to do
 * nothing else. Undefined if there is nothing to expand. `lfns` stay literal wherever they stand.
 */
export function expandingWords(parts: readonly Argument[], lfns: readonly string[]): string | undefined {
  if (!parts.some((part) => typeof part === "string" && EXPANDABLE.test(part))) return undefined;
  const special = lfns.filter((lfn) => EXPANDABLE.test(lfn)).sort((a, b) => b.length - a.length);
  const words = scanWords(parts).map((word) => special.reduce(withLiteral, word));
  if (!words.some((word) => word.some(expands))) return undefined;
  return words.map((word) => (word.some(expands) ? word.map(forShell).join("") : shellWord(textOf(word)))).join(" ");
}

/** The words again, each as text that means the same when it is read back. */
export function rewrittenWords(parts: readonly Argument[], lfns: ReadonlySet<string>): string[] {
  const rewrite = (piece: Piece): string => {
    if (!expands(piece)) return piece.text && quoteWord(piece.text);
    return piece.quoting === "bare" ? piece.text : doubleQuoted(piece.text);
  };
  return scanWords(parts).map((word) => {
    const text = textOf(word);
    if (lfns.has(text)) return text;
    return word.some(expands) ? word.map(rewrite).join("") : quoteWord(text);
  });
}

function textOf(word: readonly Piece[]): string {
  return word.length === 1 ? word[0].text : word.map(({ text }) => text).join("");
}

function expands({ text, quoting }: Piece): boolean {
  return quoting !== "literal" && (VARIABLE.test(text) || (quoting === "bare" && /[*?[\]]/.test(text)));
}

function withLiteral(word: Piece[], lfn: string): Piece[] {
  const literal: Piece = { text: lfn, quoting: "literal" };
  return word.flatMap(({ text, quoting }) =>
    text
      .split(lfn)
      .flatMap((rest) => [literal, { text: rest, quoting }])
      .slice(1),
  );
}

function forShell({ text, quoting }: Piece): string {
  if (quoting === "literal") return shellWord(text);
  const parts = text.split(VARIABLE).map((part, index) => {
    if (index % 2 === 0)
      return quoting === "bare" ? part.replace(/[^\w*?[\]!-]+/g, shellWord) : part && shellWord(part);
    // A variable that is not set stands for itself.
    const value = `\${${part.replace(/[${}]/g, "")}-${part.replace(/[$}]/g, "\\$&")}}`;
    return quoting === "bare" ? value : `"${value}"`;
  });
  return parts.join("");
}

function scanWords(parts: readonly Argument[]): Piece[][] {
  const words: Piece[][] = [];
  let word: Piece[] = [];
  let quote = "";
  const append = (text: string, quoting: Piece["quoting"]): void => {
    const last = word.at(-1);
    if (last?.quoting === quoting) last.text += text;
    else word.push({ text, quoting });
  };
  const quoting = (): Piece["quoting"] => (quote === "" ? "bare" : quote === '"' ? "double" : "literal");
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part !== "string") append(part.lfn, "literal");
    else if (PLAIN.test(part)) append(part, quoting());
    else {
      for (let at = 0; at < part.length; at++) {
        const character = part[at];
        if (character === "\\" && isEscapable(part[at + 1] ?? "", quote)) append(part[++at], "literal");
        else if (quote && character === quote) {
          quote = "";
          // This ends a variable's name, and makes a word of empty quotes.
          append("", "literal");
        } else if (quote) append(character, quoting());
        else if ((character === '"' || character === "'") && isClosed(parts, index, at)) quote = character;
        else if (!/\s/.test(character)) append(character, PLAIN.test(character) ? "bare" : "literal");
        else if (word.length > 0) {
          words.push(word);
          word = [];
        }
      }
    }
  }
  if (word.length > 0) words.push(word);
  return words;
}

function isEscapable(character: string, quote: string): boolean {
  return quote === "" ? /[ "'$*?[]/.test(character) : quote === '"' && /["\\$]/.test(character);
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

/** The text that `splitWords` reads as this one word, in which a job expands nothing. */
export function quoteWord(word: string): string {
  if (EXPANDABLE.test(word)) return `'${word.replaceAll("'", `'"'"'`)}'`;
  return PLAIN.test(word) ? word : doubleQuoted(word);
}

function doubleQuoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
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

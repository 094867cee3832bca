import { isPlainWord, shellWord } from "@freshet/input/shell-words";
import type { Quoting, Slot } from "./scan-script.ts";

/** A placeholder with its texts: one for each drop that it names, or else the words that they were split into. */
export type Filled = Slot<readonly string[]> & { readonly isSplit?: boolean };

/**
 * The script with its placeholders filled. Any text that a shell could misread is assigned to a variable first, and
 * the script gets a reference to that: bash does not parse what a variable expands to.
 */
export function fillScript(parts: readonly (string | Filled)[]): string {
  const variables = new Map<string, string>();
  const arrays: string[] = [];
  function variableFor(text: string): string {
    if (!variables.has(text)) variables.set(text, `_freshet${variables.size}`);
    return `\${${variables.get(text)}}`;
  }
  const filled = parts.map((part, index) => {
    if (typeof part === "string") return part;
    if (part.quoting === "arithmetic") return wholeNumber(part);
    if (part.isSplit) {
      // Written out, the second word after `name=` or `>` would be run as a command. An array's never is.
      const name = `_freshet_words${arrays.length}`;
      arrays.push(`${name}=(${part.found.map((word) => shellWord(word)).join(" ")}); `);
      return `"\${${name}[@]}"`;
    }
    const inline = canStandInline(part.quoting, parts[index - 1], parts[index + 1]);
    const texts = part.found.map((text) =>
      inline && isPlainWord(text) ? text : reference(variableFor(text), part.quoting),
    );
    return texts.join(" ");
  });
  const assignments = [...variables].map(([text, name]) => `${name}=${shellWord(text)}; `);
  return [...assignments, ...arrays, ...filled].join("");
}

/** Even a plain word would lengthen `$name`, be the descriptor in `2>`, or end a here-document. */
function canStandInline(quoting: Quoting, before?: string | Filled, after?: string | Filled): boolean {
  if (quoting === "heredoc" || quoting === "parameter") return false;
  return (
    !(typeof before === "string" && /(?:\$\w*|~)$/.test(before)) && !(typeof after === "string" && /^[<>]/.test(after))
  );
}

function reference(variable: string, quoting: Quoting): string {
  if (quoting === "double" || quoting === "heredoc") return variable;
  if (quoting === "single") return `'"${variable}"'`;
  return quoting === "ansi" ? `'"${variable}"$'` : `"${variable}"`;
}

function wholeNumber({ found, text }: Filled): string {
  const value = found.join(" ").trim();
  if (/^[+-]?\d+$/.test(value)) return value;
  throw new Error(
    `${text} stands in shell arithmetic, but ${JSON.stringify(value.slice(0, 60))} is not a whole number`,
  );
}

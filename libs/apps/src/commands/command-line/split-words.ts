const TOKEN = /\s+|\\[\s\S]?|['"]|[^\s\\'"]+/g;

/**
 * The words of a command line that no shell will read: quotes and backslashes count, nothing else does.
 * A list among the parts gives one word for each entry. Where it stands outside quotes, `wordsAt` may give others.
 */
export function splitWords(
  parts: readonly (string | readonly string[])[],
  wordsAt?: (part: number) => readonly string[] | undefined,
): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = "";
  function add(text: string): void {
    word = (word ?? "") + text;
  }
  function endWord(): void {
    if (word !== undefined) words.push(word);
    word = undefined;
  }
  function addToken(token: string): void {
    if (token === quote || (quote === "" && /^['"]$/.test(token))) {
      quote = quote === "" ? token : "";
      add("");
    } else if (quote === "'" && token === "\\'") {
      quote = "";
      add("\\");
    } else if (token[0] === "\\" && (quote === "" || (quote === '"' && /^\\["\\]/.test(token)))) add(token.slice(1));
    else if (quote === "" && token.trim() === "") endWord();
    else add(token);
  }
  for (const [at, part] of parts.entries()) {
    if (typeof part === "string") for (const [token] of part.matchAll(TOKEN)) addToken(token);
    else if (quote !== "") add(part.join(" "));
    else {
      for (const [index, text] of (wordsAt?.(at) ?? part).entries()) {
        if (index > 0) endWord();
        add(text);
      }
    }
  }
  if (quote !== "") throw new Error(`the command has a ${quote} that is never closed`);
  endWord();
  return words;
}

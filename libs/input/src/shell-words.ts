/** Whether a shell reads the text as itself, in or out of quotes. */
export function isPlainWord(text: string): boolean {
  return /^[\w@%+:./-]+$/.test(text);
}

/** One word that any POSIX shell reads as exactly this text. */
export function shellWord(text: string): string {
  return isPlainWord(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function shellWords(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}

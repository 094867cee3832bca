/** Undoes a URL's escapes. Unlike `decodeURIComponent`, it leaves a stray `%` as it is, since file names may have one. */
export function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());
}

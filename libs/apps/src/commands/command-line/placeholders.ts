export type Side = "inputs" | "outputs";

export type Placeholder =
  /** `{name}` */
  | { readonly kind: "name"; readonly name: string }
  /** `%i0`, `%o[uid]`, `%iDataURL0` and the like. */
  | { readonly kind: "link"; readonly side: Side; readonly url: boolean; readonly key: number | string }
  /** `%containerIp[oid]%` */
  | { readonly kind: "containerIp"; readonly target: string };

/** Not after `$` or a backslash, where the braces are the shell's. */
export const NAME_PATTERN = /(?<![$\\])\{([^{}\n]{1,1000})\}/;

const PLACEHOLDER = new RegExp(
  [
    NAME_PATTERN.source,
    /%([io])(DataURL)?(?:(\d{1,9})|\[([^[\]\n]{1,1000})\])/.source,
    /%containerIp\[\{?([^[\]{}\n]{1,1000})\}?\]%/.source,
  ].join("|"),
  "y",
);

/** The placeholder that starts at a position, and its text. */
export function placeholderAt(text: string, at: number): { placeholder: Placeholder; text: string } | undefined {
  PLACEHOLDER.lastIndex = at;
  const match = PLACEHOLDER.exec(text);
  if (!match) return undefined;
  const [whole, name, side, url, index, id, target] = match;
  if (name !== undefined) return { text: whole, placeholder: { kind: "name", name } };
  if (target !== undefined) return { text: whole, placeholder: { kind: "containerIp", target } };
  return {
    text: whole,
    placeholder: { kind: "link", side: side === "i" ? "inputs" : "outputs", url: !!url, key: id ?? Number(index) },
  };
}

/** Cuts a text at the placeholders for which `find` has something. No character of the text is special. */
export function splitAtPlaceholders<T>(
  text: string,
  find: (placeholder: Placeholder, written: string) => T | undefined,
): (string | T)[] {
  const parts: (string | T)[] = [];
  let done = 0;
  for (const { index } of text.matchAll(/[{%]/g)) {
    const match = index < done ? undefined : placeholderAt(text, index);
    const found = match && find(match.placeholder, match.text);
    if (!match || found === undefined) continue;
    parts.push(text.slice(done, index), found);
    done = index + match.text.length;
  }
  return [...parts, text.slice(done)];
}

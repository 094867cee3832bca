import { basename } from "node:path";
import type { CodeContext, NamedDrop } from "@freshet/components/app";
import { uidOf } from "@freshet/graph/params";
import { shellWord } from "@freshet/input/shell-words";
import { type Placeholder, placeholderAt } from "./placeholders.ts";

/** A placeholder with more of a file's name after it. */
const WITH_ENDING = /(?:%[io](?:\d+|\[[^[\]\n]+\])|(?<![$\\])\{[^{}\n]+\})(?=["']?[._-]\w)/g;
/** These put the names of files into what they write. */
const KEEPS_NAMES = /\b(?:basename|tar|zip)\b|##\*\//;
const COPIES = /\b(?:cp|mv|ln|rsync)\b/;

type Linked = Pick<CodeContext<unknown>, "inputs" | "outputs" | "sessionDir">;

/** Writes out the paths of files that lie beside a drop, such as the index `%i0.bai`. They are no part of its content. */
export function withCompanions(command: string, drops: Linked): string {
  return command.replace(WITH_ENDING, (written) => {
    const placeholder = placeholderAt(written, 0)?.placeholder;
    const drop = placeholder && dropOf(placeholder, drops);
    // What lies beside an output of the user's own stays there for later sessions.
    const counts = drop && (drops.inputs.includes(drop) || drop.path?.startsWith(`${drops.sessionDir}/`));
    return counts ? shellWord(drop.path as string) : written;
  });
}

function dropOf(placeholder: Placeholder, drops: Linked): NamedDrop | undefined {
  if (placeholder.kind === "containerIp") return undefined;
  const isLink = placeholder.kind === "link";
  const key = isLink ? placeholder.key : placeholder.name;
  const files = (isLink ? drops[placeholder.side] : [...drops.inputs, ...drops.outputs]).filter(({ path }) => path);
  if (typeof key === "number") return files[key];
  return files.find((drop) => [uidOf(drop), drop.oid, drop.port, drop.name, String(drop.params.lg_key)].includes(key));
}

/**
 * A file that has moved is the same. Its name does count where the command or its scripts use that in place of a
 * placeholder, or plainly pass it on. Gives a name or a blank for each drop, or undefined if none counts.
 */
export function fileNamesUsed({ inputs, outputs }: Linked, text: string): string[] | undefined {
  const names = [...inputs, ...outputs].map(givenName);
  if (!names.some(Boolean)) return undefined;
  const passesOn =
    KEEPS_NAMES.test(text) || (COPIES.test(text) && outputs.some(({ storage }) => storage === "directory"));
  const used = names.map((name, at) => (name && ((passesOn && at < inputs.length) || hasWord(text, name)) ? name : ""));
  return used.some(Boolean) ? used : undefined;
}

/** Empty for a generated name, which depends on the drop's number and on the session. */
function givenName({ path = "", params }: NamedDrop): string {
  const name = basename(path);
  return basename(String(params.filepath || params.dirname || "")) === name ? name : "";
}

function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/[\w.-]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  return false;
}

import type { WriteStart } from "@freshet/api/paths";
import type { Params } from "./graph.ts";
import { paramValue } from "./params.ts";

const PLACEHOLDER = /\{(uid|auto|humanKey|datetime)\}|\$(?:DLG_UID\b|\{DLG_UID\})/g;

/** The stamps that stand for "nothing was there" and for "nobody knows what was there". */
export const NOTHING = "";
export const UNKNOWN = "?";

export type PathKind = "file" | "folder";

/** What a drop's generated name and placeholders are made from. */
export interface DropIdentity {
  readonly index: number;
  readonly oid: string;
  readonly name: string;
}

/** Undefined for a class whose data does not lie at a path. */
export function pathKindOf(dropclass: string): PathKind | undefined {
  const [, name] = /^(?:dlg|dfms)\..*\.(\w+)$/.exec(dropclass) ?? [];
  if (name === "FileDROP" || name === "JsonDROP") return "file";
  return name === "DirectoryDROP" || name === "DirectoryContainer" ? "folder" : undefined;
}

/** The path as the graph spells it, or empty. `throughPort` stands in for a drop that names none of its own. */
export function givenPath(kind: PathKind, params: Params, throughPort = ""): string {
  const [folder, own] = ["dirname", "filepath"].map((name) => String(paramValue(params, name) ?? ""));
  if (kind === "folder") return folder || throughPort;
  const file = own || throughPort;
  return folder === "" || isRooted(file) ? file : `${folder}/${file}`;
}

/** Whether a path starts from the root, the home folder or a variable, so that no folder is put before it. */
export function isRooted(path: string): boolean {
  return /^(?:[/~]|\$(?!\{[${~]\}))/.test(path);
}

/** Spells a text so that nothing in it is taken for a variable or a placeholder: `$` becomes `${$}`, and so on. */
export function literalPath(text: string): string {
  return text.replace(/[${]|^~/g, (character) => `\${${character}}`);
}

/** Whether the path has a placeholder that gives each instance of a node another. */
export function differsByInstance(path: string): boolean {
  return /\{(uid|auto|humanKey)\}|\$\{?DLG_UID\b/.test(path);
}

export function fillPlaceholders(path: string, drop: DropIdentity, date: string): string {
  return path.replace(PLACEHOLDER, (_, key = "uid") => {
    if (key === "datetime") return date;
    return key === "uid" ? safeName(drop.oid) : generatedName(drop);
  });
}

/** The drop's name with its index before the extension. In a folder that sessions share, it needs the session's id. */
export function generatedName(drop: DropIdentity, session?: string): string {
  const name = safeName(drop.name) || "drop";
  const extension = /\.[A-Za-z]\w{0,7}$/.exec(name)?.[0] ?? "";
  const stem = name.slice(0, name.length - extension.length).slice(0, 60);
  return `${stem}_${session === undefined ? "" : `${safeName(session)}_`}${drop.index}${extension}`;
}

/** Text that needs no quoting in a shell and cannot be taken for an option or a hidden file. */
export function safeName(text: string): string {
  return text.replace(/[^\w.-]+/g, "_").replace(/^[._-]+|[._]+$/g, "");
}

/** Whether a DropPath's key is in the session's folder, of which each agent has its own. */
export function isInSession(key: string): boolean {
  return !key.startsWith("/");
}

/** Whether the drop has been, or is being, written, and that has not been taken back. */
export function hasBegun(start: WriteStart | undefined): start is WriteStart {
  return start !== undefined && !start.undone;
}

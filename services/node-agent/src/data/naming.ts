import { homedir } from "node:os";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { expandVariables } from "@freshet/components/path-variables";

const PLACEHOLDER = /\{(uid|auto|humanKey|datetime)\}/g;

export interface Naming {
  readonly session: string;
  readonly sessionDir: string;
  readonly drop: { readonly index: number; readonly oid: string; readonly iid: string; readonly name: string };
}

export interface Place {
  readonly path: string;
  /** The graph gave no name, so no other drop and no file of the user's has this one. */
  readonly generated: boolean;
  /** The graph's path has a placeholder that differs between instances. */
  readonly perInstance: boolean;
}

function expand(path: string, naming: Naming): string {
  const { session, sessionDir, drop } = naming;
  const filled = path.replace(PLACEHOLDER, (_, key: string) => {
    if (key === "datetime") return new Date().toISOString().slice(0, 10);
    return key === "uid" ? safeName(drop.oid) : generatedName(naming, "");
  });
  return expandVariables(
    filled.replace(/^~(?=\/|$)/, () => homedir()),
    { session, sessionDir, oid: safeName(drop.oid) },
  );
}

/** Text that needs no quoting in a shell and cannot be taken for an option or a hidden file. */
function safeName(text: string): string {
  return text.replace(/[^\w.-]+/g, "_").replace(/^[._-]+|[._]+$/g, "");
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder + sep);
}

/** The drop's name with its index before the extension. Sessions that share a folder add their ids. */
function generatedName({ session, sessionDir, drop }: Naming, folder: string): string {
  const name = safeName(drop.name) || "drop";
  const extension = /\.[A-Za-z]\w{0,7}$/.exec(name)?.[0] ?? "";
  const stem = name.slice(0, name.length - extension.length).slice(0, 60);
  const isShared = folder !== "" && folder !== sessionDir && !isInside(sessionDir, folder);
  return `${stem}_${isShared ? `${safeName(session)}_` : ""}${drop.index}${extension}`;
}

export function generatedPlace(naming: Naming, folder = naming.sessionDir): Place {
  return { path: join(folder, generatedName(naming, folder)), generated: true, perInstance: true };
}

/** Where `given` points, with the session's folder before a relative path. */
export function namedPlace(given: string, naming: Naming): Place {
  const path = resolve(naming.sessionDir, expand(given, naming));
  return { path, generated: false, perInstance: /\{(uid|auto|humanKey)\}/.test(given) };
}

/** DALiuGE's four rules. `folder` is the `dirname` of its earlier releases. */
export function filePlace(
  { filepath, folder }: { filepath: string; folder: string },
  naming: Naming,
  isFolder: (path: string) => boolean,
): Place {
  const given = folder === "" || /^[/~$]/.test(filepath) ? filepath : `${folder}/${filepath}`;
  if (given === "") return generatedPlace(naming);
  const named = namedPlace(given, naming);
  return given.endsWith("/") || isFolder(named.path) ? generatedPlace(naming, named.path) : named;
}

/** Whether the drop is one of the instances that a Scatter, Loop or other construct makes of its node. */
export function isInConstruct(iid: string): boolean {
  return /[-/]/.test(iid);
}

/** `image.fits` becomes `image.0-3.fits`. */
export function instancePath(path: string, iid: string): string {
  const extension = extname(path);
  return join(dirname(path), `${basename(path, extension)}.${safeName(iid.replaceAll("/", "-"))}${extension}`);
}

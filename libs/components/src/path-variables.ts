import { homedir } from "node:os";
import { join } from "node:path";
import type { Params } from "@freshet/graph/graph";
import { uidOf } from "@freshet/graph/params";
import type { CodeContext } from "./app.ts";

/** `$NAME`, `${NAME}`, or a character that `literalPath` has escaped, as in `${$}`. */
const VARIABLE = /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*|[${~])\})/g;
const DALIUGE_SESSION_DIR = /\$(?:DLG_ROOT|\{DLG_ROOT\})\/workspace\/\$(?:DLG_SESSION_ID\b|\{DLG_SESSION_ID\})/g;

/** The app or data drop whose path or command is meant. */
export interface Owner {
  readonly session: string;
  readonly sessionDir: string;
  readonly oid: string;
  readonly params?: Params;
}

/** The variables that graphs written for DALiuGE read. */
export function daliugeEnvironment({ oid, params, session, sessionDir }: Owner): Record<string, string> {
  return {
    DLG_UID: uidOf({ oid, params }),
    DLG_SESSION_ID: session,
    DLG_SESSION_DIR: sessionDir,
    DLG_ROOT: process.env.DLG_ROOT ?? join(homedir(), "dlg"),
  };
}

/** Replaces DALiuGE's path of a session's folder, which graphs often spell out, with the variable that holds ours. */
export function withSessionDir(text: string): string {
  return text.replace(DALIUGE_SESSION_DIR, () => `\${FRESHET_SESSION_DIR}`);
}

function variable(name: string, owner: Owner): string | undefined {
  if (/^\W$/.test(name)) return name;
  const own: Record<string, string> = { ...daliugeEnvironment(owner), FRESHET_SESSION_DIR: owner.sessionDir };
  return [own, process.env].find((each) => Object.hasOwn(each, name))?.[name];
}

/** Expands the variables in a path that no shell will read. An unknown variable stays as it is. */
export function expandVariables(path: string, owner: Owner): string {
  return withSessionDir(path).replace(VARIABLE, (whole, bare, braced) => variable(bare ?? braced, owner) ?? whole);
}

export function unsetVariables(path: string): string[] {
  const names = [...path.matchAll(VARIABLE)].map(([, bare, braced]) => bare ?? braced);
  return names.filter((name) => variable(name, { session: "", sessionDir: "", oid: "" }) === undefined);
}

/** A variable as an app sees it, leaving out those that differ from attempt to attempt. */
export function variableOf(context: CodeContext<unknown>, name: string): string | undefined {
  switch (name) {
    case "FRESHET_SESSION":
      return context.session;
    case "FRESHET_SESSION_DIR":
    case "PWD":
      return context.sessionDir;
    case "FRESHET_OID":
      return context.oid;
    case "FRESHET_NAME":
      return context.name;
    case "FRESHET_IID":
      return context.iid;
    default:
      return (name.startsWith("DLG_") ? daliugeEnvironment(context)[name] : undefined) ?? process.env[name];
  }
}

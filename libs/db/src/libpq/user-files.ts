import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import type { Parameters } from "./url.ts";

/** The text of a file that need not exist. */
export function optionalFile(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    if (hasErrorCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw inputError(`cannot be read: ${messageOf(error)}`, "Check that it is a file that you may read.", { file });
  }
}

const PASSWORD_FIELD = /((?:\\.|[^:\\])*)(?::|$)/gy;

/** The password on the first line whose host, port, database and user are `wanted` or `*`. */
export function passwordInFile(file: string, wanted: readonly string[]): string | undefined {
  const text = optionalFile(file);
  if (text === undefined) return undefined;
  if (statSync(file).mode & 0o077) {
    throw inputError("is not used for passwords, since others may read it", "Run chmod 600 on it.", { file });
  }
  for (const line of text.split(/\r?\n/)) {
    const fields = [...line.matchAll(PASSWORD_FIELD)].map((match) => match[1]);
    const texts = fields.map((field) => field.replace(/\\(.)/g, "$1"));
    if (wanted.every((value, i) => fields[i] === "*" || texts[i] === value) && texts[4]) return texts[4];
  }
  return undefined;
}

function serviceInFile(file: string, service: string): Parameters | undefined {
  const lines = (optionalFile(file) ?? "").split("\n").map((line) => line.trim());
  const start = lines.indexOf(`[${service}]`);
  if (start < 0) return undefined;
  const parameters: Parameters = {};
  for (let i = start + 1; i < lines.length && !lines[i].startsWith("["); i++) {
    if (lines[i] === "" || lines[i].startsWith("#")) continue;
    const [, name, value] = /^(\w+)=(.*)$/.exec(lines[i]) ?? [];
    if (!name) throw inputError("this is no parameter", "Write it as name=value.", { file, place: `line ${i + 1}` });
    parameters[name] ??= value;
  }
  return parameters;
}

/** The parameters of a named service, from the user's service file or else the system's. */
export function parametersOfService(service: string, home: string, env: NodeJS.ProcessEnv): Parameters {
  const own = env.PGSERVICEFILE || join(home, ".pg_service.conf");
  const system = join(env.PGSYSCONFDIR || "/etc/postgresql-common", "pg_service.conf");
  const parameters = serviceInFile(own, service) ?? serviceInFile(system, service);
  if (parameters) return parameters;
  throw inputError(`the PostgreSQL service "${service}" is not defined`, `Add it to ${own} or ${system}.`);
}

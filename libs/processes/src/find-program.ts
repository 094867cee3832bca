import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";

/** Where a shell in `cwd` would find a program, or undefined. */
export function findProgram(name: string, path = process.env.PATH ?? "/usr/bin:/bin", cwd = "."): string | undefined {
  const candidates = name.includes("/") ? [name] : path.split(":").map((folder) => `${folder || "."}/${name}`);
  return candidates.map((candidate) => resolve(cwd, candidate)).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

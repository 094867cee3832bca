import { isUtf8 } from "node:buffer";
import { decodeText } from "@freshet/input/text";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescaped(text: string): string {
  return text.replace(/\\(?:u([0-9a-fA-F]{4})|(.))/g, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[character] ?? character),
  );
}

/** Java writes properties in Latin-1 and editors add lines in UTF-8, so each line that is not UTF-8 is read as Latin-1. */
export function decodeProperties(bytes: Uint8Array, file: string): string {
  if (isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes, file);
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/[^\r\n]+/g, (line) => {
      const own = Buffer.from(line, "latin1");
      return isUtf8(own) ? own.toString() : line;
    });
}

/** The values for `${NAME}` in workflows and catalogs: the `env.NAME` properties, laid over the environment. */
export function variablesOf(
  environment: Readonly<Record<string, string>>,
  properties: Readonly<Record<string, string>>,
): Record<string, string> {
  const given = Object.entries(properties).filter(([key]) => key.startsWith("env."));
  return { ...environment, ...Object.fromEntries(given.map(([key, value]) => [key.slice("env.".length), value])) };
}

/** Reads Java properties. `${name}` is an earlier property or else one of `variables`, and stays if it is neither. */
export function readProperties(
  text: string,
  variables: Readonly<Record<string, string | undefined>> = {},
): Record<string, string> {
  const properties = new Map<string, string>();
  const lines = text.split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    let line = lines[index].trim();
    if (line === "" || line.startsWith("#") || line.startsWith("!")) continue;
    while (continues(line)) line = line.slice(0, -1) + (lines[++index] ?? "").trim();
    const [, key, value] = /^((?:\\.|[^\s=:])*)\s*[=:]?\s*(.*)$/s.exec(line) as RegExpExecArray;
    const expanded = unescaped(value).replace(/\$\{([\w.]+)\}/g, (reference, name: string) => {
      return properties.get(name) ?? (Object.hasOwn(variables, name) ? variables[name] : undefined) ?? reference;
    });
    // Each line could double the one before it.
    properties.set(unescaped(key), expanded.length > 1 << 20 ? value : expanded);
  }
  return Object.fromEntries(properties);
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 1;
}

/** The property that names each catalog's file, and what the file is called otherwise. */
export const CATALOG_FILES = {
  sites: { property: "pegasus.catalog.site.file", names: ["sites.yml", "sites.yaml", "sc.yml", "sites.xml"] },
  transformations: {
    property: "pegasus.catalog.transformation.file",
    names: ["transformations.yml", "transformations.yaml", "tc.yml", "tc.txt"],
  },
  replicas: { property: "pegasus.catalog.replica.file", names: ["replicas.yml", "replicas.yaml", "rc.yml", "rc.txt"] },
};

export const HOSTED_SITES_PROPERTY = "pegasus.catalog.site.repo.file";
export const OUTPUT_MAP_PROPERTY = "pegasus.dir.storage.mapper.replica.file";

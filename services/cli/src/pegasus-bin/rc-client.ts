import { existsSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { readUsersFile } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { CATALOG_FILES, variablesOf } from "@freshet/pegasus/catalogs/properties";
import { splitWords } from "@freshet/pegasus/syntax/words";
import { configFromProperties } from "@freshet/replica-catalog/properties";
import type { StackFlags } from "../flags.ts";
import type { PegasusFlags } from "../pegasus/flag-values.ts";
import { PROPERTIES_FILE, propertiesOf, type Settings } from "../pegasus/properties.ts";
import { deleteCopy, importEntries, insert, list, lookup, remove } from "../replicas/replica.ts";
import type { CatalogFlags } from "../replicas/sources.ts";

type Flags = StackFlags & PegasusFlags & Partial<Record<"file" | "insert" | "delete" | "lookup", string>>;

export async function rcClient(words: string[], flags: Flags): Promise<void> {
  const catalog = catalogFlags(flags);
  if (flags.insert) return importEntries(flags.insert, catalog);
  if (flags.lookup) return lookup((await linesOf(flags.lookup)).flat(), catalog);
  let commands = [words];
  if (flags.delete) commands = (await linesOf(flags.delete)).map((entry) => ["delete", ...entry]);
  else if (flags.file || words.length === 0) commands = await linesOf(flags.file ?? "-");
  for (const [name, ...rest] of commands) {
    if (name === "quit" || name === "exit") return;
    await perform(name, rest, catalog);
  }
}

/** The catalog that `pegasus-plan` would read in this folder. */
function catalogFlags(flags: Flags): CatalogFlags {
  const environment = process.env as Settings;
  const properties = propertiesOf(flags, environment);
  const origin = {
    file: flags.conf ?? PROPERTIES_FILE,
    folder: process.cwd(),
    variables: variablesOf(environment, properties),
  };
  const { names } = CATALOG_FILES.replicas;
  const config = configFromProperties(properties, origin) ?? { type: "file", path: names.find(existsSync) ?? names[0] };
  return { ...flags, conf: undefined, config };
}

async function linesOf(file: string): Promise<string[][]> {
  const bytes =
    file === "-" ? await buffer(process.stdin) : readUsersFile(file, "Give a file with one item on each line.");
  const lines = decodeText(bytes, file).split(/\r\n?|\n/);
  return lines.filter((line) => !/^\s*(#|$)/.test(line)).map((line) => splitWords([line]));
}

function perform(name: string, words: string[], catalog: CatalogFlags): Promise<void> {
  const [lfn, pfn, ...pairs] = words;
  if (name === "insert" && pfn) return insert(lfn, pfn, pairs, catalog);
  if (name === "delete" && pfn) {
    const isSite = (pair: string): boolean => /^(site|pool)=/.test(pair);
    const site = pairs.find(isSite)?.replace(/^\w+=/, "");
    return deleteCopy(
      lfn,
      pfn,
      pairs.filter((pair) => !isSite(pair)),
      { ...catalog, site },
    );
  }
  if (name === "lookup" && lfn) return lookup(words, catalog);
  if (name === "remove" && lfn) return remove(words, catalog);
  if (name === "clear") return remove([], { ...catalog, all: true });
  if (name === "list" && words.length % 2 === 0) {
    const where = words.flatMap((key, index) => (index % 2 === 0 ? `${key}=${words[index + 1]}` : []));
    return list(undefined, { ...catalog, where, long: true });
  }
  throw inputError(
    `"${[name, ...words].join(" ")}" is not a command`,
    "Write insert LFN PFN [key=value...], delete LFN PFN, lookup LFN..., remove LFN..., list [KEY PATTERN...] or clear.",
  );
}

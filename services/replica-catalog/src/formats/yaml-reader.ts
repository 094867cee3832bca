import type { Replica } from "@freshet/api/replica_catalog";
import { inputError } from "@freshet/input/problems";
import { loadYaml } from "@freshet/input/yaml";
import { lineAt, lineFinder, type YamlPath } from "@freshet/input/yaml-positions";
import { maskVariables, unmaskVariables } from "@freshet/input/yaml-variables";
import { excerpt } from "../validation.ts";
import type { Source } from "./format.ts";
import { Reading } from "./reading.ts";

/** A mapping, and where it is. A key without a value has null. */
interface Fields {
  values: Map<string, unknown>;
  path: YamlPath;
}

const ENTRY_KEYS = ["lfn", "pfns", "regex", "checksum", "metadata"];
/** Finding a problem's line takes a pass over the file. */
const MOST_PROBLEMS = 100;

class YamlReader {
  private readonly reading: Reading;
  private readonly lineOf: (path: YamlPath) => number;

  constructor(text: string, source: Source) {
    this.reading = new Reading(source);
    this.lineOf = lineFinder(text);
  }

  read(document: unknown): Replica[][] {
    const root = document === undefined || document === null ? undefined : this.fields(document, [], "the catalog");
    const entries = (root ? this.list(root, "replicas") : []).map((item, index) => {
      if (this.reading.problemCount >= MOST_PROBLEMS) this.reading.finish();
      return this.entry(item, ["replicas", index]);
    });
    this.reading.finish();
    return entries;
  }

  private entry(given: unknown, path: YamlPath): Replica[] {
    const fields = this.fields(given, path, "an entry", ENTRY_KEYS);
    if (!fields) return [];
    const lfn = this.text(fields, "lfn");
    const attributes = this.attributes(fields);
    const pfns = this.list(fields, "pfns");
    if (lfn === undefined) return [];
    return pfns.flatMap((item, index) => {
      const copy = this.fields(item, [...path, "pfns", index], "an item of pfns", ["pfn", "site"]);
      const pfn = copy && this.text(copy, "pfn");
      if (!copy || pfn === undefined) return [];
      const site = this.text(copy, "site", "") ?? "";
      return this.reading.accept({ lfn, pfn, site, attributes }, () => this.lineOf(copy.path)) ?? [];
    });
  }

  private attributes(entry: Fields): Record<string, string> {
    const section = (key: string, known?: string[]): [string, string][] => {
      const fields = this.fields(entry.values.get(key), [...entry.path, key], key, known);
      return fields ? [...fields.values.keys()].map((name) => [name, this.text(fields, name, "") ?? ""]) : [];
    };
    const pairs = section("metadata");
    const sha256 = section("checksum", ["sha256"]).find(([name]) => name === "sha256");
    if (sha256) pairs.push(["checksum.type", "sha256"], ["checksum.value", sha256[1]]);
    const regex = this.text(entry, "regex", "false") ?? "false";
    if (/^(true|yes|on)$/i.test(regex)) pairs.push(["regex", "true"]);
    else if (!/^(false|no|off)$/i.test(regex))
      this.fail([...entry.path, "regex"], `regex is ${excerpt(regex)}`, "Write true or false.");
    return Object.fromEntries(pairs);
  }

  private fields(given: unknown, path: YamlPath, what: string, known?: string[]): Fields | undefined {
    const mapping = given || {};
    if (typeof mapping !== "object" || Array.isArray(mapping))
      return this.fail(path, `${what} is not a mapping`, "Write it as `key: value` lines.");
    const values = new Map<string, unknown>();
    for (const [key, value] of Object.entries(mapping)) {
      const name = unmaskVariables(key);
      if (!known || known.includes(name)) values.set(name, value);
      else if (!name.startsWith("x-"))
        this.fail([...path, key], `${what} has the unknown key ${excerpt(name)}`, `Use ${known.join(", ")}.`);
    }
    return { values, path };
  }

  private list({ values, path }: Fields, key: string): unknown[] {
    const value = values.get(key);
    if (Array.isArray(value)) return value;
    if (value !== null && value !== "") {
      const remedy = `Write \`${key}:\` and an item for each, or \`${key}: []\`.`;
      this.fail([...path, key], `there is no list of ${key}`, remedy);
    }
    return [];
  }

  private text({ values, path }: Fields, key: string, otherwise?: string): string | undefined {
    const value = values.get(key) ?? otherwise;
    if (typeof value === "string")
      return this.reading.expand(unmaskVariables(value), () => this.lineOf([...path, key]));
    return this.fail(
      [...path, key],
      `${key} is ${value ? "not a single value" : "missing"}`,
      `Write \`${key}: "..."\`.`,
    );
  }

  private fail(path: YamlPath, message: string, remedy: string): undefined {
    return this.reading.fail(this.lineOf(path), { message, remedy });
  }
}

/** For each item of `replicas`, the replica that each item of its `pfns` stands for. */
export function readYaml(original: string, source: Source): Replica[][] {
  const text = maskVariables(original);
  const document = loadYaml(text, (offset, message, remedy) => {
    throw inputError(message, remedy, {
      file: source.file,
      place: offset === undefined ? "" : `line ${lineAt(text, offset)}`,
    });
  });
  return new YamlReader(text, source).read(document);
}

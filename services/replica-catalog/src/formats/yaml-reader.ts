import type { Replica } from "@freshet/api/replica_catalog";
import { maskVariables, unmaskVariables } from "@freshet/input/yaml-variables";
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type YAMLSeq,
} from "yaml";
import { excerpt } from "../validation.ts";
import type { Source } from "./format.ts";
import { Reading } from "./reading.ts";

/** One item of `replicas`, and the replica that each item of its `pfns` stands for. */
interface YamlEntry {
  node: unknown;
  pfns: YAMLSeq;
  replicas: Replica[];
}

export interface YamlCatalog {
  document: Document;
  list: YAMLSeq | undefined;
  entries: YamlEntry[];
}

type Fields = Map<string, unknown>;

const ENTRY_KEYS = ["lfn", "pfns", "regex", "checksum", "metadata"];
const MOST_VALUES_THROUGH_ALIASES = 100_000;

class YamlReader {
  private readonly lines = new LineCounter();
  private readonly aliased = new Map<unknown, unknown>();
  private readonly reading: Reading;
  private readonly document: Document;
  private valuesLeft: number;

  constructor(text: string, source: Source) {
    this.reading = new Reading(source);
    this.valuesLeft = text.length + MOST_VALUES_THROUGH_ALIASES;
    // Every scalar is read as text, so that a file named 007 or 1e3 keeps its name.
    const options = { schema: "failsafe", lineCounter: this.lines, prettyErrors: false };
    this.document = parseDocument(maskVariables(text).replace(/\r(?!\n)/g, "\n"), options);
  }

  read(): YamlCatalog {
    const { document, reading } = this;
    for (const { pos, message } of document.errors) {
      reading.fail(this.lines.linePos(pos[0]).line, { message, remedy: "Correct the YAML." });
    }
    reading.finish();
    this.findAnchors();
    const root = document.contents === null ? undefined : this.fields(document.contents, "the catalog");
    const list = root && this.list(root, "replicas", document.contents);
    const entries = (list?.items ?? []).flatMap((node) => this.entry(node) ?? []);
    reading.finish();
    return { document, list, entries };
  }

  private findAnchors(): void {
    const anchors = new Map<string, unknown>();
    visit(this.document, {
      Node: (_, node) => {
        if (!isAlias(node)) anchors.set(node.anchor ?? "", node);
        else if (!anchors.has(node.source)) this.fail(node, `there is no anchor &${node.source}`, "Define it first.");
        else this.aliased.set(node, anchors.get(node.source));
      },
    });
    this.reading.finish();
  }

  private entry(node: unknown): YamlEntry | undefined {
    const fields = this.fields(node, "an entry", ENTRY_KEYS);
    if (!fields) return undefined;
    const lfn = this.text(fields, "lfn", node);
    const attributes = this.attributes(fields);
    const pfns = this.list(fields, "pfns", node);
    if (lfn === undefined || !pfns) return undefined;
    const replicas = pfns.items.flatMap((item) => {
      const copy = this.fields(item, "an item of pfns", ["pfn", "site"]);
      const pfn = copy && this.text(copy, "pfn", item);
      if (!copy || pfn === undefined) return [];
      const site = copy.has("site") ? (this.text(copy, "site", item) ?? "") : "";
      return this.reading.accept({ lfn, pfn, site, attributes }, this.lineOf(item)) ?? [];
    });
    return { node, pfns, replicas };
  }

  private attributes(entry: Fields): Record<string, string> {
    const section = (key: string, known?: string[]): [string, string][] => {
      const fields = entry.has(key) ? this.fields(entry.get(key), key, known) : undefined;
      return fields ? [...fields.keys()].map((name) => [name, this.text(fields, name, entry.get(key)) ?? ""]) : [];
    };
    const pairs = section("metadata");
    const sha256 = section("checksum", ["sha256"]).find(([name]) => name === "sha256");
    if (sha256) pairs.push(["checksum.type", "sha256"], ["checksum.value", sha256[1]]);
    const regex = entry.has("regex") ? (this.text(entry, "regex", undefined) ?? "false") : "false";
    if (/^(true|yes|on)$/i.test(regex)) pairs.push(["regex", "true"]);
    else if (!/^(false|no|off)$/i.test(regex))
      this.fail(entry.get("regex"), `regex is ${excerpt(regex)}`, "Write true or false.");
    return Object.fromEntries(pairs);
  }

  private fields(given: unknown, what: string, known?: string[]): Fields | undefined {
    const node = this.resolve(given);
    if (isScalar(node) && node.value === "") return new Map();
    if (!isMap(node)) return this.fail(given, `${what} is not a mapping`, "Write it as `key: value` lines.");
    const fields: Fields = new Map();
    for (const { key, value } of node.items) {
      const name = isScalar(key) ? unmaskVariables(String(key.value)) : "";
      if (!known || known.includes(name)) fields.set(name, value);
      else if (!name.startsWith("x-"))
        this.fail(key, `${what} has the unknown key ${excerpt(name)}`, `Use ${known.join(", ")}.`);
    }
    return fields;
  }

  private list(fields: Fields, key: string, parent: unknown): YAMLSeq | undefined {
    const node = this.resolve(fields.get(key));
    if (isSeq(node)) return node;
    if (isScalar(node) && node.value === "") return undefined;
    return this.fail(
      node ?? parent,
      `there is no list of ${key}`,
      `Write \`${key}:\` and an item for each, or \`${key}: []\`.`,
    );
  }

  private text(fields: Fields, key: string, parent: unknown): string | undefined {
    const node = this.resolve(fields.get(key));
    if (isScalar(node)) return this.reading.expand(unmaskVariables(String(node.value)), this.lineOf(node));
    return this.fail(
      node ?? parent,
      `${key} is ${node ? "not a single value" : "missing"}`,
      `Write \`${key}: "..."\`.`,
    );
  }

  private resolve(node: unknown): unknown {
    if (--this.valuesLeft < 0) {
      this.fail(node, "the aliases expand to too many values", "Write the values out.");
      this.reading.finish();
    }
    return this.aliased.get(node) ?? node;
  }

  private lineOf(node: unknown): number {
    return this.lines.linePos((isNode(node) && node.range?.[0]) || 0).line;
  }

  private fail(node: unknown, message: string, remedy: string): undefined {
    return this.reading.fail(this.lineOf(node), { message, remedy });
  }
}

export function readYaml(text: string, source: Source): YamlCatalog {
  return new YamlReader(text, source).read();
}

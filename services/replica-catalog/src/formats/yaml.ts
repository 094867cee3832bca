import { isDeepStrictEqual } from "node:util";
import type { Replica } from "@freshet/api/replica_catalog";
import { InputError, inputError } from "@freshet/input/problems";
import { maskVariables, unmaskVariables } from "@freshet/input/yaml-variables";
import { type Document, isAlias, isMap, isSeq, parseDocument, type YAMLSeq } from "yaml";
import { identityOf } from "../replica.ts";
import type { CatalogFormat, Source } from "./format.ts";
import { protectVariables } from "./reading.ts";
import { readYaml } from "./yaml-reader.ts";

const HEADER = 'pegasus: "5.0"\n';

// JSON's strings are YAML's too, once the characters that YAML may take for line breaks or marks are escaped.
const literal = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
const scalar = (text: string): string => literal(protectVariables(text));

function formatEntry(copies: readonly Replica[]): string {
  const { regex, ...metadata } = copies[0].attributes;
  const lines = [`  - lfn: ${scalar(copies[0].lfn)}`, "    pfns:"];
  for (const { site, pfn } of copies) lines.push(`      - site: ${scalar(site)}`, `        pfn: ${scalar(pfn)}`);
  if (regex) lines.push("    regex: true");
  if (metadata["checksum.type"] === "sha256" && metadata["checksum.value"] !== undefined) {
    lines.push("    checksum:", `      sha256: ${scalar(metadata["checksum.value"])}`);
    delete metadata["checksum.type"];
    delete metadata["checksum.value"];
  }
  const pairs = Object.entries(metadata).map(([name, value]) => `      ${literal(name)}: ${scalar(value)}`);
  return [...lines, ...(pairs.length > 0 ? ["    metadata:", ...pairs] : []), ""].join("\n");
}

/** Attributes belong to an entry here, so neighbours share one only where theirs agree. */
function formatEntries(replicas: readonly Replica[]): string {
  const groups: Replica[][] = [];
  for (const replica of replicas) {
    const group = groups.at(-1);
    if (group?.[0].lfn === replica.lfn && isDeepStrictEqual(group[0].attributes, replica.attributes))
      group.push(replica);
    else groups.push([replica]);
  }
  return groups.map(formatEntry).join("");
}

function nodesOf(replicas: readonly Replica[]): unknown[] {
  if (replicas.length === 0) return [];
  return (parseDocument(formatEntries(replicas), { schema: "failsafe" }).contents as YAMLSeq).items;
}

function read(text: string, source: Source): Replica[] {
  return readYaml(text, source).flat();
}

/**
 * The text as a tree that keeps its comments and layout. It is only edited and printed: what a file means, before the
 * edit and after it, is always for `readYaml` to say.
 */
function layoutOf(text: string, source: Source): { document: Document; list?: YAMLSeq } {
  const document: Document = parseDocument(maskVariables(text).replace(/\r(?!\n)/g, "\n"), { schema: "failsafe" });
  const [error] = document.errors;
  if (error) throw inputError(`its layout cannot be kept: ${error.message}`, "Edit the file by hand.", source);
  const node = document.get("replicas", true);
  const list = isAlias(node) ? node.resolve(document) : node;
  return { document, list: isSeq(list) ? list : undefined };
}

/** Where aliases share a node, changing it for one entry would change or break another. */
function checkedText(document: Document, expected: Replica[], source: Source): string {
  const byIdentity = (replicas: Replica[]): unknown =>
    new Map(replicas.map((one) => [identityOf(one), one.attributes]));
  try {
    const text = unmaskVariables(
      document.toString({ lineWidth: 0, verifyAliasOrder: false, doubleQuotedAsJSON: true }),
    );
    if (isDeepStrictEqual(byIdentity(read(text, source)), byIdentity(expected))) return text;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw inputError("the change would also affect entries that share an anchor", "Edit the file by hand.", source);
}

/** Pegasus 5's `replicas.yml`. */
export const yamlFormat: CatalogFormat = {
  read,

  edit(text, source, change, added) {
    const entries = readYaml(text, source);
    const { document, list } = layoutOf(text, source);
    if (document.contents === null) {
      const comments = text.trim() === "" ? "" : `${text.trimEnd()}\n`;
      return `${comments}${HEADER}replicas:${added.length > 0 ? `\n${formatEntries(added)}` : " []\n"}`;
    }
    const expected: Replica[] = [];
    const rewritten = new Map<number, unknown[]>();
    for (const [position, replicas] of entries.entries()) {
      const node = list?.items[position];
      const pfns = isMap(node) ? node.get("pfns", true) : undefined;
      const changed = replicas.map(change);
      const left = changed.filter((replica) => replica !== undefined);
      for (const replica of left) expected.push(replica);
      if (changed.every((replica, index) => replica === replicas[index])) continue;
      const onlyDropped = left.length > 0 && changed.every((replica, index) => !replica || replica === replicas[index]);
      if (onlyDropped && isSeq(pfns)) pfns.items = pfns.items.filter((_, index) => changed[index]);
      else rewritten.set(position, nodesOf(left));
    }
    const target = list ?? (document.createNode([]) as YAMLSeq);
    if (target.items.length === 0) target.flow = false;
    target.items = [...target.items.flatMap((node, position) => rewritten.get(position) ?? [node]), ...nodesOf(added)];
    if (!list) document.set("replicas", target);
    return checkedText(document, [...expected, ...added], source);
  },

  async *write(pages) {
    let opening = "\n";
    yield `${HEADER}replicas:`;
    for await (const page of pages) {
      if (page.length === 0) continue;
      yield opening + formatEntries(page);
      opening = "";
    }
    if (opening) yield " []\n";
  },
};

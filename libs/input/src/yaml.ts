import { FAILSAFE_SCHEMA, loadAll, mergeTag, nullCoreTag, YAMLException } from "js-yaml";

// Scalars stay text: `version: 1.0` and a file named `007` are not numbers.
const SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag);
// Aliases repeat values for free, so a small file could stand for a vast one.
const MOST_VALUES_PER_CHARACTER = 50;
const ANCHOR_OR_ALIAS = /(?<=^|[\s,[{:])([&*])([^\s,[\]{}]+)/g;

/** Throws the caller's own kind of error. `offset` is undefined where the text as a whole is at fault. */
export type YamlRefusal = (offset: number | undefined, message: string, remedy: string) => never;

/** What a YAML text means, for every kind of file: texts, nulls, lists and mappings. Undefined if it holds nothing. */
export function loadYaml(text: string, refuse: YamlRefusal): unknown {
  let documents: unknown[];
  try {
    documents = loadAll(text, { schema: SCHEMA, maxTotalMergeKeys: 1e7 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const remedy = /tab|indent/.test(error.reason) ? "Indent with spaces, and align the keys." : "Mend the file.";
    return refuse(error.mark?.position, `malformed YAML: ${error.reason}`, remedy);
  }
  if (documents.length > 1) refuse(undefined, "malformed YAML: it holds several documents", "Keep only one.");
  if (mayHaveAliases(text) && exceeds(documents[0], text.length * MOST_VALUES_PER_CHARACTER)) {
    const message = "its aliases expand to too many values, far more than the file holds";
    refuse(undefined, message, "Write the repeated parts out.");
  }
  return documents[0];
}

/** Found without parsing: some `*name` follows an `&name`. A pattern such as `*.fits` alone is no alias. */
export function mayHaveAliases(text: string): boolean {
  if (!text.includes("&")) return false;
  const anchors = new Set<string>();
  for (const [, mark, name] of text.matchAll(ANCHOR_OR_ALIAS)) {
    if (mark === "&") anchors.add(name);
    else if (anchors.has(name)) return true;
  }
  return false;
}

function exceeds(root: unknown, limit: number): boolean {
  const pending = [root];
  for (let seen = 0; pending.length > 0; ) {
    const value = pending.pop();
    for (const inner of typeof value === "object" && value ? Object.values(value) : []) {
      if (++seen > limit) return true;
      if (typeof inner === "object") pending.push(inner);
    }
  }
  return false;
}

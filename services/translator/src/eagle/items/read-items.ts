import type { ItemMatches } from "@freshet/api/eagle";
import { textOf } from "@freshet/graph/drop-specs/text";
import type { Json } from "@freshet/graph/graph";
import { tryParse } from "../../json.ts";
import { roleOf } from "../categories.ts";
import type { Findings } from "../findings.ts";
import { type Items, type LogicalGraph, type LogicalNode, newField, settingOf } from "../logical-graph.ts";

const EXAMPLES = 'Give a pattern such as texts/*.txt, or a JSON list such as ["a", "b"].';

/** Gives each Scatter that has `items` their values, and a count to match, which its own app may read too. */
export function applyItems({ nodes }: LogicalGraph, matches: readonly ItemMatches[], findings: Findings): void {
  for (const node of nodes.filter((each) => roleOf(each) === "Scatter")) {
    node.items = readItems(node, matches, findings);
    if (!node.items) continue;
    const others = node.fields.filter(({ name }) => name !== "num_of_copies");
    node.fields = [...others, { ...newField("num_of_copies", node.items.values.length || 1), type: "Integer" }];
  }
}

/** Undefined for a Scatter that has a count instead. Items that are refused have no values. */
function readItems(node: LogicalNode, matches: readonly ItemMatches[], findings: Findings): Items | undefined {
  // Earlier graphs may have a port or a number of this name, which is meant for the Scatter's own app.
  const given = settingOf({ ...node, fields: node.fields.filter(({ usage }) => usage === "NoPort") }, "items");
  if (typeof given !== "string" && !Array.isArray(given)) return undefined;
  const name = textOf(settingOf(node, "item_name"), "item");
  function refused(message: string, remedy: string): Items {
    findings.problem(node, message, remedy);
    return { name: "item", values: [], areFiles: false };
  }
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    return refused(`item_name cannot be ${JSON.stringify(name)}`, "Give one word, such as sample.");
  }

  const list = Array.isArray(given) ? given : tryParse(given);
  if (Array.isArray(list)) {
    if (list.length === 0) return refused("its list of items is empty", EXAMPLES);
    if (list.some(hasHugeNumber)) return refused("an item has too many digits for a number", "Put it in quotes.");
    if (list.some(hasNul)) return refused("an item holds a NUL character", "Remove it.");
    return { name, values: list, areFiles: false };
  }

  const pattern = String(given).trim();
  const found = matches.find((each) => each.pattern === pattern);
  if (!found) {
    findings.patterns.add(pattern);
    const remedy = "Send its files in the option `matches`, or submit the file to WorkflowService.";
    return refused(`the files for ${pattern} have not been looked for`, remedy);
  }
  if (found.failure) return refused(`its items, ${pattern}, cannot be listed: ${found.failure}`, EXAMPLES);
  if (found.paths.length > 0) return { name, values: found.paths, areFiles: true };
  if (/^\[(?:.*\]|[^\]]*)$/s.test(pattern)) {
    return refused(`its items, ${pattern}, are not a valid JSON list`, EXAMPLES);
  }
  if (/\{\w+(\.\w+)?\}/.test(pattern.replaceAll("${", ""))) {
    const remedy = "Every copy of an outer Scatter has the same items. Use one Scatter, with a pattern like */*.txt.";
    return refused(`its items, ${pattern}, have a placeholder that cannot be filled in`, remedy);
  }
  const where = /^[/~$]/.test(pattern) ? "" : ` in ${found.folder}`;
  return refused(`its items, ${pattern}, match nothing${where}`, "Correct the pattern, or go to the folder it is for.");
}

function holds(value: Json, test: (scalar: Json) => boolean): boolean {
  return typeof value === "object" && value !== null
    ? Object.values(value).some((member) => holds(member, test))
    : test(value);
}

/** Such a number has been rounded on reading, so it would name something else. */
function hasHugeNumber(item: Json): boolean {
  return holds(item, (value) => Number.isInteger(value) && !Number.isSafeInteger(value) && !/e/.test(String(value)));
}

function hasNul(item: Json): boolean {
  return holds(item, (value) => typeof value === "string" && value.includes("\0"));
}

import type { Json } from "@freshet/graph/graph";
import { listed } from "@freshet/input/listing";
import { type Findings, quoted } from "../findings.ts";
import { type Component, type Configuration, componentsOf, type Field, type LogicalGraph } from "../logical-graph.ts";
import { inKindOf, typedValue } from "./typed.ts";

function assign(field: Field, value: Json): void {
  field.value = value;
  field.exact = undefined;
  field.save(typedValue(field));
}

function choices(names: readonly string[]): string {
  return listed([...new Set(names)], 30);
}

/** Applies the configuration with this id or name. Empty means the active one, and "none" none. */
export function applyConfiguration(graph: LogicalGraph, choice: string, findings: Findings): void {
  const { configurations } = graph;
  const wanted = choice || graph.activeConfiguration;
  const chosen =
    configurations.find(({ id }) => id === wanted) ?? configurations.find(({ name }) => wanted && name === wanted);
  if (!chosen) {
    if (wanted === "" || wanted === "none") return;
    const remedy = `Choose with --config from: ${choices([...configurations.map(quoted), "none"])}.`;
    if (choice) findings.problem("", `there is no configuration "${choice}"`, remedy);
    else findings.warning("", "the active configuration is not in the file, so the nodes' own values apply", remedy);
    return;
  }
  applyValues(graph, chosen, findings);
}

export function applyValues(graph: LogicalGraph, chosen: Configuration, findings: Findings): void {
  const byId = new Map(componentsOf(graph).map((component) => [component.id, component]));
  for (const { node, field: id, value } of chosen.values) {
    const field = byId.get(node)?.fields.find((each) => each.id === id);
    if (!field) {
      const message = `it sets a field (${id}) that is no longer in the graph`;
      findings.warning(`configuration ${quoted(chosen)}`, message, "Remove that entry in EAGLE.");
    } else if (value !== null) assign(field, value);
  }
}

/** Applies `node.field=value`. The node is an id or a name, and a name means every node that has it. */
export function applySetting(graph: LogicalGraph, setting: string, findings: Findings): void {
  const [, path, value] = /^([^=]*\.[^=]*)=(.*)$/s.exec(setting) ?? [];
  const place = `--set ${path ?? setting}`;
  if (path === undefined) {
    findings.problem(place, "this is not a setting", "Give node.field=value.");
    return;
  }
  // Names of nodes and of fields may both have dots, so every node that the path starts with is tried.
  const candidates: { name: string; component: Component }[] = [];
  for (const node of graph.nodes) {
    for (const component of [node, ...Object.values(node.apps)]) {
      for (const key of new Set([node.id, node.name, component.id, component.name])) {
        if (key && path.startsWith(`${key}.`)) candidates.push({ name: path.slice(key.length + 1), component });
      }
    }
  }
  const fields = candidates.flatMap(({ name, component }) => component.fields.filter((field) => field.name === name));
  for (const field of fields) assign(field, inKindOf(field, value));
  if (candidates.length === 0) {
    findings.problem(place, "there is no such node", `Choose from: ${choices(graph.nodes.map(quoted))}.`);
  } else if (fields.length === 0) {
    const names = candidates.flatMap(({ component }) => component.fields.map((field) => field.name));
    findings.problem(place, "the node has no such field", `Choose from: ${choices(names)}.`);
  }
}

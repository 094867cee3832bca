import { asObject } from "@freshet/graph/params";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { parseJson } from "../../json.ts";
import type { Findings } from "../findings.ts";
import { componentsOf, type LogicalGraph } from "../logical-graph.ts";
import { readConfigurations } from "../readers/assembly.ts";
import { applyValues } from "./overrides.ts";

/** Applies a configuration that EAGLE saved as a file of its own. */
export function applyConfigFile(graph: LogicalGraph, file: string, content: Uint8Array, findings: Findings): void {
  const document = asObject(parseJson(decodeText(content, file), file));
  if (!document || !asObject(document.nodes) || document.edges !== undefined) {
    throw inputError("this is not a graph configuration", "Give a .graphConfig file that EAGLE saved.", { file });
  }
  const [configuration] = readConfigurations([document]);
  const ids = new Set(componentsOf(graph).map(({ id }) => id));
  if (configuration.values.length > 0 && !configuration.values.some(({ node }) => ids.has(node))) {
    throw inputError("none of its nodes is in this graph", "Give the graph that it was made for.", { file });
  }
  applyValues(graph, { ...configuration, name: configuration.name || file }, findings);
}

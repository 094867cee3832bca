import { textOf } from "@freshet/graph/drop-specs/text";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import type { Findings } from "../findings.ts";
import type { JsonObject, LogicalGraph } from "../logical-graph.ts";
import { readOjs } from "./ojs.ts";
import { readV4 } from "./v4.ts";

/** Whether EAGLE wrote this: a graph, a palette or a graph configuration. */
export function isEagleDocument(json: Json | undefined): json is JsonObject {
  const { nodeDataArray, nodes, edges, modelData } = asObject(json) ?? {};
  return nodeDataArray !== undefined || (nodes !== undefined && (edges ?? modelData) !== undefined);
}

/** Undefined, with a problem, for a file of EAGLE's that is not a graph. */
export function readDocument(document: JsonObject, findings: Findings): LogicalGraph | undefined {
  const model = asObject(document.modelData);
  switch (textOf(model?.fileType, model?.type).toLowerCase()) {
    case "palette":
      findings.problem(
        "",
        "this is a palette of components, not a graph",
        "Draw a graph with it in EAGLE, and give that.",
      );
      return undefined;
    case "graphconfig":
      findings.problem(
        "",
        "this is a graph configuration, not a graph",
        "Give the graph, and this file with --config-file.",
      );
      return undefined;
    default:
      return document.nodeDataArray === undefined ? readV4(document, findings) : readOjs(document, findings);
  }
}

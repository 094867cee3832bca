import type { PhysicalGraph } from "@freshet/graph/graph";
import { isCommandClass } from "./categories.ts";

/** The choice goes into the graph, so that it is signed and a resumed session keeps it. */
export function withSplitValues(graph: PhysicalGraph): PhysicalGraph {
  const templates = graph.templates.map((template) =>
    isCommandClass(template.dropclass) ? { ...template, params: { ...template.params, split_values: true } } : template,
  );
  return { ...graph, templates };
}

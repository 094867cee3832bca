import type { PhysicalGraph } from "@freshet/graph/graph";

const COMMAND_CLASS = /^(dlg|dfms)\.apps\.(bash_shell_app|mpi|dockerapp)\./;

/** The choice goes into the graph, so that it is signed and a resumed session keeps it. */
export function withSplitValues(graph: PhysicalGraph): PhysicalGraph {
  const templates = graph.templates.map((template) =>
    COMMAND_CLASS.test(template.dropclass)
      ? { ...template, params: { ...template.params, split_values: true } }
      : template,
  );
  return { ...graph, templates };
}

import type { DropTemplate, PhysicalGraph } from "@freshet/graph/graph";
import { appSettings } from "@freshet/graph/settings";

/** What the Pegasus planner has written on a job's template. */
export interface JobLabels {
  transformation: string;
  site: string;
  workflow: string;
}

const labelsByGraph = new WeakMap<PhysicalGraph, Map<number, JobLabels>>();

function labelsOf({ name, params }: DropTemplate): JobLabels {
  return {
    transformation: String(params.transformation || name),
    site: appSettings(params).execution_site || "local",
    workflow: String(params.pegasus_workflow ?? ""),
  };
}

/** The templates that are Pegasus jobs, by index. Worked out once for a graph. */
export function pegasusJobsOf(graph: PhysicalGraph): ReadonlyMap<number, JobLabels> {
  let labels = labelsByGraph.get(graph);
  if (labels) return labels;
  labels = new Map();
  for (const [index, template] of graph.templates.entries()) {
    if (template.isApp && template.params.pegasus_job !== undefined) labels.set(index, labelsOf(template));
  }
  labelsByGraph.set(graph, labels);
  return labels;
}

import type { TranslateOptions } from "@freshet/api/translator";
import { recogniseWorkflow, type WorkflowFormat } from "@freshet/pegasus/workflows/recognise";
import type { Format, Peers, Translation } from "../format.ts";
import { logicalName } from "./logical-name.ts";

function workflowFormat(name: string, id: WorkflowFormat): Format {
  return {
    name,
    recognises: (source) => recogniseWorkflow(source.text, () => source.json) === id,
    translate: async (...request) => (await import("./translate-workflow.ts")).translateWorkflow(...request),
  };
}

export const PEGASUS_FORMATS: Format[] = [
  workflowFormat("Pegasus DAX", "dax"),
  workflowFormat("Pegasus YAML", "pegasus-yaml"),
  workflowFormat("WfFormat", "wfformat"),
];

/** Adds staging to a graph of any format whose File drops name logical files. */
export async function withLogicalFiles(
  translation: Translation,
  options: TranslateOptions,
  peers: Peers,
): Promise<Translation> {
  if (!options.pegasus?.plan || !translation.graph.templates.some(logicalName)) return translation;
  return (await import("./logical-files.ts")).stageLogicalFiles(translation, options.file, options.pegasus, peers);
}

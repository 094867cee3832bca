import { EagleOptions } from "@freshet/api/eagle";
import { InputError, inputError } from "@freshet/input/problems";
import type { Source } from "../source.ts";
import { Findings } from "./findings.ts";
import type { JsonObject, LogicalGraph } from "./logical-graph.ts";
import { isEagleDocument, readDocument } from "./readers/document.ts";
import { applyConfigFile } from "./values/config-file.ts";
import { markExactNumbers } from "./values/exact-numbers.ts";
import { applyConfiguration, applySetting } from "./values/overrides.ts";
import { fillTemplates, readParameters, reportUnfilled } from "./values/parameters.ts";

/** Reads a graph with the user's values in it: templates, then the configuration, then settings. Changes `document`. */
export function readFilled(document: JsonObject, given: EagleOptions | undefined, findings: Findings): LogicalGraph {
  const options = given ?? EagleOptions.create();
  fillTemplates(document, readParameters(options.parameters, findings));
  const graph = readDocument(document, findings);
  if (!graph) throw new InputError(findings.problems);
  const { config, configFile = "", configContent } = options;
  applyConfiguration(graph, config || (configContent ? "none" : ""), findings);
  if (configContent) applyConfigFile(graph, configFile, configContent, findings);
  for (const setting of options.settings) applySetting(graph, setting, findings);
  return graph;
}

/** The graph's own JSON, in its own generation, with the user's values in it. */
export function fill({ json, text, file }: Source, options: EagleOptions | undefined): string {
  if (!isEagleDocument(json)) {
    throw inputError("this is not a logical graph", "Give a graph that was saved by EAGLE.", { file });
  }
  const document = JSON.parse(markExactNumbers(text)) as JsonObject;
  const findings = new Findings(file);
  reportUnfilled(readFilled(document, options, findings), findings, "problem");
  if (findings.problems.length > 0) throw new InputError(findings.problems);
  // Its values are in the nodes now, and applying it again would undo the settings.
  if (document.activeGraphConfigId) document.activeGraphConfigId = null;
  return JSON.stringify(document);
}

import type { TranslateOptions } from "@freshet/api/translator";
import { DropSpecError, readDropSpecs } from "@freshet/graph/drop-specs/read";
import type { DropTemplate, Json } from "@freshet/graph/graph";
import { inputError } from "@freshet/input/problems";
import { type Format, GraphError } from "../format.ts";
import { parseSpecList } from "../spec-list.ts";
import { readFilled } from "./fill.ts";
import { Findings } from "./findings.ts";
import { applyItems } from "./items/read-items.ts";
import type { JsonObject } from "./logical-graph.ts";
import { isEagleDocument } from "./readers/document.ts";
import { withStandIns } from "./stand-ins.ts";
import { unroll } from "./unroll.ts";
import { markExactNumbers } from "./values/exact-numbers.ts";
import { applyGlobals } from "./values/globals.ts";
import { reportUnfilled } from "./values/parameters.ts";

function finalTemplates(templates: readonly DropTemplate[], { eagle }: TranslateOptions): DropTemplate[] {
  return templates.map((template) => withStandIns(template, eagle));
}

function* specsIn(text: string, file: string): Iterable<Json> {
  try {
    yield* parseSpecList(markExactNumbers(text), file);
  } catch (error) {
    // The marks move the columns, so a fault is looked for again in the text as the user has it.
    for (const _ of parseSpecList(text, file));
    throw error;
  }
}

const logicalGraph: Format = {
  name: "EAGLE graph",
  recognises: (source) => isEagleDocument(source.json),
  async translate({ text, file }, options) {
    const findings = new Findings(file);
    const logical = readFilled(JSON.parse(markExactNumbers(text)) as JsonObject, options.eagle, findings);
    applyGlobals(logical);
    reportUnfilled(logical, findings, "warning");
    applyItems(logical, options.eagle?.matches ?? [], findings);
    const prefix = options.eagle?.oidPrefix.replaceAll("\0", "") || "1";
    const { graph, templates } = unroll(logical, prefix, options.maxDrops, findings);
    if (!graph || findings.problems.length > 0) {
      throw new GraphError(findings.problems, finalTemplates(templates, options), [...findings.patterns]);
    }
    return { graph: { ...graph, templates: finalTemplates(graph.templates, options) }, warnings: findings.warnings };
  },
};

const physicalGraph: Format = {
  name: "DALiuGE physical graph",
  recognises: ({ text }) => /^\s*\[/.test(text),
  async translate({ text, file }, options) {
    const { config, configContent, settings, parameters } = options.eagle ?? {};
    if (config || configContent || settings?.length || parameters?.length) {
      const message = "--config, --set and --parameter do not apply to a graph that is already unrolled";
      throw inputError(message, "Give them with the EAGLE graph.", { file });
    }
    try {
      const graph = readDropSpecs(specsIn(text, file), file);
      if (graph.oids.length === 0) throw inputError("the graph has no drops", "Add a drop to the list.", { file });
      if (graph.oids.length > options.maxDrops) {
        const message = `the graph has ${graph.oids.length} drops, and the limit is ${options.maxDrops}`;
        throw inputError(message, "Raise the limit with --max-drops.", { file });
      }
      return { graph: { ...graph, templates: finalTemplates(graph.templates, options) }, warnings: [] };
    } catch (error) {
      throw error instanceof DropSpecError
        ? new GraphError(error.problems, finalTemplates(error.templates, options))
        : error;
    }
  },
};

// A list is told by its first character, before any format parses the whole of it.
export const EAGLE_FORMATS: Format[] = [physicalGraph, logicalGraph];

import { nameOfSource, TranslationError, translate } from "@freshet/client/translate";
import { decodeGraph, decodeTemplate } from "@freshet/graph/chunks";
import { namedTemplates } from "@freshet/graph/drop-specs/templates";
import type { DropTemplate } from "@freshet/graph/graph";
import { formatProblem, InputError, type Problem } from "@freshet/input/problems";
import { printable } from "../formatting.ts";
import { localTranslator } from "../local-translator.ts";
import { print, printJson, printWarnings } from "../output.ts";
import type { AgentFlags } from "../stack/agent-flags.ts";
import { type GraphFlags, graphOptions } from "./flags.ts";
import { syntaxMistakes } from "./function-syntax.ts";
import { missingInputs } from "./missing-inputs.ts";
import { inputPath } from "./piping.ts";

export interface ValidateFlags extends GraphFlags, AgentFlags {
  /** False with `--no-classes`. */
  classes: boolean;
  logicalGraph?: string;
  json?: boolean;
}

interface Summary {
  format: string;
  apps: number;
  data: number;
  links: number;
  warnings: readonly Problem[];
}

/** A node may have a template for each of its instances. */
function distinct(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()];
}

async function examine(path: string, flags: ValidateFlags): Promise<Summary> {
  async function classProblems(templates: readonly DropTemplate[]): Promise<Problem[]> {
    if (!flags.classes || templates.length === 0) return [];
    return distinct(await (await import("../check-classes.ts")).checkClasses(templates, nameOfSource(path), flags));
  }
  const { chunks, report } = await translate(localTranslator(), path, graphOptions(flags)).catch(async (error) => {
    if (!(error instanceof TranslationError)) throw error;
    throw new InputError([...error.problems, ...(await classProblems(error.templates.map(decodeTemplate)))]);
  });
  const graph = decodeGraph(chunks);
  const { templateOf, templates, links } = graph;
  // The jobs of a Pegasus workflow get their programs only when it is planned.
  const isChecked = flags.classes && !report.pegasus;
  const checked = isChecked ? namedTemplates(graph) : [];
  const problems = await classProblems(checked);
  if (problems.length > 0) throw new InputError(problems);
  const apps = templateOf.reduce((count, template) => count + Number(templates[template].isApp), 0);
  const { format } = report;
  const warnings = [
    ...report.warnings,
    ...(isChecked ? missingInputs(graph, nameOfSource(path)) : []),
    ...distinct(syntaxMistakes(checked, nameOfSource(path), flags.python)),
  ];
  return { format, apps, data: templateOf.length - apps, links: links.source.length, warnings };
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export async function validate(argument: string | undefined, flags: ValidateFlags): Promise<void> {
  const path = inputPath(argument, flags.logicalGraph);
  const summary = await examine(path, flags).catch(async (error) => {
    if (flags.json && error instanceof InputError) await printJson({ valid: false, problems: error.problems });
    throw error;
  });
  if (flags.json) return printJson({ valid: true, problems: [], ...summary });
  const { format, apps, data, links, warnings } = summary;
  printWarnings(warnings);
  const counts = [
    counted(apps, "app"),
    counted(data, "data drop"),
    counted(links, "link"),
    counted(warnings.length, "warning"),
  ];
  await print(`${printable(nameOfSource(path))}: a valid ${format} with ${counts.join(", ")}\n`);
}

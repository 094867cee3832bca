import { placedGraph } from "@freshet/client/planning";
import { translate } from "@freshet/client/translate";
import { decodeTemplate } from "@freshet/graph/chunks";
import { type GraphFlags, graphOptions } from "../graphs/flags.ts";
import { inputPath, type OutputFlags, writeGraph, writeOutput } from "../graphs/piping.ts";
import { localTranslator } from "../local-translator.ts";
import { printWarnings } from "../output.ts";
import { type NodeFlags, type PlanningFlags, planningOptions } from "./flags.ts";
import { writeGojs } from "./gojs.ts";
import { onNumberedNodes, planLocally } from "./local-planner.ts";
import { writeMetisInput } from "./metis-input.ts";
import { settledGraph } from "./settled-graph.ts";

export interface PartitionFlags extends GraphFlags, OutputFlags, NodeFlags, PlanningFlags {
  physicalGraphTemplate?: string;
  logicalGraph?: string;
  gojs?: string;
  metis?: string;
}

export async function partition(file: string | undefined, flags: PartitionFlags): Promise<void> {
  const path = inputPath(file, flags.physicalGraphTemplate ?? flags.logicalGraph);
  const { chunks, report } = await translate(localTranslator(), path, graphOptions(flags));
  printWarnings(report.warnings);
  const graph = await settledGraph(chunks);
  const planned = await planLocally(graph, { ...onNumberedNodes(graph, flags), options: planningOptions(flags) });
  // The nodes are written as they were given. The stack that runs them settles their arguments by the code that it has.
  const templates = chunks.flatMap((chunk) => chunk.templates.map(decodeTemplate));
  const placed = placedGraph({ ...graph, templates }, planned);
  if (flags.gojs) await writeOutput(writeGojs(placed), flags.gojs);
  if (flags.metis) await writeOutput(writeMetisInput(placed), flags.metis);
  // Standard output takes one document.
  if (flags.output || (flags.gojs !== "-" && flags.metis !== "-")) await writeGraph(placed, flags);
}

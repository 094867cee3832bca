import { placedGraph } from "@freshet/client/planning";
import { translate } from "@freshet/client/translate";
import { decodeTemplate } from "@freshet/graph/chunks";
import { type GraphFlags, graphOptions } from "../graphs/flags.ts";
import { inputPath, type OutputFlags, writeGraph } from "../graphs/piping.ts";
import { localTranslator } from "../local-translator.ts";
import { printWarnings } from "../output.ts";
import { type NodeFlags, type PlanningFlags, planningOptions } from "./flags.ts";
import { onNumberedNodes, planLocally } from "./local-planner.ts";
import { settledGraph } from "./settled-graph.ts";

export interface PartitionFlags extends GraphFlags, OutputFlags, NodeFlags, PlanningFlags {
  physicalGraphTemplate?: string;
  logicalGraph?: string;
}

export async function partition(file: string | undefined, flags: PartitionFlags): Promise<void> {
  const path = inputPath(file, flags.physicalGraphTemplate ?? flags.logicalGraph);
  const { chunks, report } = await translate(localTranslator(), path, graphOptions(flags));
  printWarnings(report.warnings);
  const graph = await settledGraph(chunks);
  const planned = await planLocally(graph, { ...onNumberedNodes(graph, flags), options: planningOptions(flags) });
  // The nodes are written as they were given. The stack that runs them settles their arguments by the code that it has.
  const templates = chunks.flatMap((chunk) => chunk.templates.map(decodeTemplate));
  await writeGraph(placedGraph({ ...graph, templates }, planned), flags);
}

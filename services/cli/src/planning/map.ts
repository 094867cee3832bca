import type { Agent } from "@freshet/api/session";
import { mapGraph, nodesNamed } from "@freshet/client/planning";
import { translate } from "@freshet/client/translate";
import { decodeGraph } from "@freshet/graph/chunks";
import { inputError } from "@freshet/input/problems";
import type { StackFlags } from "../flags.ts";
import { inputPath, type OutputFlags, writeGraph } from "../graphs/piping.ts";
import { localTranslator } from "../local-translator.ts";
import { printWarnings } from "../output.ts";
import { serverOf } from "../serving/services.ts";
import { StateDir } from "../stack/state-dir.ts";
import { availableAgents } from "./agents.ts";
import { localPlanner } from "./local-planner.ts";

export interface MapFlags extends StackFlags, OutputFlags {
  physicalGraphTemplate?: string;
  nodes?: string;
  islands?: number;
  host?: string;
  port?: number;
}

export async function map(file: string | undefined, flags: MapFlags): Promise<void> {
  const { chunks, report } = await translate(localTranslator(), inputPath(file, flags.physicalGraphTemplate));
  printWarnings(report.warnings);
  const nodes = nodesNamed(flags.nodes ?? "");
  const agents = nodes.length > 0 ? [] : await agentsOfRunningStack(flags);
  const mapped = await mapGraph(localPlanner(agents), chunks, { nodes, islands: flags.islands });
  await writeGraph(decodeGraph(mapped), flags);
}

async function agentsOfRunningStack(flags: MapFlags): Promise<Agent[]> {
  const server = serverOf(flags);
  if (!server && !new StateDir(flags.stateDir).notice()) {
    throw inputError("no nodes are named, and no stack is running", "Give -N or --server, or start `freshet up`.");
  }
  const { withClient } = await import("../stack/with-client.ts");
  return withClient({ ...flags, server }, availableAgents);
}

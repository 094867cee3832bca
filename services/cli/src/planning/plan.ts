import type { FreshetClient } from "@freshet/client/client";
import { forecastReuse } from "@freshet/client/reuse";
import type { Translated } from "@freshet/client/translate";
import { decodeGraph } from "@freshet/graph/chunks";
import { readPlacement } from "@freshet/graph/record-reader";
import { storePlan } from "@freshet/graph/store-plan";
import { inputError } from "@freshet/input/problems";
import { collect, fieldsOf } from "@freshet/rpc/streams";
import type { StackFlags } from "../flags.ts";
import { inputPath, writeOutput } from "../graphs/piping.ts";
import { print, printJson, printWarnings } from "../output.ts";
import type { ReuseFlags } from "../reuse/flags.ts";
import { forecastText, withForecasts } from "../reuse/plan.ts";
import { hasStack } from "../stack/open-stack.ts";
import { withClient } from "../stack/with-client.ts";
import { type WorkflowFlags, workflowOptions } from "../workflow-flags.ts";
import { availableAgents } from "./agents.ts";
import { drawDot } from "./dot.ts";
import { type NodeFlags, type PlanningFlags, planningOptions } from "./flags.ts";
import { drawGantt } from "./gantt.ts";
import { onNumberedNodes, planLocally } from "./local-planner.ts";
import { settledGraph } from "./settled-graph.ts";
import { planJson, planText } from "./summary.ts";
import type { PlanView } from "./view.ts";

// Beyond this the widths could take longer than the plan.
const MOST_DROPS_FOR_WIDTHS = 200_000;

export interface PlanFlags extends StackFlags, WorkflowFlags, PlanningFlags, NodeFlags, ReuseFlags {
  id?: string;
  json?: boolean;
  gantt?: string;
  dot?: string | true;
}

export async function plan(file: string | undefined, flags: PlanFlags): Promise<void> {
  const { id, dot } = flags;
  // In `plan --dot FILE` the flag has taken the workflow.
  if (file === undefined && id === undefined && typeof dot === "string") return plan(dot, { ...flags, dot: true });
  if (dot === true && flags.json) throw inputError("--json and --dot would both print", "Give --dot a file.");
  if (id !== undefined && !hasStack(flags)) {
    throw inputError(
      `there is no plan "${id}" here`,
      "Go to the folder where it was made, or give --state-dir or --server.",
    );
  }
  // The GPUs are those of the nodes in the plan, which this machine need not have.
  const view = await withClient({ ...flags, gpus: undefined }, async (client) => {
    if (id === undefined) return makePlan(client, inputPath(file, undefined), flags);
    return storedPlan(client, id, file === undefined ? undefined : await read(client, file, flags));
  });
  if (flags.gantt) await writeOutput(drawGantt(view), flags.gantt);
  if (dot) {
    if (!view.graph) throw inputError("a plan is stored without its graph", "Name the workflow as well as --id.");
    await writeOutput(drawDot(view.graph, view.placement), dot === true ? "-" : dot);
  }
  if (dot === true || dot === "-" || flags.gantt === "-") return;
  const { graph, forecasts } = view;
  if (!graph || !forecasts) await (flags.json ? printJson(planJson(view)) : print(planText(view)));
  else if (flags.json) await printJson(withForecasts(planJson(view), graph, forecasts));
  else await print(planText(view) + forecastText(graph, forecasts));
}

async function read(client: FreshetClient, file: string, flags: PlanFlags): Promise<Translated> {
  const translated = await client.translate(file, await workflowOptions({ ...flags, preview: true }, file));
  printWarnings(translated.report.warnings);
  return translated;
}

export async function makePlan(client: FreshetClient, file: string, flags: PlanFlags): Promise<PlanView> {
  const { partitions, cores, memory, gpus, resource, islands } = flags;
  const numbered = (partitions ?? cores ?? memory ?? gpus ?? resource ?? islands) !== undefined;
  // Asked first: a long translation in this process holds up their heartbeats, and they would then seem dead.
  const hosts = numbered ? undefined : await availableAgents(client);
  const { chunks, report } = await read(client, file, flags);
  const graph = await settledGraph(chunks);
  const planned = await planLocally(graph, {
    ...(hosts ? { hosts } : onNumberedNodes(graph, flags)),
    options: planningOptions(flags),
    shrinkToFit: flags.simulate,
    analysis: { widths: graph.oids.length <= MOST_DROPS_FOR_WIDTHS },
  });
  const id = await storePlan(client.catalog, planned.placement);
  const reuses = (flags.reuse || flags.rerun) && !flags.simulate && !report.pegasus;
  const forecasts = reuses ? await forecastReuse(client, { chunks }, { rerun: flags.rerun }) : undefined;
  return { ...planned, id, graph, forecasts, pegasusJobs: report.pegasus?.jobs };
}

async function storedPlan(client: FreshetClient, id: string, workflow?: Translated): Promise<PlanView> {
  const placement = await readPlacement(client.catalog, id);
  const { session, hostOf } = placement;
  const chunks =
    workflow?.chunks ?? (session && fieldsOf(await collect(client.catalog.readGraph({ session })), "chunk"));
  const graph = chunks ? decodeGraph(chunks) : undefined;
  if (graph && graph.oids.length !== hostOf.length) {
    throw inputError(
      `plan ${id} places ${hostOf.length} drops, but this workflow has ${graph.oids.length}`,
      "Give the workflow and the flags that it was made with, or only --id.",
    );
  }
  return { id, placement, graph, pegasusJobs: workflow?.report.pegasus?.jobs };
}

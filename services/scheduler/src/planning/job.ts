import type { Analysis, AnalysisOptions } from "@freshet/api/planner";
import type { PlanningOptions } from "@freshet/api/planning";
import type { Placement } from "@freshet/graph/plan";
import type { Problem } from "@freshet/input/problems";
import { analyse } from "./analysis.ts";
import type { Progress } from "./budget.ts";
import { formIslands } from "./islands.ts";
import type { Outline } from "./outline.ts";
import { solve } from "./solve.ts";

/** All the computing for one request, in a form that can cross to a thread. */
export interface Job {
  outline: Outline;
  options: PlanningOptions;
  analysis?: AnalysisOptions;
  /** How many islands to form. */
  islands?: number;
}

export interface JobResult {
  placement: Placement;
  analysis?: Analysis;
  /** Per host. */
  islandOf?: number[];
}

/** What the thread sends back. */
export type JobMessage = { progress: Progress } | { result: JobResult } | { problems: readonly Problem[] };

export async function doJob(job: Job, report: (progress: Progress) => void): Promise<JobResult> {
  const { outline, options, analysis, islands } = job;
  const solved = await solve(outline, options, report);
  return {
    placement: solved.placement,
    analysis: analysis && analyse(outline, solved, analysis),
    islandOf: islands ? formIslands(outline, solved.placement.hostOf, islands, options.islandsByWorkload) : undefined,
  };
}

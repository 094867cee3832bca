import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { InputError } from "@freshet/input/problems";
import { workerPath } from "@freshet/installation/paths";
import { algorithmName, checkOptions } from "./algorithms/registry.ts";
import type { Progress } from "./budget.ts";
import { totalCores } from "./hosts.ts";
import { doJob, type Job, type JobMessage, type JobResult } from "./job.ts";
import { leavesChoice, outlineOf } from "./outline.ts";
import type { PlanningRequest } from "./planner.ts";

// Drops and links that take less time than a thread takes to start: when only simulated, and when placed too.
const QUICK_TO_SIMULATE = 500_000;
const QUICK_TO_PLACE = 2_000;
// `auto` searches for a small share of the run's length, which is about the work for each core.
const BRIEF_RUN_SECONDS = 10;

export type Extras = Pick<Job, "analysis" | "islands">;

/** Yields the progress of a search, and returns the result. Slow work is done in a thread, which ends with this. */
export async function* runJob(
  request: PlanningRequest,
  extras: Extras = {},
): AsyncGenerator<{ progress: Progress }, JobResult> {
  const { signal, fixed } = request;
  signal?.throwIfAborted();
  checkOptions(request.options);
  // A run that is being repaired goes on, however late it is.
  const options = fixed ? { ...request.options, deadline: undefined } : request.options;
  const job = { outline: outlineOf(request), options, ...extras };
  if (isQuick(job)) return await doJob(job, () => {});

  const worker = new Worker(workerPath("planning"), { workerData: job, execArgv: [] });
  try {
    for await (const event of on(worker, "message", { signal })) {
      const message: JobMessage = event[0];
      if ("result" in message) return message.result;
      if ("problems" in message) throw new InputError(message.problems);
      yield message;
    }
    throw new Error("The planning thread ended without an answer.");
  } finally {
    await worker.terminate();
  }
}

function isQuick({ outline, options, analysis }: Job): boolean {
  const size = outline.isApp.length + outline.links.source.length;
  if (!leavesChoice(outline)) return size <= (analysis?.widths ? QUICK_TO_PLACE : QUICK_TO_SIMULATE);
  if (size * Math.ceil(outline.hosts.length / 16) > QUICK_TO_PLACE) return false;
  const algorithm = algorithmName(options);
  if (algorithm !== "auto") return ["none", "heft", "dsc"].includes(algorithm);
  const work = outline.weights.reduce((sum, weight) => sum + weight, 0);
  return !options.timeBudget && work / totalCores(outline.hosts) <= BRIEF_RUN_SECONDS;
}

export async function resultOf(job: AsyncGenerator<{ progress: Progress }, JobResult>): Promise<JobResult> {
  for (;;) {
    const step = await job.next();
    if (step.done) return step.value;
  }
}

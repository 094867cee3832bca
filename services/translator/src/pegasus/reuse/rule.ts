import { booleanOf } from "@freshet/pegasus/syntax/reading";
import type { Dataflow } from "../dataflow.ts";
import type { Findings } from "../findings.ts";
import type { Scope } from "../scope.ts";
import type { Task } from "../tasks.ts";
import type { Version } from "../version.ts";

const SCOPE_PROPERTY = "pegasus.data.reuse.scope";

export type ReuseMode = "full" | "partial" | "none";

export function reuseMode(scope: Scope, findings: Findings): ReuseMode {
  const mode = scope.property(SCOPE_PROPERTY) ?? "full";
  if (mode === "full" || mode === "partial" || mode === "none") return scope.options.force ? "none" : mode;
  const remedy = "Use full, partial or none.";
  findings.problem({ file: "", place: SCOPE_PROPERTY, message: `it cannot be "${mode}"`, remedy });
  return "none";
}

/** The tasks that `--rerun` names, and all that come after them. */
export function findForced(
  { tasks, order, parents }: Dataflow,
  names: readonly string[],
  findings: Findings,
): Set<number> {
  const forced = new Set<number>();
  if (names.length === 0) return forced;
  const fits = (name: string, { id, job }: Task): boolean => name === id || name === job?.name;
  for (const name of names.filter((each) => !tasks.some((task) => fits(each, task)))) {
    const remedy = "Give a job's id, or the name of its transformation.";
    findings.problem({ file: "", place: "--rerun", message: `there is no job "${name}"`, remedy });
  }
  for (const task of order) {
    if (parents[task].some((parent) => forced.has(parent)) || names.some((name) => fits(name, tasks[task])))
      forced.add(task);
  }
  return forced;
}

/** A replica of a file that the workflow also takes in, or writes again, is some other version of it. */
export function hasOneMeaning({ sources, repeated }: Dataflow, { lfn, isFinal }: Version): boolean {
  return isFinal && !sources.has(lfn) && !repeated.has(lfn);
}

/**
 * Which tasks need not run. A job is left out when its outputs exist, apart from scratch files that nobody reads; or
 * when all its children are left out and whatever it would deliver exists. A job with no outputs always runs.
 */
export function findReused(
  flow: Dataflow,
  modeOf: (scope: Scope) => ReuseMode,
  exists: (version: Version) => boolean,
  mustRun?: ReadonlySet<number>,
): boolean[] {
  const reused = flow.tasks.map(() => false);
  const isDelivered = ({ use, isFinal }: Version): boolean => isFinal && use.transfer !== false;

  for (const task of flow.order.toReversed()) {
    const { job, scope } = flow.tasks[task];
    const mode = modeOf(scope);
    const outputs = flow.outputs[task].filter(({ use }) => use.link !== "checkpoint");
    if (mode === "none" || outputs.length === 0 || mustRun?.has(task)) continue;
    const isEligible = mode === "full" || booleanOf(job?.profiles.pegasus?.enable_for_data_reuse ?? "") === true;
    const missing = isEligible ? outputs.filter((version) => !exists(version)) : outputs;
    if (missing.some(isDelivered)) continue;
    const children = flow.children[task];
    reused[task] =
      (missing.length < outputs.length && missing.every(({ readers }) => readers.length === 0)) ||
      (children.length > 0 && children.every((child) => reused[child]));
  }
  return reused;
}

import { setImmediate as pause } from "node:timers/promises";
import type { PegasusJob, PegasusReport } from "@freshet/api/pegasus";
import type { Sums } from "@freshet/content/sums";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Job } from "@freshet/pegasus/workflow";
import { checkClusterStyles } from "./clusters.ts";
import { type Dataflow, traceDataflow } from "./dataflow.ts";
import type { Disk } from "./disk.ts";
import { Findings } from "./findings.ts";
import { flatten } from "./flatten.ts";
import { JobGraph } from "./job-graph.ts";
import { JobDescriber } from "./job-params.ts";
import { type JobSetup, setUpJobs } from "./job-setup.ts";
import { nestedRun } from "./nested-run.ts";
import { planHooks } from "./plan-hooks.ts";
import { checkNames, planPrograms, planReturns, planStageIn, planStageOut } from "./plan-staging.ts";
import type { ReplicaFinder } from "./replicas.ts";
import { decideReuse } from "./reuse/decide.ts";
import { perScope, type Scope } from "./scope.ts";
import type { StagedProgram } from "./site-selection.ts";
import { Staging } from "./staging.ts";
import { storagesOf } from "./storage.ts";
import { SubWorkflows } from "./sub-workflows.ts";
import { placeOf } from "./tasks.ts";

export interface Planned {
  graph: PhysicalGraph;
  report: PegasusReport;
}

/** One app for each job, and nothing else: what a workflow is before any catalog is asked. */
export async function unrollWorkflow(root: Scope, mostTasks: number, findings: Findings): Promise<Planned> {
  const flow = traceDataflow(await flatten(root, mostTasks));
  const describer = new JobDescriber(findings);
  const graph = new JobGraph(flow, [], (task, job) => describer.describe(flow.tasks[task], job));
  findings.warnOfIgnored(root.file);
  return {
    graph: graph.drops.builder.build(),
    report: { jobs: jobsOf(flow, [], []), outputs: [], label: root.workflow.name },
  };
}

/**
 * The passes, in order. Those after a problem still run, so that every problem is found.
 * The pauses let the heartbeats of a stack in the same process through.
 */
export async function planWorkflow(
  root: Scope,
  mostTasks: number,
  { replicas, disk, findings, sums }: { replicas: ReplicaFinder; disk: Disk; findings: Findings; sums?: Sums },
): Promise<Planned> {
  const hierarchy = await flatten(root, mostTasks, new SubWorkflows(replicas, disk, findings));
  const flow = traceDataflow(hierarchy, (scope, lfn) => replicas.isListedBy(scope, lfn));
  findings.checkReading();
  checkNames(flow, findings);
  for (const { scope } of flow.groups) checkClusterStyles(scope, findings);
  await pause();

  // Reuse depends on how each job would run, but a job that is left out needs no program.
  const trial = new Findings(false);
  const setups = setUpJobs(flow.tasks, disk, trial);
  const { reused, reasons, trace } = await decideReuse(flow, {
    options: root.options,
    setups,
    replicas,
    disk,
    findings,
    sums,
  });
  if (!findings.adopt(trial)) setUpJobs(flow.tasks, disk, findings, (task) => !reused[task]);
  await pause();

  const storages = perScope((scope) => storagesOf(scope, disk, findings));
  const programs = new Map<number, readonly StagedProgram[]>();
  const sites: string[] = [];
  const graph = new JobGraph(flow, reused, (index, job) => {
    const task = flow.tasks[index];
    const setup = setups.jobs[index] as JobSetup;
    const { params, placement, staged } = setup;
    if (staged.length > 0) programs.set(index, staged);
    if (trace?.stamps[index]) params.watched = trace.stamps[index];
    if (job.kind === "workflow") Object.assign(params, nestedRun(flow, index, job, replicas));
    if (job.kind === "dag") findings.obstacle({ ...placeOf(task), ...condorDag(job) });
    sites[index] = placement?.site ?? params.execution_site ?? "";
    return setup;
  });
  const running = flow.order.filter((task) => graph.runs(task));
  setups.clusters.chain(running, graph.drops, graph.apps);
  findings.warnOfIgnored(root.file);

  await pause();
  const staging = new Staging(graph.drops);
  const plan = { flow, graph, staging, replicas, findings, storages, works: trace?.works };
  const stageOuts = planStageOut(plan);
  planReturns(plan, root);
  planStageIn(plan);
  planPrograms(plan, programs);
  planHooks(flow, graph, stageOuts);
  // A session needs a drop, even when there is nothing to do.
  if (reused.every(Boolean)) graph.drops.addSignal("nothing-to-run");
  const report = { jobs: jobsOf(flow, reused, sites, reasons), outputs: staging.outputs, label: root.workflow.name };
  return { graph: graph.drops.builder.build(), report };
}

function condorDag({ name }: Job): { message: string; remedy: string } {
  return {
    message: `${name} is an HTCondor DAG, which cannot run here`,
    remedy: "Give the workflow that it was planned from.",
  };
}

/** A sub-workflow's own job is listed too, as reused if all its jobs are. */
function jobsOf(
  { tasks, groups }: Dataflow,
  reused: readonly boolean[],
  sites: readonly string[],
  reasons?: ReadonlyMap<number, string>,
): PegasusJob[] {
  const jobs = tasks.flatMap(({ id, job }, task) =>
    job ? { id, action: reused[task] ? "reuse" : "run", site: sites[task] ?? "", why: reasons?.get(task) ?? "" } : [],
  );
  for (const { id, start, end } of groups.filter((group) => group.id)) {
    const runs = tasks.slice(start, end).some(({ job }, index) => job && !reused[start + index]);
    jobs.push({ id, action: runs ? "run" : "reuse", site: "", why: "" });
  }
  return jobs;
}

import { setImmediate as pause } from "node:timers/promises";
import type { PegasusJob, PegasusReport } from "@freshet/api/pegasus";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Job } from "@freshet/pegasus/workflow";
import { Clusters, checkClusterStyles, clusterOf } from "./clusters.ts";
import { type Dataflow, scopeOf, traceDataflow } from "./dataflow.ts";
import type { Disk } from "./disk.ts";
import type { Findings } from "./findings.ts";
import { flatten } from "./flatten.ts";
import { JobGraph } from "./job-graph.ts";
import { JobDescriber, type JobParams } from "./job-params.ts";
import { nestedRun } from "./nested-run.ts";
import { planHooks } from "./plan-hooks.ts";
import { checkNames, planPrograms, planReturns, planStageIn, planStageOut } from "./plan-staging.ts";
import type { ReplicaFinder } from "./replicas.ts";
import { findReused, reuseMode } from "./reuse.ts";
import type { Scope } from "./scope.ts";
import { type Placement, SiteSelector, type StagedProgram } from "./site-selection.ts";
import { Staging } from "./staging.ts";
import { storagesOf } from "./storage.ts";
import { SubWorkflows } from "./sub-workflows.ts";
import { placeOf, type Task } from "./tasks.ts";

export interface Planned {
  graph: PhysicalGraph;
  report: PegasusReport;
}

function perScope<T>(make: (scope: Scope) => T): (scope: Scope) => T {
  const made = new Map<Scope, T>();
  return (scope) => made.get(scope) ?? (made.set(scope, make(scope)).get(scope) as T);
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
  { replicas, disk, findings }: { replicas: ReplicaFinder; disk: Disk; findings: Findings },
): Promise<Planned> {
  const hierarchy = await flatten(root, mostTasks, new SubWorkflows(replicas, disk, findings));
  const flow = traceDataflow(hierarchy, (scope, lfn) => replicas.isListedBy(scope, lfn));
  findings.checkReading();
  checkNames(flow, findings);
  for (const { scope } of flow.groups) checkClusterStyles(scope, findings);
  await pause();

  const modeOf = perScope((scope) => reuseMode(scope, findings));
  const reusable = flow.outputs.filter((_, task) => modeOf(flow.tasks[task].scope) !== "none").flat();
  await replicas.load([...flow.sources.keys(), ...reusable.map(({ lfn }) => lfn)]);
  const reused = findReused(flow, modeOf, (version) => replicas.hasResult(version.lfn, scopeOf(flow, version)));

  const selector = perScope((scope) => new SiteSelector(scope, disk, findings));
  const storages = perScope((scope) => storagesOf(scope, disk, findings));
  const describer = new JobDescriber(findings);
  const programs = new Map<number, StagedProgram[]>();
  const sites: string[] = [];
  const clusters = new Clusters();
  const graph = new JobGraph(flow, reused, (index, job) => {
    const task = flow.tasks[index];
    const preferredSite = clusters.siteOf(clusterOf(task, job));
    const placement = job.kind === "job" ? selector(task.scope).place(task, job, preferredSite) : undefined;
    const description = describer.describe(task, job, placement);
    const { params } = description;
    if (placement) addPrograms(params, placement, task, (staged) => programs.set(index, staged));
    const cluster = placement && clusterOf(task, job, placement.profiles);
    if (cluster) clusters.add(index, cluster, placement.site, params);
    if (job.kind === "workflow") Object.assign(params, nestedRun(flow, index, job, replicas));
    if (job.kind === "dag") findings.obstacle({ ...placeOf(task), ...condorDag(job) });
    sites[index] = placement?.site ?? params.execution_site ?? "";
    return description;
  });
  clusters.chain(flow.order, graph.drops, graph.apps);
  findings.warnOfIgnored(root.file);

  await pause();
  const staging = new Staging(graph.drops);
  const plan = { flow, graph, staging, replicas, findings, storages };
  const stageOuts = planStageOut(plan);
  planReturns(plan, root);
  planStageIn(plan);
  planPrograms(plan, programs);
  planHooks(flow, graph, stageOuts);
  // A session needs a drop, even when there is nothing to do.
  if (reused.every(Boolean)) graph.drops.addSignal("nothing-to-run");
  const report = { jobs: jobsOf(flow, reused, sites), outputs: staging.outputs, label: root.workflow.name };
  return { graph: graph.drops.builder.build(), report };
}

function condorDag({ name }: Job): { message: string; remedy: string } {
  return {
    message: `${name} is an HTCondor DAG, which cannot run here`,
    remedy: "Give the workflow that it was planned from.",
  };
}

/** Staged programs lie in the job's folder, under names that its files leave free. */
function addPrograms(
  params: JobParams,
  { program, helpers, setup, image }: Placement,
  { uses }: Task,
  stage: (programs: StagedProgram[]) => void,
): void {
  const isTaken = (name: string): boolean =>
    uses.some(({ lfn, executable }) => !executable && (lfn === name || lfn.startsWith(`${name}/`)));
  const staged = helpers.filter(({ name }) => !isTaken(name));
  if (typeof program === "string") params.executable = program;
  else {
    let { name } = program;
    while (isTaken(name) || staged.some((helper) => helper.name === name)) name += "_";
    staged.push({ ...program, name });
    params.executable = `./${name}`;
  }
  if (typeof setup === "object") staged.push(setup);
  if (setup) params.setup_script = typeof setup === "string" ? setup : `./${setup.name}`;
  if (staged.length > 0) params.programs = staged.map(({ name }) => name);
  if (image) staged.push(image);
  if (staged.length > 0) stage(staged);
}

/** A sub-workflow's own job is listed too, as reused if all its jobs are. */
function jobsOf({ tasks, groups }: Dataflow, reused: readonly boolean[], sites: readonly string[]): PegasusJob[] {
  const jobs = tasks.flatMap(({ id, job }, task) =>
    job ? { id, action: reused[task] ? "reuse" : "run", site: sites[task] ?? "" } : [],
  );
  for (const { id, start, end } of groups.filter((group) => group.id)) {
    const runs = tasks.slice(start, end).some(({ job }, index) => job && !reused[start + index]);
    jobs.push({ id, action: runs ? "run" : "reuse", site: "" });
  }
  return jobs;
}

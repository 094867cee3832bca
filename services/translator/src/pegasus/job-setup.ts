import { Clusters, clusterOf } from "./clusters.ts";
import type { Disk } from "./disk.ts";
import type { Findings } from "./findings.ts";
import { JobDescriber, type JobParams } from "./job-params.ts";
import { perScope } from "./scope.ts";
import { type Placement, SiteSelector, type StagedProgram } from "./site-selection.ts";
import type { Task } from "./tasks.ts";

/** How one job runs. */
export interface JobSetup {
  readonly params: JobParams;
  readonly seconds: number;
  /** Absent for a sub-workflow, and for a job that can run nowhere. */
  readonly placement?: Placement;
  /** What is put in its folder besides its inputs. */
  readonly staged: readonly StagedProgram[];
}

const NOTHING: readonly StagedProgram[] = [];

export interface JobSetups {
  /** By task. */
  readonly jobs: readonly (JobSetup | undefined)[];
  readonly clusters: Clusters;
}

/** Gives the chosen jobs their sites, programs and parameters, and gathers them into clusters. */
export function setUpJobs(
  tasks: readonly Task[],
  disk: Disk,
  findings: Findings,
  isChosen: (task: number) => boolean = () => true,
): JobSetups {
  const clusters = new Clusters();
  const selectorOf = perScope((scope) => new SiteSelector(scope, disk, findings));
  const describer = new JobDescriber(findings);
  const jobs = tasks.map((task, index) => {
    const { job, scope } = task;
    if (!job || !isChosen(index)) return undefined;
    const site = clusters.siteOf(clusterOf(task, job));
    const placement = job.kind === "job" ? selectorOf(scope).place(task, job, site) : undefined;
    const { params, seconds } = describer.describe(task, job, placement);
    if (!placement) return { params, seconds, staged: NOTHING };
    const cluster = clusterOf(task, job, placement.profiles);
    if (cluster) clusters.add(index, cluster, placement.site, params);
    return { params, seconds, placement, staged: addPrograms(params, placement, task) };
  });
  return { jobs, clusters };
}

/** Staged programs lie in the job's folder, under names that its files leave free. */
function addPrograms(
  params: JobParams,
  { program, helpers, setup, image }: Placement,
  { uses }: Task,
): readonly StagedProgram[] {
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
  return staged.length > 0 ? staged : NOTHING;
}

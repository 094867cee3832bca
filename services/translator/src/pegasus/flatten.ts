import { appended, distinct } from "@freshet/input/lists";
import { inputError } from "@freshet/input/problems";
import { CATALOG_FILES } from "@freshet/pegasus/catalogs/properties";
import { type Job, type Use, use, writes } from "@freshet/pegasus/workflow";
import type { Scope } from "./scope.ts";
import type { SubWorkflows } from "./sub-workflows.ts";
import { type Group, type Hierarchy, isOptional, type Task, usesOf } from "./tasks.ts";

const DEEPEST = 32;
/** Beyond this many links between two sets of tasks, they meet in one joining task instead. */
const MOST_DIRECT_LINKS = 1000;

/** The tasks at which a job starts and ends: itself, or the roots and leaves of its sub-workflow. */
interface Ends {
  first: number[];
  last: number[];
}

/** One list of tasks for a workflow and, given `subWorkflows`, for those inside it. */
export async function flatten(root: Scope, mostTasks: number, subWorkflows?: SubWorkflows): Promise<Hierarchy> {
  const tasks: Task[] = [];
  const groups: Group[] = [];
  const generated = new Set<string>();

  function add(task: Task): number {
    if (tasks.length >= mostTasks) {
      throw inputError(`it has more than ${mostTasks} jobs`, "Raise the limit with --max-drops.", { file: root.file });
    }
    return tasks.push(task) - 1;
  }

  function link(parents: number[], children: number[], id: string, scope: Scope): void {
    const isWide =
      Math.min(parents.length, children.length) > 1 && parents.length * children.length > MOST_DIRECT_LINKS;
    const before = isWide ? [add({ id: `join:${id}`, scope, uses: [], parents: [...parents] })] : parents;
    for (const child of children) {
      for (const parent of before) tasks[child].parents = appended(tasks[child].parents, parent);
    }
  }

  async function expand(scope: Scope, id: string, outer: Job | undefined, depth: number): Promise<Ends> {
    if (depth > DEEPEST) {
      const where = { file: scope.file };
      throw inputError(`sub-workflows are nested more than ${DEEPEST} deep`, "See that none includes itself.", where);
    }
    const { jobs, dependencies, hooks } = scope.workflow;
    const opener = jobs.some(({ kind }) => kind === "workflow") ? subWorkflows : undefined;
    for (const job of opener ? jobs : []) {
      for (const use of usesOf(job, scope)) if (writes(use)) generated.add(use.lfn);
    }
    const start = tasks.length;
    const prefix = id && `${id}/`;
    const ends = new Map<string, Ends>();
    for (const job of jobs) {
      const inner = job.kind === "workflow" && opener ? await opener.open(job, scope, generated) : undefined;
      if (inner) ends.set(job.id, await expand(inner, prefix + job.id, job, depth + 1));
      else {
        const uses = job.kind === "workflow" && opener ? withParentsOutputs(job, scope) : usesOf(job, scope);
        const only = [add({ id: prefix + job.id, job, scope, uses, parents: [] })];
        ends.set(job.id, { first: only, last: only });
      }
    }
    const at = (job: string): Ends => ends.get(job) as Ends;
    for (const { parent, child } of dependencies) link(at(parent).last, at(child).first, prefix + child, scope);
    const shared = new Set(outer?.uses.map(({ lfn }) => lfn));
    groups.push({ id, scope, hooks: [...(outer?.hooks ?? []), ...hooks], start, end: tasks.length, shared });
    if (!outer) return { first: [], last: [] };

    adoptFlags(tasks.slice(start), outer);
    const parents = new Set(dependencies.map(({ parent }) => parent));
    const children = new Set(dependencies.map(({ child }) => child));
    return {
      first: jobs.flatMap((job) => (children.has(job.id) ? [] : at(job.id).first)),
      last: jobs.flatMap((job) => (parents.has(job.id) ? [] : at(job.id).last)),
    };
  }

  await expand(root, "", undefined, 0);
  for (const task of tasks) task.parents = distinct(task.parents);
  return { tasks, groups };
}

/** A sub-workflow may read what its job's parents made without declaring it. One that is planned later cannot be asked. */
function withParentsOutputs(job: Job, scope: Scope): Use[] {
  const { jobs, dependencies } = scope.workflow;
  const parents = new Set(dependencies.filter(({ child }) => child === job.id).map(({ parent }) => parent));
  const uses = [...usesOf(job, scope)];
  // Files of these names would be taken for the sub-workflow's own catalogs.
  const taken = new Set([...Object.values(CATALOG_FILES).flatMap(({ names }) => names), "pegasus.properties"]);
  for (const { lfn } of uses) taken.add(lfn);
  for (const made of jobs.filter(({ id }) => parents.has(id)).flatMap((parent) => usesOf(parent, scope))) {
    if (!writes(made) || taken.has(made.lfn)) continue;
    taken.add(made.lfn);
    uses.push(use(made.lfn, "input", { optional: isOptional(made) }));
  }
  return uses;
}

/** An output that the outer job stages out is staged out, whatever the inner job says. */
function adoptFlags(inner: Task[], outer: Job): void {
  const staged = new Map(outer.uses.filter((use) => writes(use) && use.transfer).map((use) => [use.lfn, use]));
  for (const task of staged.size > 0 ? inner : []) {
    task.uses = task.uses.map((use) => {
      const wanted = writes(use) && staged.get(use.lfn);
      return wanted ? { ...use, transfer: wanted.transfer, register: use.register || wanted.register } : use;
    });
  }
}

import { forEachLimited } from "@freshet/rpc/streams";
import { type Dataflow, scopeOf } from "../dataflow.ts";
import type { JobSetups } from "../job-setup.ts";
import type { ReplicaFinder } from "../replicas.ts";
import { NO_WRITER, type Version } from "../version.ts";
import type { Found, Parts } from "./parts.ts";
import { type Link, type Part, partOf, type Work, workOf } from "./work.ts";

const JOBS_AT_ONCE = 16;

/** What a workflow's jobs would do. Each list has an item for the tasks that lead to a registered output. */
export interface Trace {
  readonly works: readonly (Work | undefined)[];
  /** The files that a job reads from this host, each with its stamp when it was hashed. */
  readonly stamps: readonly Found["stamps"][];
  /** The tasks of each cluster, in order. */
  readonly clusters: readonly (readonly number[])[];
}

export interface Tracing {
  readonly flow: Dataflow;
  readonly replicas: ReplicaFinder;
  readonly setups: JobSetups;
  readonly parts: Parts;
  /** By path: when a job last found that a file had changed since its workflow was planned. */
  readonly changes: ReadonlyMap<string, string>;
}

/**
 * `isListed` says which outputs are taken from a replica of the user's, and so count by their content as inputs do.
 * `settled` has the work of the tasks whose outputs are there already.
 */
export async function traceWork(
  tracing: Tracing,
  isListed: (version: Version) => boolean,
  settled: Trace["works"] = [],
): Promise<Trace> {
  const { flow, replicas, setups, parts, changes } = tracing;
  const { tasks, inputs, order } = flow;
  const clusters = setups.clusters.inOrder(order);
  const previous = new Map(clusters.flatMap((members) => members.slice(1).map((task, at) => [task, members[at]])));
  const isStagedIn = (version: Version): boolean => version.writer === NO_WRITER || isListed(version);

  /** A job that passes no declared file may pass one that is not declared, so its work counts too. */
  function linksOf(task: number): [lfn: string, task: number][] {
    const writers = new Set(inputs[task].map(({ version }) => version.writer));
    const made = inputs[task].filter(({ version }) => !isStagedIn(version));
    const others = [...flow.parents[task].filter((parent) => !writers.has(parent)), previous.get(task) ?? []].flat();
    return [
      ...made.map(({ version }): [string, number] => [version.lfn, version.writer]),
      ...others.map((other): [string, number] => ["", other]),
    ];
  }

  const isWanted = flow.outputs.map((versions) => versions.some((each) => isRegistered(flow, each) && !isListed(each)));
  for (const task of order.toReversed())
    if (isWanted[task]) for (const [, other] of linksOf(task)) isWanted[other] = true;
  const wanted = order.filter((task) => isWanted[task]);

  async function look(task: number): Promise<Found[]> {
    const { scope } = tasks[task];
    const staged = inputs[task].map(({ version }) => version).filter(isStagedIn);
    const copies = staged.map((version) => replicas.stagedCopiesOf(version, scopeOf(flow, version)).usable);
    const setup = setups.jobs[task];
    const found = setup
      ? await parts.ofJob(
          tasks[task],
          setup,
          copies.flatMap((each) => each.slice(0, 1)),
        )
      : [];
    for (const [at, { lfn }] of staged.entries()) {
      found.push(await parts.ofFile(`input "${lfn}"`, copies[at], scope.verifiesChecksums));
    }
    return found;
  }

  const own: (readonly Part[])[] = tasks.map(() => []);
  const stamps: Found["stamps"][] = tasks.map(() => undefined);
  await forEachLimited(wanted, JOBS_AT_ONCE, async (task) => {
    const found = await look(task);
    const read = found.map((each) => each.stamps).filter((each) => each !== undefined);
    stamps[task] = read.length === 1 ? read[0] : Object.fromEntries(read.flatMap((each) => Object.entries(each)));
    own[task] = [...found.flatMap((each) => each.parts), ...disturbance(stamps[task], changes)];
  });

  const works: (Work | undefined)[] = tasks.map(() => undefined);
  for (const task of wanted) {
    const before = linksOf(task).map(([lfn, other]): Link => [lfn, works[other] as Work]);
    const work = settled[task] ?? workOf(tasks[task].id, own[task], before);
    works[task] = work;
    if (!work.hash) stamps[task] = undefined;
  }
  return { works, stamps, clusters };
}

export function isRegistered({ tasks }: Dataflow, { use, isFinal, writer }: Version): boolean {
  return isFinal && use.register && use.transfer !== false && tasks[writer].scope.isOn("pegasus.register", true);
}

/** Sets a job's work apart from all that was planned before one of its files was found changed during a run. */
function disturbance(stamps: Found["stamps"], changes: Tracing["changes"]): Part[] {
  const times = changes.size === 0 ? [] : Object.keys(stamps ?? {}).flatMap((path) => changes.get(path) ?? []);
  const verb = "changed during an earlier run, or are not the same on its agent";
  return times.length > 0 ? [{ ...partOf("files", times.sort()), verb }] : [];
}

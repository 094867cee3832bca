import type { PegasusOptions } from "@freshet/api/pegasus";
import type { Sums } from "@freshet/content/sums";
import { forEachLimited } from "@freshet/rpc/streams";
import { type Dataflow, scopeOf } from "../dataflow.ts";
import type { Disk } from "../disk.ts";
import type { Findings } from "../findings.ts";
import type { JobSetups } from "../job-setup.ts";
import type { ReplicaFinder } from "../replicas.ts";
import { perScope } from "../scope.ts";
import type { Version } from "../version.ts";
import { Parts } from "./parts.ts";
import { findForced, findReused, hasOneMeaning, reuseMode } from "./rule.ts";
import { isRegistered, type Trace, type Tracing, traceWork } from "./trace.ts";
import { differenceOf, provenanceOf, type Work } from "./work.ts";

const OUTPUTS_AT_ONCE = 16;

export interface Reuse {
  /** By task: whether it is left out. */
  readonly reused: readonly boolean[];
  /** By task: why it runs, though an earlier run has registered its output or one made from that. */
  readonly reasons: ReadonlyMap<number, string>;
  /** What the jobs that run will have done. Absent where no later run could check it. */
  readonly trace?: Trace;
}

interface Means {
  readonly options: PegasusOptions;
  readonly setups: JobSetups;
  readonly replicas: ReplicaFinder;
  readonly disk: Disk;
  readonly findings: Findings;
  readonly sums?: Sums;
}

/**
 * Decides which jobs are left out. A replica that the user lists stands for an output by its name alone. One that
 * Freshet registered does so only if it is unchanged, and the job would do the same work on the same inputs.
 */
export async function decideReuse(
  flow: Dataflow,
  { options, setups, replicas, disk, findings, sums }: Means,
): Promise<Reuse> {
  const modeOf = perScope((scope) => reuseMode(scope, findings));
  const reusable = flow.outputs.filter((_, task) => modeOf(flow.tasks[task].scope) !== "none").flat();
  await replicas.load([...flow.sources.keys(), ...reusable.map(({ lfn }) => lfn)]);
  const candidates = reusable.filter((version) => hasOneMeaning(flow, version));
  const listed = new Set(candidates.filter((version) => replicas.isListedResult(version.lfn, scopeOf(flow, version))));
  const isListed = (version: Version): boolean => listed.has(version);
  const earlier = candidates.filter((each) => !listed.has(each) && replicas.ownEntriesOf(each.lfn).length > 0);
  const forced = findForced(flow, options.rerun, findings);
  const willRegister =
    !options.preview && !options.simulate && flow.outputs.flat().some((version) => isRegistered(flow, version));
  if (!sums || (earlier.length === 0 && !willRegister)) {
    return { reused: findReused(flow, modeOf, isListed, forced), reasons: new Map() };
  }

  const tracing = { flow, replicas, setups, parts: new Parts(sums, disk), changes: await replicas.changesDuringRuns() };
  const trace = await traceWork(tracing, isListed);
  const kept = new Set<Version>();
  const reasons = new Map<number, string>();
  await forEachLimited(earlier, OUTPUTS_AT_ONCE, async (version) => {
    const work = trace.works[version.writer];
    const objection = work && (await confirm(tracing, version, work));
    if (objection) reasons.set(version.writer, objection);
    else if (work) kept.add(version);
  });

  // The jobs of a cluster may pass files that they do not declare, so they run again together.
  const mustRun = new Set(forced);
  function settle(): boolean[] {
    for (;;) {
      const left = findReused(flow, modeOf, (version) => listed.has(version) || kept.has(version), mustRun);
      const running = trace.clusters.filter((members) => kept.size > 0 && members.some((task) => !left[task]));
      const drawnIn = running.flat().filter((task) => left[task] && !flow.outputs[task].some(isListed));
      if (drawnIn.length === 0) return left;
      for (const task of drawnIn) mustRun.add(task);
    }
  }
  const reused = settle();
  for (const task of mustRun) {
    reasons.set(task, forced.has(task) ? "--rerun names it or a job before it" : "another job of its cluster runs");
  }
  explainTheRest(flow, reused, kept, reasons);

  // A job that runs in spite of a listed output hands on its own file, and not that replica.
  const isTaken = (version: Version): boolean => listed.has(version) && reused[version.writer];
  if ([...listed].every(isTaken)) return { reused, reasons, trace };
  const settled = trace.works.map((work, task) => (reused[task] ? work : undefined));
  return { reused, reasons, trace: await traceWork(tracing, isTaken, settled) };
}

/** Lets the registered copies that are right stand for an output. If there is none, it says why. */
async function confirm({ replicas, parts }: Tracing, { lfn }: Version, work: Work): Promise<string | undefined> {
  const entries = replicas.ownEntriesOf(lfn);
  const wanted = provenanceOf(work, lfn)?.work;
  const same = entries.filter((entry) => wanted && entry.work === wanted);
  if (same.length === 0) {
    const [{ marks }] = entries;
    if (work.hash && marks === undefined) return `its output "${lfn}" was registered without a note of how it was made`;
    return differenceOf(work, marks ?? "");
  }
  const faults: string[] = [];
  for (const { replica, content } of same) {
    const [copy] = replicas.select([replica]).usable;
    const hash = copy && (await parts.hashOf(copy));
    if (hash !== undefined && hash === content) replicas.confirm(replica);
    else faults.push(copy ? (hash ? "has been changed" : "cannot be checked from here") : "is gone");
  }
  return faults.length < same.length ? undefined : `its output "${lfn}" ${faults[0]}`;
}

/** Gives reasons to the jobs that run again though nothing speaks against their own outputs. */
function explainTheRest(
  flow: Dataflow,
  reused: readonly boolean[],
  kept: ReadonlySet<Version>,
  reasons: Map<number, string>,
): void {
  for (const task of flow.order.toReversed()) {
    if (reused[task]) reasons.delete(task);
    if (reused[task] || reasons.has(task)) continue;
    const missing = flow.outputs[task].filter((version) => !kept.has(version));
    const needed = missing.find(({ readers }) => readers.some((reader) => reasons.has(reader)));
    if (needed) {
      const reader = needed.readers.find((each) => reasons.has(each)) as number;
      reasons.set(task, `job "${flow.tasks[reader].id}" needs its output "${needed.lfn}", which is not registered`);
    } else if (missing.length > 0 && missing.length < flow.outputs[task].length) {
      reasons.set(task, `its output "${missing[0].lfn}" is not registered`);
    }
  }
}

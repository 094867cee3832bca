import { type Dataflow, scopeOf } from "./dataflow.ts";
import { LOCAL_SITE } from "./disk.ts";
import type { Findings } from "./findings.ts";
import type { JobGraph } from "./job-graph.ts";
import type { ReplicaFinder } from "./replicas.ts";
import { provenanceOf, type Work } from "./reuse/work.ts";
import type { Scope } from "./scope.ts";
import type { StagedProgram } from "./site-selection.ts";
import { isSafeName, missingInput, type Staging, unsafeName } from "./staging.ts";
import { destinationOf, type Storage } from "./storage.ts";
import { isOptional, placeOf } from "./tasks.ts";
import { NO_WRITER, type Version } from "./version.ts";

/** What the staging passes work on. */
export interface StagingPlan {
  readonly flow: Dataflow;
  readonly graph: JobGraph;
  readonly staging: Staging;
  readonly replicas: ReplicaFinder;
  readonly findings: Findings;
  /** By task, for the outputs that are registered. */
  readonly works?: readonly (Work | undefined)[];
  storages(scope: Scope): readonly Storage[];
}

/** A stage-out app. That of an optional output is skipped if the output is not made. */
export interface Delivery {
  readonly task: number;
  readonly app: number;
  readonly isOptional: boolean;
}

export function checkNames({ tasks }: Dataflow, findings: Findings): void {
  const reported = new Set<string>();
  for (const task of tasks) {
    for (const { lfn, executable } of task.uses) {
      if (executable || isSafeName(lfn) || reported.has(lfn)) continue;
      reported.add(lfn);
      findings.obstacle(unsafeName(lfn, placeOf(task)));
    }
  }
}

/** Delivers the outputs that are to be transferred, also those of reused jobs. */
export function planStageOut({ flow, graph, staging, replicas, findings, storages, works }: StagingPlan): Delivery[] {
  const deliveries: Delivery[] = [];
  const delivered = new Set<string>();
  const inputs = new Set<string>();
  for (const version of [...flow.sources.values()].flat()) {
    const { lfn, use } = version;
    const [best] = use.link === "checkpoint" ? [] : replicas.inputCopiesOf(lfn, scopeOf(flow, version)).usable;
    if (best) inputs.add(best.location);
  }
  // Sparing most destinations the look-up spares building them as flat strings.
  const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  const inputNames = new Set([...inputs].map(baseOf));
  for (const task of flow.order.toReversed()) {
    for (const version of flow.outputs[task].filter(({ isFinal, use }) => isFinal && use.transfer !== false)) {
      const { lfn, use } = version;
      const { scope } = flow.tasks[task];
      const existing = graph.runs(task) ? undefined : replicas.resultCopiesOf(lfn, scope).usable;
      if (existing?.length === 0) continue;
      for (const place of storages(scope).flatMap((storage) => storage.placeFor(lfn) ?? [])) {
        const destination = destinationOf(place);
        if (delivered.size > 0 && delivered.has(destination)) {
          const message = `another job also delivers ${destination}, so this job's is not staged out`;
          const remedy = "Give each sub-workflow its own --output-dir, and each mapped output its own place.";
          findings.warn({ ...placeOf(flow.tasks[task]), message, remedy });
        } else if (existing?.some(({ location }) => location === destination)) {
          staging.outputs.push({ lfn, destination, oid: "" });
        } else if (inputNames.has(baseOf(place.name)) && inputs.has(destination)) {
          const message = `the output "${lfn}" would overwrite the input at ${destination}`;
          findings.obstacle({
            ...placeOf(flow.tasks[task]),
            message,
            remedy: "Choose another folder with --output-dir.",
          });
        } else {
          // A copy of the user's replica was not made by the job's work.
          const isMade = graph.runs(task) || !replicas.isListedResult(lfn, scope);
          const provenance = isMade && use.register ? provenanceOf(works?.[task], lfn) : undefined;
          const app = staging.stageOut(graph.fileOf(version), lfn, place, use.register, scope, provenance);
          deliveries.push({ task, app, isOptional: isOptional(use) });
        }
        if (flow.groups.length > 1 || scope.options.outputMap.length > 0) delivered.add(destination);
      }
    }
  }
  staging.outputs.reverse();
  return deliveries;
}

/** A sub-workflow that is planned during the run hands its job the outputs that this declares, transferred or not. */
export function planReturns({ flow, graph, staging }: StagingPlan, root: Scope): void {
  const { returnedOutputs, returnDir: folder } = root.options;
  const wanted = new Set(returnedOutputs);
  for (const task of wanted.size > 0 ? flow.order.toReversed() : []) {
    for (const version of flow.outputs[task].filter(({ lfn, isFinal }) => isFinal && wanted.delete(lfn))) {
      const place = { site: LOCAL_SITE, folder, name: version.lfn };
      staging.stageOut(graph.fileOf(version), version.lfn, place, false, root);
    }
  }
}

/** Brings in every file of the graph that no running job writes. */
export function planStageIn({ flow, graph, staging, replicas, findings }: StagingPlan): void {
  const rewritten = staging.outputs.filter(({ lfn, oid }) => oid && flow.sources.has(lfn));
  const overwritten = new Set(rewritten.map(({ destination }) => destination));
  for (const [version, file] of graph.files) {
    const { lfn, writer, readers } = version;
    if (graph.runs(writer)) continue;
    const scope = scopeOf(flow, version);
    const copies = replicas.stagedCopiesOf(version, scope);
    const needy = readers.find((task) => graph.runs(task) && !isOptionalFor(flow, task, version));
    if (copies.usable.length === 0 && needy !== undefined && isSafeName(lfn)) {
      findings.obstacle(missingInput(lfn, copies, placeOf(flow.tasks[needy])));
    }
    // To fall back on what an earlier run delivered would be to apply this run's changes twice.
    const usable = copies.usable.filter(({ location }, index) => index === 0 || !overwritten.has(location));
    const isOptionalInput = needy === undefined && writer === NO_WRITER;
    staging.stageIn(file, lfn, usable, scope, isOptionalInput);
    if (isOptionalInput) keepFromSkipping(graph, version);
  }
}

function isOptionalFor({ inputs }: Dataflow, task: number, version: Version): boolean {
  return inputs[task].some((input) => input.version === version && isOptional(input.use));
}

/** An app whose inputs were all skipped is skipped too, so a reader of an optional input gets one that never is. */
function keepFromSkipping(graph: JobGraph, { lfn, readers }: Version): void {
  const signal = graph.drops.addSignal(`optional:${lfn}`);
  for (const task of readers) if (graph.runs(task)) graph.drops.builder.addLink(signal, graph.apps[task] as number);
}

/** Stages each stageable program once, and hands it to the jobs that use it. */
export function planPrograms(
  { flow, graph, staging }: StagingPlan,
  programs: ReadonlyMap<number, readonly StagedProgram[]>,
): void {
  const files = new Map<string, number>();
  for (const [task, all] of programs) {
    for (const { name, copies } of all) {
      const key = `${copies[0].site}\0${copies[0].location}\0${copies[0].sha256}\0${name}`;
      let file = files.get(key);
      if (file === undefined) {
        file = graph.drops.addFile(name, copies[0].size, false);
        files.set(key, file);
        staging.stageIn(file, name, copies, flow.tasks[task].scope);
      }
      graph.drops.read(file, graph.apps[task] as number, name);
    }
  }
}

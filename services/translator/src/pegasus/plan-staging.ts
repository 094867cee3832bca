import type { Dataflow } from "./dataflow.ts";
import type { Findings } from "./findings.ts";
import type { JobGraph } from "./job-graph.ts";
import { isOptional } from "./job-params.ts";
import type { Copy, ReplicaFinder } from "./replicas.ts";
import type { Scope } from "./scope.ts";
import type { StagedProgram } from "./site-selection.ts";
import { destinationOf, isSafeName, missingInput, type Staging, type Storage, unsafeName } from "./staging.ts";
import { placeOf } from "./tasks.ts";
import { NO_WRITER, type Version } from "./version.ts";

/** What the staging passes work on. */
export interface StagingPlan {
  readonly flow: Dataflow;
  readonly graph: JobGraph;
  readonly staging: Staging;
  readonly replicas: ReplicaFinder;
  readonly findings: Findings;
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
export function planStageOut({ flow, graph, staging, replicas, findings, storages }: StagingPlan): Delivery[] {
  const deliveries: Delivery[] = [];
  const delivered = new Set<string>();
  const inputs = new Set<string>();
  for (const { lfn, use } of flow.sources.values()) {
    const [best] = use.link === "checkpoint" ? [] : replicas.inputCopiesOf(lfn).usable;
    if (best) inputs.add(best.location);
  }
  // Sparing most destinations the look-up spares building them as flat strings.
  const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  const inputNames = new Set([...inputs].map(baseOf));
  for (const task of flow.order.toReversed()) {
    for (const version of flow.outputs[task].filter(({ isFinal, use }) => isFinal && use.transfer !== false)) {
      const { lfn, use } = version;
      const existing = graph.runs(task) ? undefined : replicas.copiesOf(lfn).usable;
      if (existing?.length === 0) continue;
      for (const storage of storages(flow.tasks[task].scope)) {
        const destination = destinationOf(storage, lfn);
        if (delivered.size > 0 && delivered.has(destination)) {
          const message = `another sub-workflow also delivers ${destination}, so this job's is not staged out`;
          findings.warn({
            ...placeOf(flow.tasks[task]),
            message,
            remedy: "Give each sub-workflow its own --output-dir.",
          });
        } else if (existing?.some(({ location }) => location === destination)) {
          staging.outputs.push({ lfn, destination, oid: "" });
        } else if (inputNames.has(baseOf(lfn)) && inputs.has(destination)) {
          const message = `the output "${lfn}" would overwrite the input at ${destination}`;
          findings.obstacle({
            ...placeOf(flow.tasks[task]),
            message,
            remedy: "Choose another folder with --output-dir.",
          });
        } else {
          const app = staging.stageOut(graph.fileOf(version), lfn, storage, use.register);
          deliveries.push({ task, app, isOptional: isOptional(use) });
        }
        if (flow.groups.length > 1) delivered.add(destination);
      }
    }
  }
  staging.outputs.reverse();
  return deliveries;
}

/** Brings in every file of the graph that no running job writes. */
export function planStageIn({ flow, graph, staging, replicas, findings }: StagingPlan): void {
  const rewritten = staging.outputs.filter(({ lfn, oid }) => oid && flow.sources.has(lfn));
  const overwritten = new Set(rewritten.map(({ destination }) => destination));
  for (const [version, file] of graph.files) {
    const { lfn, writer, readers } = version;
    if (graph.runs(writer)) continue;
    const copies = writer === NO_WRITER ? replicas.inputCopiesOf(lfn) : replicas.copiesOf(lfn);
    const needy = readers.find((task) => graph.runs(task) && !isOptionalFor(flow, task, version));
    if (copies.usable.length === 0 && needy !== undefined && isSafeName(lfn)) {
      findings.obstacle(missingInput(lfn, copies, placeOf(flow.tasks[needy])));
    }
    // To fall back on what an earlier run delivered would be to apply this run's changes twice.
    const usable = copies.usable.filter(({ location }, index) => index === 0 || !overwritten.has(location));
    const isOptionalInput = needy === undefined && writer === NO_WRITER;
    staging.stageIn(file, lfn, usable, isOptionalInput);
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
export function planPrograms({ graph, staging }: StagingPlan, programs: ReadonlyMap<number, StagedProgram[]>): void {
  const files = new Map<readonly Copy[], number>();
  for (const [task, all] of programs) {
    for (const { name, copies } of all) {
      let file = files.get(copies);
      if (file === undefined) {
        file = graph.drops.addFile(name, copies[0].size, false);
        files.set(copies, file);
        staging.stageIn(file, name, copies);
      }
      graph.drops.read(file, graph.apps[task] as number, name);
    }
  }
}

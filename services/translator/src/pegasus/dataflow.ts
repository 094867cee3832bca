import { listed } from "@freshet/input/listing";
import { appended } from "@freshet/input/lists";
import { inputError } from "@freshet/input/problems";
import { reads, type Use, writes } from "@freshet/pegasus/workflow";
import { Lineage } from "./lineage.ts";
import { childrenOf, cycleOf, ordered, type Parents } from "./ordering.ts";
import type { Scope } from "./scope.ts";
import { type Hierarchy, placeOf, type Task } from "./tasks.ts";
import { NO_WRITER, type Version } from "./version.ts";

/** Which job reads whose files, and the order that follows. Each list has one item per task. */
export interface Dataflow extends Hierarchy {
  readonly inputs: readonly (readonly { version: Version; use: Use }[])[];
  readonly outputs: readonly (readonly Version[])[];
  /** Declared, or implied by a file. */
  readonly parents: Parents;
  readonly children: Parents;
  readonly order: readonly number[];
  /** The files that come from outside the workflow, by name. */
  readonly sources: ReadonlyMap<string, Version>;
}

export function traceDataflow(hierarchy: Hierarchy): Dataflow {
  const { tasks } = hierarchy;
  const keyOf = fileKeys(hierarchy);
  const versions = new Map<string, Version[]>();
  const outputs = tasks.map((task, writer) =>
    task.uses.filter(writes).map((use) => {
      const version: Version = { lfn: use.lfn, writer, use, readers: [], isFinal: false };
      const key = keyOf(task, use.lfn);
      if (!versions.get(key)?.push(version)) versions.set(key, [version]);
      return version;
    }),
  );
  const declared = tasks.map(({ parents }) => parents);
  const asDeclared = sort(tasks, declared, "Remove one of these dependencies.");
  const lineage = new Lineage(declared, asDeclared.rank);
  const sources = new Map<string, Version>();
  const parents = [...declared];

  const inputs = tasks.map((task, reader) => {
    const given = new Set(declared[reader]);
    const implied: number[] = [];
    const bound = task.uses.filter(reads).map((use) => {
      const candidates = use.link === "checkpoint" ? [] : (versions.get(keyOf(task, use.lfn)) ?? []);
      const earlier = lineage.versionsBefore(reader, use, candidates, given);
      for (const { writer } of earlier) if (!given.has(writer)) implied.push(writer);
      let version = earlier.at(-1) ?? sources.get(use.lfn);
      if (!version) {
        version = { lfn: use.lfn, writer: NO_WRITER, use, readers: [], isFinal: false };
        sources.set(use.lfn, version);
      }
      version.readers = appended(version.readers, reader);
      return { version, use };
    });
    if (implied.length > 0) parents[reader] = [...new Set([...given, ...implied])];
    return bound;
  });

  const { children, order, rank } = parents.every((all, task) => all === declared[task])
    ? asDeclared
    : sort(tasks, parents, "See which of these jobs reads a file that a later one writes.");
  for (const all of versions.values()) {
    all.reduce((last, next) => (rank[next.writer] > rank[last.writer] ? next : last)).isFinal = true;
  }
  return { ...hierarchy, inputs, outputs, parents, children, order, sources };
}

/** Names are common to all workflows of a hierarchy, except those that several of them write each for itself. */
function fileKeys({ tasks, groups }: Hierarchy): (task: Task, lfn: string) => string {
  if (groups.length === 1) return (_, lfn) => lfn;
  const writers = new Map<string, Set<Scope>>();
  for (const { uses, scope } of tasks) {
    for (const { lfn } of uses.filter(writes)) writers.set(lfn, (writers.get(lfn) ?? new Set<Scope>()).add(scope));
  }
  const groupOf = new Map(groups.map((group) => [group.scope, group]));
  return ({ scope }, lfn) => {
    const group = groupOf.get(scope);
    const scopes = writers.get(lfn);
    return group?.id && scopes?.has(scope) && scopes.size > 1 && !group.shared.has(lfn) ? `${group.id}\0${lfn}` : lfn;
  };
}

interface Sorted {
  children: Parents;
  order: number[];
  /** Each task's position in the order. */
  rank: Int32Array;
}

function sort(tasks: readonly Task[], parents: Parents, remedy: string): Sorted {
  const children = childrenOf(parents);
  const order = ordered(parents, children);
  if (order.length === tasks.length) return { children, order, rank: ranksOf(order) };
  const cycle = cycleOf(parents, order).map((task) => tasks[task]);
  const ids = listed(
    cycle.map(({ id }) => id),
    20,
  );
  throw inputError(`jobs wait for each other in a cycle: ${ids}`, remedy, placeOf(cycle[0]));
}

function ranksOf(order: readonly number[]): Int32Array {
  const rank = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) rank[order[position]] = position;
  return rank;
}

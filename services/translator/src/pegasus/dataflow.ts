import { listed } from "@freshet/input/listing";
import { appended, groupBy } from "@freshet/input/lists";
import { inputError } from "@freshet/input/problems";
import { reads, type Use, writes } from "@freshet/pegasus/workflow";
import { Lineage } from "./lineage.ts";
import { type IsListed, Namespaces } from "./namespaces.ts";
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
  /** The files that come from outside, by name. Several workflows of a hierarchy may each have their own. */
  readonly sources: ReadonlyMap<string, readonly Version[]>;
  /** The names under which several workflows of a hierarchy each make a file of their own. */
  readonly repeated: ReadonlySet<string>;
}

export function traceDataflow(hierarchy: Hierarchy, isListed: IsListed = () => false): Dataflow {
  const { tasks } = hierarchy;
  const versions = new Map<string, Version[]>();
  const outputs = tasks.map((task, writer) =>
    task.uses.filter(writes).map((use) => {
      const version: Version = { lfn: use.lfn, writer, use, readers: [], isFinal: false };
      if (!versions.get(use.lfn)?.push(version)) versions.set(use.lfn, [version]);
      return version;
    }),
  );
  const declared = tasks.map(({ parents }) => parents);
  const asDeclared = sort(tasks, declared, "Remove one of these dependencies.");
  const names = new Namespaces(hierarchy, new Lineage(declared, asDeclared.rank), isListed);
  const sources = new Map<string, Version[]>();
  const owned = new Map<Scope, Map<string, Version>>(hierarchy.groups.map(({ scope }) => [scope, new Map()]));
  function sourceFor(reader: number, use: Use): Version {
    const { lfn } = use;
    const known = owned.get(names.ownerOf(reader, lfn)) as Map<string, Version>;
    let version = known.get(lfn);
    if (!version) {
      version = { lfn, writer: NO_WRITER, use, readers: [], isFinal: false };
      known.set(lfn, version);
      if (!sources.get(lfn)?.push(version)) sources.set(lfn, [version]);
    }
    return version;
  }
  const parents = [...declared];

  const inputs = tasks.map((task, reader) => {
    const given = new Set(declared[reader]);
    const implied: number[] = [];
    const bound = task.uses.filter(reads).map((use) => {
      const candidates = use.link === "checkpoint" ? [] : (versions.get(use.lfn) ?? []);
      const earlier = names.versionsBefore(reader, use, candidates, given);
      for (const { writer } of earlier) if (!given.has(writer)) implied.push(writer);
      const version = earlier.at(-1) ?? sourceFor(reader, use);
      version.readers = appended(version.readers, reader);
      return { version, use };
    });
    if (implied.length > 0) parents[reader] = [...new Set([...given, ...implied])];
    return bound;
  });

  const { children, order, rank } = parents.every((all, task) => all === declared[task])
    ? asDeclared
    : sort(tasks, parents, "See which of these jobs reads a file that a later one writes.");
  const repeated = new Set<string>();
  for (const [lfn, all] of versions) {
    const byHome = all.length === 1 ? [all] : [...groupBy(all, (version) => names.homeOf(version)).values()];
    if (byHome.length > 1) repeated.add(lfn);
    for (const own of byHome) {
      own.reduce((last, next) => (rank[next.writer] > rank[last.writer] ? next : last)).isFinal = true;
    }
  }
  return { ...hierarchy, inputs, outputs, parents, children, order, sources, repeated };
}

/** The workflow whose catalogs speak for a file. */
export function scopeOf({ tasks }: Dataflow, { writer, readers }: Version): Scope {
  return tasks[writer === NO_WRITER ? readers[0] : writer].scope;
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

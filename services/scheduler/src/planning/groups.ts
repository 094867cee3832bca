import { DisjointSets } from "./disjoint-sets.ts";
import { HostSets } from "./hosts.ts";
import type { Outline } from "./outline.ts";
import { NONE } from "./pins.ts";
import type { TaskGraph } from "./task-graph.ts";

/** Tasks that go to one host together, and the hosts that are open to them. */
export interface Groups {
  readonly count: number;
  /** Per task. */
  readonly groupOf: Int32Array;
  /** Per group, a set in `sets` that is not empty. */
  readonly allowed: Int32Array;
  readonly sets: HostSets;
}

/** Joins tasks into groups, but never so that no host is left for one. */
export class Grouping {
  private readonly joined: DisjointSets;

  /** Takes over `allowed`, which has a set of hosts per task. */
  constructor(
    private readonly sets: HostSets,
    private readonly allowed: Int32Array,
  ) {
    this.joined = new DisjointSets(allowed.length);
  }

  static from({ groupOf, allowed, sets }: Groups): Grouping {
    const grouping = new Grouping(
      sets,
      groupOf.map((group) => allowed[group]),
    );
    grouping.joinAlike((task) => groupOf[task]);
    return grouping;
  }

  find(task: number): number {
    return this.joined.find(task);
  }

  canJoin(a: number, b: number): boolean {
    return this.sets.members[this.sets.intersection(this.allowed[this.find(a)], this.allowed[this.find(b)])].length > 0;
  }

  /** The root of `a` stays the root. */
  join(a: number, b: number): void {
    if (!this.canJoin(a, b)) return;
    const root = this.find(a);
    const other = this.find(b);
    this.allowed[root] = this.sets.intersection(this.allowed[root], this.allowed[other]);
    this.joined.absorb(root, other);
  }

  /** Joins the tasks that have the same label, other than NONE. */
  joinAlike(labelOf: (task: number) => number): void {
    const first: number[] = [];
    for (let task = 0; task < this.allowed.length; task++) {
      const label = labelOf(task);
      if (label === NONE) continue;
      first[label] ??= task;
      this.join(first[label], task);
    }
  }

  finish(): Groups {
    const { count, labelOf } = this.joined.label();
    const allowed = new Int32Array(count);
    for (let task = 0; task < labelOf.length; task++) allowed[labelOf[task]] = this.allowed[this.find(task)];
    return { count, groupOf: labelOf, allowed, sets: this.sets };
  }
}

/** What must stay together. Where rules conflict, pins and demands win, and then the rule that comes first here. */
export function requiredGroups({ hosts, demands, pins, forceOf, together }: Outline, tasks: TaskGraph): Groups {
  const { dropOf, before, after, duration } = tasks;
  const sets = new HostSets(hosts);
  const fitting = demands.kinds.map((demand) => sets.fitting(demand));
  const only = hosts.map((_, host) => sets.only(host));
  const grouping = new Grouping(
    sets,
    dropOf.map((drop) => (pins.hostOf[drop] === NONE ? fitting[demands.kindOf[drop]] : only[pins.hostOf[drop]])),
  );
  const partitionOf = (task: number): number => pins.partitionOf[dropOf[task]];
  grouping.joinAlike(partitionOf);
  if (together) grouping.joinAlike((task) => together[dropOf[task]]);
  grouping.joinAlike((task) => forceOf[dropOf[task]]);
  for (let task = 0; task < tasks.size; task++) {
    if (partitionOf(task) !== NONE) continue;
    const drop = dropOf[task];
    if (duration[task] === 0 && pins.hostOf[drop] === NONE && forceOf[drop] === NONE) {
      const side = before.start[task] < before.start[task + 1] ? before : after;
      if (side.start[task] < side.start[task + 1]) grouping.join(side.task[side.start[task]], task);
    }
  }
  for (let task = 0; task < tasks.size; task++) {
    for (let at = before.start[task]; at < before.start[task + 1]; at++) {
      if (before.streams[at] && partitionOf(task) === NONE) grouping.join(before.task[at], task);
    }
  }
  return grouping.finish();
}

export function hostsOpenTo({ sets, allowed }: Groups, group: number): readonly number[] {
  return sets.members[allowed[group]];
}

/** The tasks of group g are at positions `start[g]` up to `start[g + 1]`. */
export interface Members {
  readonly start: Int32Array;
  readonly task: Int32Array;
}

export function membersOf({ count, groupOf }: Pick<Groups, "count" | "groupOf">): Members {
  const start = new Int32Array(count + 1);
  for (let task = 0; task < groupOf.length; task++) start[groupOf[task] + 1]++;
  for (let group = 0; group < count; group++) start[group + 1] += start[group];
  const next = start.slice(0, count);
  const tasks = new Int32Array(groupOf.length);
  for (let task = 0; task < groupOf.length; task++) tasks[next[groupOf[task]]++] = task;
  return { start, task: tasks };
}

/** Per task, its group's host. */
export function hostsOfTasks({ groupOf }: Groups, hostOfGroup: Int32Array): Int32Array {
  const hostOf = new Int32Array(groupOf.length);
  for (let task = 0; task < hostOf.length; task++) hostOf[task] = hostOfGroup[groupOf[task]];
  return hostOf;
}

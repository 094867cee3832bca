import { inputError } from "@freshet/input/problems";
import { mebibytes } from "../demands.ts";
import { Grouping, type Groups } from "../groups.ts";
import { memoryOf } from "../hosts.ts";
import { NONE } from "../pins.ts";
import { edgeSources, WidthGauge } from "../widths.ts";
import type { Problem } from "./algorithm.ts";

/** What becomes of an edge: it stays, or is zeroed if the limits allow, or regardless, so that apps take turns. */
const KEEP = 0;
export const ZERO = 1;
export const LINEARISE = 2;

/** Decides for the edge at this place in the order of descending cost. */
export type Guide = (place: number, grouping: Grouping) => number;

interface Partition {
  members: number[];
  /** Per resource, at least what the members can need at once. */
  widths: number[];
  /** A member that comes before all the others, and one that comes after them, or NONE. */
  first: number;
  last: number;
}

/** Sarkar's edge zeroing (1989), with a limit on the cores and memory that a partition can need at once. */
export class EdgeZeroing {
  /** Positions in `tasks.after`, the costliest first, and the task that each position's edge starts from. */
  readonly edges: number[];
  readonly sources: Int32Array;
  private readonly gauge: WidthGauge;
  private readonly resources: { weight: ArrayLike<number>; limit: number }[];

  constructor(private readonly problem: Pick<Problem, "tasks" | "groups" | "hosts" | "options">) {
    const { tasks, hosts, options } = problem;
    const { cost } = tasks.after;
    this.edges = Array.from(cost.keys()).sort((a, b) => cost[b] - cost[a]);
    this.sources = edgeSources(tasks);
    this.gauge = new WidthGauge(tasks);
    const cpus = options.maxCpus ?? Math.max(...hosts.map((host) => host.cores));
    const bytes = options.maxMemoryBytes ?? Math.max(...hosts.map(memoryOf));
    const tooWide = tasks.cpus.find((needed) => needed > cpus);
    const tooLarge = tasks.memory.find((needed) => needed > bytes);
    if (tooWide) throw inputError(`an app needs ${tooWide} cores, but a partition has ${cpus}`, "Raise max_cpu.");
    if (tooLarge) {
      throw inputError(
        `an app needs ${mebibytes(tooLarge)}, but a partition has ${mebibytes(bytes)}`,
        "Raise max_mem.",
      );
    }
    this.resources = [
      { weight: tasks.cpus, limit: cpus },
      { weight: tasks.memory, limit: bytes },
    ];
  }

  partition(guide: Guide = () => ZERO): Groups {
    const { tasks, groups } = this.problem;
    const grouping = Grouping.from(groups);
    const partitions = this.initialPartitions(grouping);
    // Partitions only grow, so a pair that was too wide stays so.
    const refused = new Set<number>();
    for (const [place, edge] of this.edges.entries()) {
      const [from, to] = [this.sources[edge], tasks.after.task[edge]];
      const [a, b] = [grouping.find(from), grouping.find(to)];
      if (a === b || !grouping.canJoin(a, b)) continue;
      const choice = guide(place, grouping);
      const pair = Math.min(a, b) * tasks.size + Math.max(a, b);
      if (choice === KEEP || (choice === ZERO && refused.has(pair))) continue;
      const [upper, lower] = [partitions[a], partitions[b]];
      const inSeries = upper.last === from && lower.first === to;
      const widths = upper.widths.map((own, at) =>
        inSeries ? Math.max(own, lower.widths[at]) : own + lower.widths[at],
      );
      if (choice === ZERO && !this.tighten(widths, upper, lower)) {
        refused.add(pair);
        continue;
      }
      const [root, other] = upper.members.length >= lower.members.length ? [a, b] : [b, a];
      const { members } = partitions[root];
      for (const task of partitions[other].members) members.push(task);
      const first = lower.first === to ? upper.first : NONE;
      partitions[root] = { members, widths, first, last: upper.last === from ? lower.last : NONE };
      grouping.join(root, other);
    }
    return grouping.finish();
  }

  /** By root. */
  private initialPartitions(grouping: Grouping): Partition[] {
    const partitions = new Array<Partition>(this.problem.tasks.size);
    for (let task = 0; task < partitions.length; task++) {
      const root = grouping.find(task);
      partitions[root] ??= { members: [], widths: this.resources.map(() => 0), first: task, last: task };
      const partition = partitions[root];
      if (partition.members.push(task) > 1) partition.first = partition.last = NONE;
      for (const [at, { weight }] of this.resources.entries()) partition.widths[at] += weight[task];
    }
    return partitions;
  }

  /** Measures those widths of a union whose bounds are past the limit. Returns whether all are within it. */
  private tighten(widths: number[], a: Partition, b: Partition): boolean {
    return this.resources.every(({ weight, limit }, at) => {
      if (widths[at] <= limit) return true;
      const members = a.members.concat(b.members);
      if (this.gauge.atLeast(members, weight) > limit) return false;
      widths[at] = this.gauge.measure(members, weight);
      return widths[at] <= limit;
    });
  }
}

import { reads, type Use, writes } from "@freshet/pegasus/workflow";
import { nearestAncestor, type Parents } from "./ordering.ts";
import type { Version } from "./version.ts";

/** Decides which version of a file a job means, from the declared dependencies. */
export class Lineage {
  private readonly declared: Parents;
  private readonly rank: Int32Array;

  constructor(declared: Parents, rank: Int32Array) {
    this.declared = declared;
    this.rank = rank;
  }

  /** The versions whose writers the reader must wait for. It reads the last; with none, the file comes from outside. */
  versionsBefore(reader: number, use: Use, all: Version[], parents: ReadonlySet<number>): Version[] {
    if (all.length === 0 || (all.length === 1 && parents.has(all[0].writer))) return all;
    const inherited = all.length > 1 && this.fromAncestor(reader, all, parents);
    if (inherited) return [inherited];
    const others = all.filter(({ writer }) => writer !== reader && !this.precedes(reader, writer));
    if (!writes(use)) return others;
    // Jobs that change one file in no declared order take turns, as they are listed.
    const previous = others.findLast((version) => reads(version.use) && version.writer < reader);
    return previous ? [previous] : others.filter((version) => !reads(version.use));
  }

  private fromAncestor(reader: number, all: Version[], parents: ReadonlySet<number>): Version | undefined {
    const versionBy = (task: number): Version | undefined => findByWriter(all, task);
    const latest = [...parents].filter(versionBy).sort((a, b) => this.rank[b] - this.rank[a])[0];
    const writer =
      latest ??
      nearestAncestor(
        this.declared,
        reader,
        (task) => versionBy(task) !== undefined,
        () => true,
      );
    return writer === undefined ? undefined : versionBy(writer);
  }

  precedes(first: number, second: number): boolean {
    const { rank, declared } = this;
    if (rank[first] > rank[second]) return false;
    return (
      nearestAncestor(
        declared,
        second,
        (task) => task === first,
        (task) => rank[task] > rank[first],
      ) !== undefined
    );
  }
}

/** The versions are in the order of their writers. */
function findByWriter(versions: Version[], writer: number): Version | undefined {
  let low = 0;
  for (let high = versions.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (versions[middle].writer < writer) low = middle + 1;
    else high = middle;
  }
  return versions[low]?.writer === writer ? versions[low] : undefined;
}

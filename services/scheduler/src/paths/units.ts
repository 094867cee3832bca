import { DropState } from "@freshet/api/graph";
import type { DropPath } from "@freshet/api/paths";
import { isApp, type PhysicalGraph } from "@freshet/graph/graph";
import { isInSession } from "@freshet/graph/paths";
import type { PathLayout } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";
import { neighbours, type Topology } from "@freshet/graph/topology";
import { DisjointSets } from "../planning/disjoint-sets.ts";
import type { Disks } from "./disks.ts";
import { familiesOf } from "./places.ts";

export interface PathsInUse {
  graph: PhysicalGraph;
  topology: Topology;
  layout: PathLayout;
  /** With the resets of a recovery applied. */
  table: StateTable;
  /** It knows the paths of every family that is still in use. */
  disks: Disks;
}

/** A family that some app is yet to work on in place. */
export interface BoundFamily {
  readonly paths: readonly DropPath[];
  readonly outermost: DropPath;
  /** Its drops, and the apps that must see them. */
  readonly members: readonly number[];
}

/** Whether the drop may yet be done: a failed one will be, if its session is resumed. */
export function isAhead(table: StateTable, drop: number): boolean {
  return table.states[drop] !== DropState.COMPLETED && table.states[drop] !== DropState.SKIPPED;
}

/** The apps, and the containers, that are still ahead and must run where they see the path. */
export function boundTo(path: DropPath, { topology, table }: Pick<PathsInUse, "topology" | "table">): number[] {
  const writers = path.writersBound ? neighbours(topology.upstream, path.drop) : [];
  const readers = path.readersBound ? neighbours(topology.downstream, path.drop) : [];
  return [...writers, ...readers].filter((drop) => isAhead(table, drop));
}

/** The families that must be seen by some app, and the units of drops that must share a host because of their paths. */
export class Units {
  readonly families: BoundFamily[] = [];
  private readonly joined: DisjointSets;
  private readonly involved = new Set<number>();

  constructor(request: PathsInUse) {
    const { graph, topology, layout, table, disks } = request;
    this.joined = new DisjointSets(graph.oids.length);
    for (const paths of familiesOf(layout.paths)) {
      const apps = paths.flatMap((path) => boundTo(path, request));
      if (apps.length === 0) continue;
      const outermost = paths.find(({ depth }) => depth === 0) as DropPath;
      const members = [...new Set([...paths.map(({ drop }) => drop), ...apps])];
      this.families.push({ paths, outermost, members });
      for (const member of members) this.involved.add(member);
      const isPrivate = (): boolean => disks.hosts.every((_, host) => disks.sharing(host, outermost.path).length === 1);
      if (isInSession(outermost.key) || isPrivate()) this.join(members);
      for (const { drop, writersBound, spread } of paths) {
        const above = [...neighbours(topology.upstream, drop)];
        // A container is sealed from its children, on their host.
        const isJoined = (other: number): boolean =>
          !isApp(graph, other) || (writersBound && !spread && isAhead(table, other));
        if (isAhead(table, drop)) this.join([drop, ...above.filter(isJoined)]);
      }
    }
    // An agent hears only of its own drops and their neighbours, so it can only wait for those that it runs itself.
    for (const { app, after } of layout.waits) {
      if (isAhead(table, app)) this.join([app, ...after.filter((drop) => table.states[drop] !== DropState.COMPLETED)]);
    }
  }

  unitOf(drop: number): number {
    return this.joined.find(drop);
  }

  /** Every drop that paths have a say about. */
  get drops(): ReadonlySet<number> {
    return this.involved;
  }

  /** Per drop, a number for its unit, or -1. */
  labels(size: number): Int32Array | undefined {
    if (this.involved.size === 0) return undefined;
    const labels = new Int32Array(size).fill(-1);
    for (const drop of this.involved) labels[drop] = this.unitOf(drop);
    return labels;
  }

  private join(drops: readonly number[]): void {
    for (const drop of drops) {
      this.involved.add(drop);
      const [root, other] = [this.unitOf(drops[0]), this.unitOf(drop)];
      if (root !== other) this.joined.absorb(root, other);
    }
  }
}

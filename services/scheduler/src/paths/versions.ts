import { DropState } from "@freshet/api/graph";
import type { RecordedPath } from "@freshet/api/node_agent";
import type { DropPath } from "@freshet/api/paths";
import { isApp, type PhysicalGraph } from "@freshet/graph/graph";
import type { PathLayout } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";
import { buildTopology, neighbours, type Topology, topologicalOrder } from "@freshet/graph/topology";
import { positionsIn } from "./ancestry.ts";
import { familiesOf, type Place, placesOf } from "./places.ts";

/** A layout with what follows from it: each family's places, and at each place the versions from first to last. */
export class Versions {
  readonly families = new Map<number, Place[]>();
  /** The graph's links, and the waits as if they were links too. */
  readonly ordering: Topology;
  private readonly paths: Map<number, DropPath>;
  private readonly places = new Map<number, Place>();
  private readonly positionOf: Int32Array;
  private readonly turns = new Map<number, number>();

  constructor(
    private readonly graph: PhysicalGraph,
    private readonly topology: Topology,
    readonly layout: PathLayout,
  ) {
    this.paths = new Map(layout.paths.map((path) => [path.drop, path]));
    this.ordering = layout.waits.length > 0 ? withWaits(graph, layout) : topology;
    this.positionOf = layout.paths.length > 0 ? positionsIn(topologicalOrder(this.ordering)) : new Int32Array();
    for (const { drop } of layout.paths) {
      this.turns.set(
        drop,
        this.producersOf(drop).reduce((last, app) => Math.max(last, this.positionOf[app]), -1),
      );
    }
    for (const family of familiesOf(layout.paths)) {
      const places = placesOf(family);
      this.families.set(family[0].family, places);
      for (const place of places) {
        place.drops.sort((a, b) => this.turnOf(a.drop) - this.turnOf(b.drop));
        for (const { drop } of place.drops) this.places.set(drop, place);
      }
    }
  }

  pathOf(drop: number): DropPath | undefined {
    return this.paths.get(drop);
  }

  /** Undefined for a drop with a generated name, and for one that is not managed. */
  placeOf(drop: number): Place | undefined {
    return this.places.get(drop);
  }

  producersOf(drop: number): number[] {
    return [...neighbours(this.topology.upstream, drop)].filter((above) => isApp(this.graph, above));
  }

  consumersOf(drop: number): number[] {
    return [...neighbours(this.topology.downstream, drop)].filter((below) => isApp(this.graph, below));
  }

  /** Orders the uses of a path: an app's own turn, a drop's last producer's, or -1 for an input. */
  turnOf(drop: number): number {
    return this.turns.get(drop) ?? this.positionOf[drop];
  }

  /** What an agent needs to know in order to check, restore or take over the drop. */
  recordOf(drop: number, table: StateTable): RecordedPath {
    const isComplete = (other: number): boolean => table.states[other] === DropState.COMPLETED;
    const earlier = isComplete(drop)
      ? undefined
      : this.placeOf(drop)?.drops.findLast(
          (other) => isComplete(other.drop) && this.turnOf(other.drop) < this.turnOf(drop),
        );
    return {
      drop,
      path: this.pathOf(drop),
      content: isComplete(drop) ? table.contentOf(drop) : undefined,
      start: table.startOf(drop),
      earlier: earlier && table.contentOf(earlier.drop),
    };
  }
}

function withWaits(graph: PhysicalGraph, { waits }: PathLayout): Topology {
  const source = Int32Array.from([...graph.links.source, ...waits.flatMap(({ after }) => after)]);
  const target = Int32Array.from([...graph.links.target, ...waits.flatMap(({ app, after }) => after.map(() => app))]);
  return buildTopology({ ...graph, links: { ...graph.links, source, target } });
}

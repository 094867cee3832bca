import type { Agent } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { storeAmendment } from "@freshet/graph/plan-amendments";
import { storePlan } from "@freshet/graph/store-plan";
import { buildTopology, type Topology } from "@freshet/graph/topology";

/** Each amendment repeats the earlier ones. Once it is about this share of the drops, the whole plan is stored anew. */
const LARGEST_AMENDMENT = 1 / 8;
const SMALL_AMENDMENT = 1_024;

export interface Deployed {
  graph: PhysicalGraph;
  placement: Placement;
}

/** Where each drop of a running session is, kept in memory from move to move. */
export class Whereabouts {
  readonly graph: PhysicalGraph;
  readonly topology: Topology;
  readonly placement: Placement & { hosts: string[] };
  /** The drops that have moved since the plan `basis` was stored. */
  private readonly moved = new Set<number>();

  constructor(
    { graph, placement }: Deployed,
    private basis: string,
  ) {
    this.graph = graph;
    this.topology = buildTopology(graph);
    this.placement = { ...placement, hosts: [...placement.hosts], hostOf: placement.hostOf.slice() };
  }

  hostOf(drop: number): string {
    return this.placement.hosts[this.placement.hostOf[drop]];
  }

  move(drops: readonly number[], { name }: Agent): void {
    const { hosts, hostOf } = this.placement;
    const host = hosts.includes(name) ? hosts.indexOf(name) : hosts.push(name) - 1;
    for (const drop of drops) {
      hostOf[drop] = host;
      this.moved.add(drop);
    }
  }

  /** Stores the placement as it is now, and gives the plan's id. */
  async store(catalog: WorkCatalogServiceClient, session: string): Promise<string> {
    const { placement, moved } = this;
    if (moved.size <= Math.max(SMALL_AMENDMENT, LARGEST_AMENDMENT * placement.hostOf.length))
      return storeAmendment(catalog, placement, { session, amends: this.basis, moved: Int32Array.from(moved) });
    this.basis = await storePlan(catalog, placement, session);
    moved.clear();
    return this.basis;
  }
}

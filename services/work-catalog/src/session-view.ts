import type { Plan } from "@freshet/api/session";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { indexByOid } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { buildTopology, type Topology } from "@freshet/graph/topology";
import { Ledger } from "./ledger.ts";

/** A session's graph and ledger in memory, with indexes that are built when first needed. */
export class SessionView {
  readonly graph: PhysicalGraph;
  readonly ledger: Ledger;
  /** The last batch that the ledger has seen. */
  version = 0;
  /** The plan that was last needed. */
  plan?: Plan & Placement;
  private builtTopology?: Topology;
  private builtIndex?: Map<string, number>;

  constructor(graph: PhysicalGraph) {
    this.graph = graph;
    this.ledger = new Ledger(graph);
  }

  get topology(): Topology {
    this.builtTopology ??= buildTopology(this.graph);
    return this.builtTopology;
  }

  dropWithOid(oid: string): number | undefined {
    this.builtIndex ??= indexByOid(this.graph);
    return this.builtIndex.get(oid);
  }
}

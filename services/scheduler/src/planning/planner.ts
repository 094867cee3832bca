import type { PlanningOptions } from "@freshet/api/planning";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import type { Offer } from "@freshet/graph/stock";

export interface PlanningHost extends Offer {
  name: string;
  island: string;
  /** "*" stands for every site. */
  site: string;
  cores: number;
  memoryBytes: number;
}

export interface PlanningRequest {
  /** Acyclic. A drop's location names a host, or a partition such as `#0`, which maps to one. */
  graph: PhysicalGraph;
  hosts: readonly PlanningHost[];
  options: PlanningOptions;
  /** Per drop, the index of the host that it must stay on, or -1. When given, locations in the graph are ignored. */
  fixed?: Int32Array;
  /** Per drop, the number of a group that should go to one host because of its files, or -1. */
  together?: Int32Array;
  /** Let an app that asks for more than any host has take a whole host. */
  shrinkToFit?: boolean;
  /** The hosts are not real ones, so GPUs, or a resource, that none of them mentions set no limit. */
  hostsAreImagined?: boolean;
  signal?: AbortSignal;
}

/**
 * Places a graph without blocking the event loop for long. The placement's hosts are the request's, in order.
 * An unpinned data drop lies with its first producer, or else its first consumer. What cannot be placed is an InputError.
 */
export type Planner = (request: PlanningRequest) => Promise<Placement>;

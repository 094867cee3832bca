import type { DropArray } from "./drop-numbers.ts";
import type { PhysicalGraph } from "./graph.ts";

/** One side of every drop's links. Those of drop d are at positions `start[d]` up to `start[d + 1]`, in link order. */
export interface Adjacency<Drop extends number = number> {
  readonly start: Int32Array;
  /** The drop at the other end. */
  readonly drop: DropArray<Drop>;
  /** The index into the graph's links. */
  readonly link: Int32Array;
}

export interface Topology<Drop extends number = number> {
  readonly size: number;
  readonly upstream: Adjacency<Drop>;
  readonly downstream: Adjacency<Drop>;
}

export function buildTopology({ oids, links }: PhysicalGraph): Topology {
  return {
    size: oids.length,
    upstream: groupLinks(oids.length, links.target, links.source),
    downstream: groupLinks(oids.length, links.source, links.target),
  };
}

function groupLinks(size: number, near: Int32Array, far: Int32Array): Adjacency {
  const start = new Int32Array(size + 1);
  for (let index = 0; index < near.length; index++) start[near[index] + 1]++;
  for (let index = 0; index < size; index++) start[index + 1] += start[index];
  const next = start.slice(0, size);
  const drop = new Int32Array(near.length);
  const link = new Int32Array(near.length);
  for (let index = 0; index < near.length; index++) {
    const position = next[near[index]]++;
    drop[position] = far[index];
    link[position] = index;
  }
  return { start, drop, link };
}

export function degree({ start }: Pick<Adjacency, "start">, drop: number): number {
  return start[drop + 1] - start[drop];
}

/** A view of a drop's neighbours on one side. Hot loops index the adjacency directly instead. */
export function neighbours<Drop extends number>(side: Adjacency<Drop>, drop: NoInfer<Drop>): DropArray<Drop> {
  return side.drop.subarray(side.start[drop], side.start[drop + 1]);
}

/** As much of a topology as ordering needs. The planner orders its tasks with it too. */
interface Successions {
  readonly size: number;
  readonly upstream: Pick<Adjacency, "start">;
  readonly downstream: Pick<Adjacency, "start" | "drop">;
}

/** Every drop after all that are upstream of it. Drops on or below a cycle are left out. */
export function topologicalOrder({ size, upstream, downstream }: Successions): Int32Array {
  const order = new Int32Array(size);
  const unmet = new Int32Array(size);
  let length = 0;
  for (let drop = 0; drop < size; drop++) {
    unmet[drop] = degree(upstream, drop);
    if (unmet[drop] === 0) order[length++] = drop;
  }
  for (let head = 0; head < length; head++) {
    const drop = order[head];
    for (let at = downstream.start[drop]; at < downstream.start[drop + 1]; at++) {
      if (--unmet[downstream.drop[at]] === 0) order[length++] = downstream.drop[at];
    }
  }
  return order.subarray(0, length);
}

/** Cycles that share no drop, each in link direction; at least one if the graph has any. */
export function findCycles(topology: Topology): number[][] {
  const ORDERED = -1;
  const walkOf = new Int32Array(topology.size);
  for (const drop of topologicalOrder(topology)) walkOf[drop] = ORDERED;
  const cycles: number[][] = [];
  for (let first = 0; first < topology.size; first++) {
    // A drop that could not be ordered has another such drop upstream, so walking up must come round.
    const path: number[] = [];
    let drop = first;
    while (walkOf[drop] === 0) {
      walkOf[drop] = first + 1;
      path.push(drop);
      drop = neighbours(topology.upstream, drop).find((other) => walkOf[other] !== ORDERED) as number;
    }
    if (walkOf[drop] === first + 1) cycles.push(path.slice(path.indexOf(drop)).reverse());
  }
  return cycles;
}

const MOST_NAMED_IN_CYCLE = 8;

export function describeCycle(labels: readonly string[]): string {
  const shown = labels.length > MOST_NAMED_IN_CYCLE ? [...labels.slice(0, MOST_NAMED_IN_CYCLE), "..."] : labels;
  return [...shown, labels[0]].join(" -> ");
}

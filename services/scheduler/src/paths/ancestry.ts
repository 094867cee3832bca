import type { Adjacency } from "@freshet/graph/topology";

/**
 * The drops that can be reached from `from` along one side's links, without `from` itself unless it is reached.
 * The walk does not enter a drop that `mayEnter` refuses, which keeps it short when only nearby drops matter.
 */
export function reachable(
  side: Adjacency,
  from: Iterable<number>,
  mayEnter: (drop: number) => boolean = () => true,
): Set<number> {
  const reached = new Set<number>();
  const pending = [...from];
  for (let drop = pending.pop(); drop !== undefined; drop = pending.pop()) {
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      const next = side.drop[at];
      if (reached.has(next) || !mayEnter(next)) continue;
      reached.add(next);
      pending.push(next);
    }
  }
  return reached;
}

/** Per drop, its place in an order. */
export function positionsIn(order: Int32Array): Int32Array {
  const positions = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) positions[order[position]] = position;
  return positions;
}

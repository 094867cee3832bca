import type { SessionOptions } from "@freshet/api/session";
import { inputError } from "@freshet/input/problems";
import { isApp, nameOf, type PhysicalGraph } from "../graph.ts";
import { buildTopology, neighbours } from "../topology.ts";

export function reuses({ reuse, rerun, simulate }: SessionOptions): boolean {
  return !simulate && (reuse === true || rerun.length > 0);
}

/** By drop, why `rerun` makes it run. A data node stands for its producers. Throws if the graph lacks a name. */
export function forcedDrops(graph: PhysicalGraph, rerun: readonly string[]): Map<number, string> {
  const forced = new Map<number, string>();
  if (rerun.length === 0) return forced;
  const { upstream, downstream } = buildTopology(graph);
  const causes = new Map<number, string>();
  for (const name of rerun) {
    const named = [...graph.oids.keys()].filter((drop) => graph.oids[drop] === name || nameOf(graph, drop) === name);
    if (named.length === 0)
      throw inputError(`the graph has no node "${name}" to run again`, "Give --rerun a node's name, or a drop's oid.");
    for (const drop of named) {
      for (const start of isApp(graph, drop) ? [drop] : [drop, ...neighbours(upstream, drop)]) {
        causes.set(start, name);
        forced.set(start, `--rerun ${name} asks for it`);
      }
    }
  }
  // The map grows while it is walked.
  for (const [drop, name] of causes) {
    for (const below of neighbours(downstream, drop)) {
      if (causes.has(below)) continue;
      causes.set(below, name);
      forced.set(below, `it depends on ${name}, which --rerun names`);
    }
  }
  return forced;
}

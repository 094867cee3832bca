import { nameOf } from "@freshet/graph/graph";
import { neighbours } from "@freshet/graph/topology";
import { groupBy } from "@freshet/input/lists";
import type { PathsInUse } from "./units.ts";

/** A consumer of just one copy's Directory most likely expects that copy's files alone, but gets everyone's. */
export function sharedFolderWarnings({
  graph,
  topology,
  layout,
}: Pick<PathsInUse, "graph" | "topology" | "layout">): string[] {
  const crowded = layout.paths.filter(({ crowded, drop }) => crowded && neighbours(topology.upstream, drop).length > 0);
  return [...groupBy(crowded, ({ key }) => key)].flatMap(([key, paths]) => {
    const readers = new Set(paths.map(({ drop }) => neighbours(topology.downstream, drop).join()));
    if (readers.size < 2) return [];
    return (
      `several apps write the folder ${key} at the same time, so a consumer of "${nameOf(graph, paths[0].drop)}" may see ` +
      "what the others are writing. To give each a folder of its own, put {uid} into its dirname"
    );
  });
}

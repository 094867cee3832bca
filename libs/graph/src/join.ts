import type { NamedLink } from "@freshet/api/graph";
import { GraphBuilder } from "./builder.ts";
import type { PhysicalGraph } from "./graph.ts";

export interface Joined {
  graph: PhysicalGraph;
  /** Links with an end that no part has. */
  dangling: NamedLink[];
}

/** One graph from parts that were appended separately. A link that both of its ends declare is made once. */
export function joinGraphs(parts: readonly PhysicalGraph[], links: readonly NamedLink[]): Joined {
  if (parts.length === 1 && links.length === 0) return { graph: parts[0], dangling: [] };
  const builder = new GraphBuilder();
  const indexOf = new Map<string, number>();
  const made = new Set<string>();
  for (const part of parts) {
    const first = builder.addGraph(part);
    for (const [drop, oid] of part.oids.entries()) indexOf.set(oid, first + drop);
    for (const [link, source] of part.links.source.entries())
      made.add(`${first + source} ${first + part.links.target[link]}`);
  }

  const dangling: NamedLink[] = [];
  for (const link of links) {
    const source = indexOf.get(link.source);
    const target = indexOf.get(link.target);
    if (source === undefined || target === undefined) dangling.push(link);
    else if (!made.has(`${source} ${target}`)) {
      made.add(`${source} ${target}`);
      builder.addLink(source, target, link);
    }
  }
  return { graph: builder.build(), dangling };
}

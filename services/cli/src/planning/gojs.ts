import { isApp, nameOf, type PhysicalGraph } from "@freshet/graph/graph";

/** A placed graph as a GOJS model. Drops have the keys from 1 on, and the groups for nodes and islands those after. */
export function* writeGojs(graph: PhysicalGraph): Generator<string> {
  const { oids, iids, links, locations, locationOf } = graph;
  const islands = [...new Set(locations.flatMap(({ island }) => island || []))];
  const firstNode = oids.length + 1;
  const firstIsland = firstNode + locations.length;
  function* nodes(): Generator<object> {
    for (const [drop, oid] of oids.entries()) {
      const category = isApp(graph, drop) ? "Application" : "Data";
      const group = firstNode + locationOf[drop];
      yield { key: drop + 1, oid, category, name: nameOf(graph, drop), iid: iids[drop], group };
    }
    for (const [at, { node, island }] of locations.entries()) {
      const group = island ? firstIsland + islands.indexOf(island) : undefined;
      yield { key: firstNode + at, isGroup: true, name: `Node ${node}`, group };
    }
    for (const [at, island] of islands.entries())
      yield { key: firstIsland + at, isGroup: true, name: `Island ${island}` };
  }
  function* edges(): Generator<object> {
    for (const [link, source] of links.source.entries()) yield { from: source + 1, to: links.target[link] + 1 };
  }
  yield '{"class":"go.GraphLinksModel","nodeDataArray":[';
  yield* listed(nodes());
  yield '],"linkDataArray":[';
  yield* listed(edges());
  yield "]}\n";
}

function* listed(items: Iterable<object>): Generator<string> {
  let separator = "\n";
  for (const item of items) {
    yield separator + JSON.stringify(item);
    separator = ",\n";
  }
}

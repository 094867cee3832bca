import type { GetOutlineResponse, OutlineLink } from "@freshet/api/work_catalog";
import type { SessionView } from "./session-view.ts";

export function outlineOf({ graph, ledger }: SessionView): GetOutlineResponse {
  const { templates, templateOf, links, oids } = graph;
  const firstDrop = new Int32Array(templates.length).fill(-1);
  for (let drop = oids.length - 1; drop >= 0; drop--) firstDrop[templateOf[drop]] = drop;

  const grouped = new Map<number, OutlineLink>();
  for (let link = 0; link < links.source.length; link++) {
    const source = templateOf[links.source[link]];
    const target = templateOf[links.target[link]];
    const key = source * templates.length + target;
    const group = grouped.get(key);
    if (group) group.count++;
    else grouped.set(key, { source, target, count: 1, streaming: links.streaming[link] === 1 });
  }
  const notRun = ledger.countNotRun();
  const nodes = templates.flatMap(({ isApp, dropclass, name }, template) => {
    if (firstDrop[template] < 0) return [];
    const counts = ledger.countsOf([template]);
    // Drops that go by their oids share a template if nothing else tells them apart.
    const others = Object.values(counts).reduce((sum, count) => sum + count) > 1 ? ", ..." : "";
    const shownName = name || `${oids[firstDrop[template]]}${others}`;
    return { template, name: shownName, isApp, dropclass, counts, notRun: notRun[template] };
  });
  return { nodes, links: [...grouped.values()] };
}

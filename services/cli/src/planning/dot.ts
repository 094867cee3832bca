import { isApp, nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { printable } from "../formatting.ts";

const LINES_PER_PIECE = 4096;

function quoted(text: string): string {
  const escaped = printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${escaped.replaceAll("\n", "\\n")}"`;
}

function* dotLines(graph: PhysicalGraph, { hosts, hostOf }: Placement): Generator<string> {
  yield "digraph plan {\n  rankdir=LR;\n";
  const dropsOf = hosts.map((): number[] => []);
  for (let drop = 0; drop < hostOf.length; drop++) dropsOf[hostOf[drop]].push(drop);
  for (const [host, drops] of dropsOf.entries()) {
    yield `  subgraph cluster_${host} {\n    label=${quoted(hosts[host])};\n`;
    for (const drop of drops) {
      const shape = isApp(graph, drop) ? "box" : "ellipse";
      yield `    ${drop} [label=${quoted(nameOf(graph, drop))}, tooltip=${quoted(graph.oids[drop])}, shape=${shape}];\n`;
    }
    yield "  }\n";
  }
  const { source, target, streaming } = graph.links;
  for (let link = 0; link < source.length; link++) {
    const looks = [
      streaming[link] && "style=dashed",
      hostOf[source[link]] !== hostOf[target[link]] && "color=red",
    ].filter(Boolean);
    yield `  ${source[link]} -> ${target[link]}${looks.length > 0 ? ` [${looks.join(", ")}]` : ""};\n`;
  }
  yield "}\n";
}

/** The graph for Graphviz, with a box around each host. A link between hosts is red, and a stream dashed. */
export function* drawDot(graph: PhysicalGraph, placement: Placement): Generator<string> {
  const lines: string[] = [];
  for (const line of dotLines(graph, placement)) {
    if (lines.push(line) === LINES_PER_PIECE) yield lines.splice(0).join("");
  }
  yield lines.join("");
}

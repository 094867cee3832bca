import { isApp, labelOf, nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import { appSettings } from "@freshet/graph/settings";
import { buildTopology, degree, describeCycle, findCycles } from "@freshet/graph/topology";
import type { Problem } from "@freshet/input/problems";

/** What would keep a graph from ever ending. Not every graph comes from our translator, so none is trusted. */
export function checkStructure(graph: PhysicalGraph, file: string): Problem[] {
  const topology = buildTopology(graph);
  const problems: Problem[] = [];
  const report = (drop: number, message: string, remedy: string): void => {
    problems.push({ file, place: `node ${labelOf(graph, drop)}`, message, remedy });
  };

  for (const cycle of findCycles(topology)) {
    const names = cycle.map((drop) => nameOf(graph, drop));
    report(cycle[0], `it is on a cycle: ${describeCycle(names)}`, "Remove one of these links.");
  }
  const { source, target } = graph.links;
  for (let link = 0; link < source.length; link++) {
    if (!isApp(graph, source[link]) || !isApp(graph, target[link])) continue;
    report(
      source[link],
      `it is linked straight to the app ${labelOf(graph, target[link])}`,
      "Put a data drop between them.",
    );
  }
  const effective = graph.templates.map(({ isApp, params }) => (isApp ? appSettings(params).n_effective_inputs : 0));
  for (let drop = 0; drop < topology.size; drop++) {
    const wanted = effective[graph.templateOf[drop]];
    const inputs = degree(topology.upstream, drop);
    if (wanted <= inputs || inputs === 0) continue;
    report(
      drop,
      `n_effective_inputs is ${wanted}, but it has only ${inputs}`,
      "Lower it, or set it to -1 for all inputs.",
    );
    effective[graph.templateOf[drop]] = 0;
  }
  return problems;
}

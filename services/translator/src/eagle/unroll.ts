import { withEnvironment } from "@freshet/graph/drop-specs/environment";
import type { DropTemplate, PhysicalGraph } from "@freshet/graph/graph";
import { buildTopology, describeCycle, findCycles } from "@freshet/graph/topology";
import { connectionsOf } from "./connections.ts";
import { withForces } from "./constructs/exclusive-force.ts";
import { withCommunicators } from "./constructs/mpi.ts";
import { dropTemplate } from "./drop-template.ts";
import { expand } from "./expand.ts";
import { type Findings, quoted } from "./findings.ts";
import { withItems } from "./items/with-items.ts";
import type { LogicalGraph } from "./logical-graph.ts";
import { formatCount, largestProduct, measureScopes } from "./measure.ts";
import { multiply, sizeOf } from "./multiply.ts";
import type { Outline } from "./outline.ts";

const LINKS_PER_DROP = 5;

export interface Unrolled {
  templates: DropTemplate[];
  /** Missing where a problem prevented it. Where there are problems, it is good only for finding more. */
  graph?: PhysicalGraph;
}

export function unroll(logical: LogicalGraph, prefix: string, maxDrops: number, findings: Findings): Unrolled {
  const outline = expand(logical, findings);
  const templates = outline.steps.map((step) => dropTemplate(step.component));
  if (templates.length === 0) {
    findings.problem("", "the graph has no app and no data node", "Add a component to it in EAGLE.");
    return { templates };
  }
  checkIds(outline);
  if (!measureScopes(outline)) return { templates };

  function fits(count: number, what: string, limit: number): boolean {
    if (count <= limit) return true;
    const factors = largestProduct(outline);
    findings.problem(
      "",
      `the graph would unroll to ${formatCount(count)} ${what}, and the limit is ${formatCount(limit)}${factors && `: ${factors}`}`,
      "Lower these counts, or raise the limit with --max-drops.",
    );
    return false;
  }
  if (!fits(sizeOf(outline, []).drops, "drops", maxDrops)) return { templates };
  const connections = connectionsOf(outline);
  const { drops, links } = sizeOf(outline, connections);
  if (!fits(drops, "drops", maxDrops) || !fits(links, "links", LINKS_PER_DROP * maxDrops)) return { templates };

  const graph = multiply(outline, connections, withCommunicators(templates, outline, connections), prefix);
  checkCycles(graph, outline);
  const filled = withItems(withForces(withEnvironment(graph), outline), outline);
  return { templates: filled.templates.slice(0, templates.length), graph: filled };
}

/** The drops that a construct adds are named after it, which another node's id could mimic. */
function checkIds({ steps, findings }: Outline): void {
  const ids = new Set<string>();
  for (const { component } of steps) {
    if (ids.has(component.id)) findings.problem(component, "its id is used twice", "Delete it and add it again.");
    ids.add(component.id);
  }
}

function checkCycles(graph: PhysicalGraph, { steps, findings }: Outline): void {
  for (const cycle of findCycles(buildTopology(graph))) {
    const indexes = [...new Set(cycle.map((drop) => graph.templateOf[drop]))].filter((index) => index < steps.length);
    const first = indexes.indexOf(indexes.reduce((a, b) => Math.min(a, b)));
    const nodes = [...indexes.slice(first), ...indexes.slice(0, first)].map((index) => steps[index].component);
    findings.problem(
      nodes[0],
      `it is on a cycle: ${describeCycle(nodes.map(quoted))}`,
      "Remove one of these links, or put the nodes in a Loop and mark the link back as closing it.",
    );
  }
}

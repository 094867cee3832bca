import type { GraphChunk, Template } from "@freshet/api/graph";
import { decodeGraph, decodeTemplate } from "@freshet/graph/chunks";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { settleArguments } from "@freshet/graph/own-arguments";

/** The graph as a run would plan it, in which a function's own `num_cpus` asks for no cores. */
export async function settledGraph(chunks: readonly GraphChunk[]): Promise<PhysicalGraph> {
  const settled: GraphChunk[] = [];
  for (const chunk of chunks) settled.push(await settleArguments(chunk, findHere));
  return decodeGraph(settled);
}

async function findHere(templates: Template[]): Promise<string[][]> {
  const { withLocalRegistry } = await import("../local-registry.ts");
  return withLocalRegistry({}, (registry) => registry.ownArgumentsOfEach(templates.map(decodeTemplate)));
}

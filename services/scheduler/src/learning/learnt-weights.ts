import type { NodeHistory, WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { joinColumn } from "@freshet/graph/columns";
import { isApp, type PhysicalGraph } from "@freshet/graph/graph";
import { dropsByNodeKey, nodeKeys } from "@freshet/graph/learning/same-nodes";
import { isPlaceholder, meanOfKnown, NOTABLE_SECONDS, transferSeconds } from "@freshet/graph/learning/weights";
import { collect } from "@freshet/rpc/streams";
import type { Planner } from "../planning/planner.ts";

/** A graph's weights, with what earlier runs measured in place of its placeholders. Undefined if they tell nothing. */
export async function recallWeights(
  catalog: WorkCatalogServiceClient,
  graph: PhysicalGraph,
): Promise<Float64Array | undefined> {
  if (!graph.weights.some(isPlaceholder)) return undefined;
  const keys = nodeKeys(graph);
  const pages = await collect(catalog.recallNodes({ keys: [...new Set(keys)] }));
  const histories = pages.flatMap(({ nodes }) => nodes);
  return histories.length > 0 ? weightsFrom(histories, dropsByNodeKey(graph, keys), graph) : undefined;
}

export function weightsFrom(
  histories: readonly NodeHistory[],
  dropsOf: ReadonlyMap<string, readonly number[]>,
  graph: PhysicalGraph,
): Float64Array | undefined {
  const weights = graph.weights.slice();
  let isNotable = false;
  for (const { key, values } of histories) {
    const drops = dropsOf.get(key) ?? [];
    const mean = meanOfKnown(values);
    for (const [instance, drop] of drops.entries()) {
      if (!isPlaceholder(weights[drop])) continue;
      // With another number of instances, the work has been split differently.
      const value = drops.length === values.length && !Number.isNaN(values[instance]) ? values[instance] : mean;
      weights[drop] = isApp(graph, drop) ? value : transferSeconds(value);
      isNotable ||= isApp(graph, drop) && value >= NOTABLE_SECONDS;
    }
  }
  return isNotable ? weights : undefined;
}

/** The weights for a session's next epoch, which also draw on its finished drops. Undefined if they are the graph's. */
export async function expectedWeights(
  catalog: WorkCatalogServiceClient,
  session: string,
): Promise<Float64Array | undefined> {
  const pieces = (await collect(catalog.expectWeights({ session }))).map(({ weights }) => weights);
  return pieces.length > 0 ? joinColumn(Float64Array, pieces) : undefined;
}

/** Plans a new graph by learnt weights, and hands them on in the placement. */
export function planningBy(weights: Float64Array | undefined, plan: Planner): Planner {
  if (!weights) return plan;
  return async (request) => {
    const { graph } = request;
    // Among apps that take minutes, one that has never run is more likely to take minutes too than no time at all.
    const usual = meanOfKnown(weights.filter((weight, drop) => weight > 0 && isApp(graph, drop)));
    const guessed = weights.map((weight, drop) => (weight === 0 && isApp(graph, drop) ? usual : weight));
    return { ...(await plan({ ...request, graph: { ...graph, weights: guessed } })), weights };
  };
}

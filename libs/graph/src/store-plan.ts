import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { encodePlacement, type Placement } from "./plan.ts";

/** Keeps a plan, which need not belong to a session, and gives its id. */
export async function storePlan(
  catalog: WorkCatalogServiceClient,
  placement: Placement,
  session = "",
): Promise<string> {
  async function* messages(): AsyncGenerator<object> {
    const { algorithm, hosts, makespan, lowerBound, dataMoved } = placement;
    yield { plan: { session, algorithm, hosts, makespan, lowerBound, dataMoved } };
    for (const chunk of encodePlacement(placement)) yield { chunk };
  }
  return (await catalog.insertPlan(messages())).id;
}

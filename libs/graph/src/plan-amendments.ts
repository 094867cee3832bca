import type { PlanChunk } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { CHUNK_ROWS, columnChunk, joinColumn } from "./columns.ts";
import type { Placement } from "./plan.ts";

/** Keeps a session's plan as its difference from the plan `amends`, which is the hosts of `moved`. Gives its id. */
export async function storeAmendment(
  catalog: WorkCatalogServiceClient,
  { algorithm, hosts, makespan, lowerBound, dataMoved, hostOf }: Placement,
  { session, amends, moved }: { session: string; amends: string; moved: Int32Array },
): Promise<string> {
  async function* messages(): AsyncGenerator<object> {
    yield { plan: { session, algorithm, hosts, makespan, lowerBound, dataMoved, amends } };
    const newHosts = moved.map((drop) => hostOf[drop]);
    for (let row = 0; row < moved.length; row += CHUNK_ROWS)
      yield { chunk: { moved: columnChunk(moved, row), hostOf: columnChunk(newHosts, row) } };
  }
  return (await catalog.insertPlan(messages())).id;
}

/** The chunks of a whole plan, from those of the plan that it amends and those that it was stored as. */
export function amend(whole: readonly PlanChunk[], difference: readonly PlanChunk[]): PlanChunk[] {
  const column = (chunks: readonly PlanChunk[], field: "hostOf" | "moved"): Int32Array =>
    joinColumn(
      Int32Array,
      chunks.flatMap((chunk) => chunk[field] ?? []),
    );
  const hostOf = column(whole, "hostOf").slice();
  const newHosts = column(difference, "hostOf");
  for (const [row, drop] of column(difference, "moved").entries()) hostOf[drop] = newHosts[row];
  return whole.map((chunk, at) => ({ ...chunk, hostOf: columnChunk(hostOf, at * CHUNK_ROWS) }));
}

import type { Plan, PlanChunk } from "@freshet/api/session";
import { CHUNK_ROWS, columnChunk, joinColumn } from "./columns.ts";

/** Where and in what order a graph's drops run. */
export interface Placement extends Omit<Plan, "id" | "session"> {
  /** Per drop, an index into `hosts`. */
  hostOf: Int32Array;
  /** Per drop; of the apps that are ready on a host, the highest starts first. */
  priority: Float64Array;
  /** Per drop, predicted seconds from the start of the run. */
  start: Float64Array;
  end: Float64Array;
}

export function* encodePlacement(placement: Placement): Generator<PlanChunk> {
  for (let row = 0; row < placement.hostOf.length; row += CHUNK_ROWS) {
    yield {
      hostOf: columnChunk(placement.hostOf, row),
      priority: columnChunk(placement.priority, row),
      start: columnChunk(placement.start, row),
      end: columnChunk(placement.end, row),
    };
  }
}

export function decodePlacement(plan: Plan, chunks: readonly PlanChunk[]): Plan & Placement {
  const each = (field: keyof PlanChunk): Uint8Array[] => chunks.map((chunk) => chunk[field]);
  return {
    ...plan,
    hostOf: joinColumn(Int32Array, each("hostOf")),
    priority: joinColumn(Float64Array, each("priority")),
    start: joinColumn(Float64Array, each("start")),
    end: joinColumn(Float64Array, each("end")),
  };
}

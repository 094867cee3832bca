import { DropState } from "@freshet/api/graph";
import { isApp } from "@freshet/graph/graph";
import type { Ledger } from "../ledger.ts";

/** A clock may not tick during an app, and a weight of 0 would mean that nothing is known. */
const LEAST_SECONDS = 1e-6;

/** The seconds that a completed app took, or the bytes that completed data holds. NaN for any other drop. */
export function measured({ graph, table, startedAt, endedAt }: Ledger, drop: number): number {
  if (table.states[drop] !== DropState.COMPLETED) return Number.NaN;
  if (!isApp(graph, drop)) return table.sizes[drop];
  const origin = table.details.get(drop)?.work?.reusedFrom;
  if (origin) return Math.max(LEAST_SECONDS, (origin.endedAt - origin.startedAt) / 1000);
  return startedAt[drop] > 0 ? Math.max(LEAST_SECONDS, (endedAt[drop] - startedAt[drop]) / 1000) : Number.NaN;
}

import type { DropPath, PathWait } from "@freshet/api/paths";
import { type Plan, PlanChunk } from "@freshet/api/session";
import { CHUNK_ROWS, columnChunk, joinColumn } from "./columns.ts";
import { inMessages } from "./message-size.ts";

/** Where a session's named files and folders lie, and who waits for whom because of them. */
export interface PathLayout {
  /** In the order of their drops. */
  readonly paths: readonly DropPath[];
  readonly waits: readonly PathWait[];
}

export const NO_PATHS: PathLayout = { paths: [], waits: [] };

/** Where and in what order a graph's drops run. */
export interface Placement extends Omit<Plan, "id" | "session"> {
  /** Per drop, an index into `hosts`. */
  hostOf: Int32Array;
  /** Per drop; of the apps that are ready on a host, the highest starts first. */
  priority: Float64Array;
  /** Per drop, predicted seconds from the start of the run. */
  start: Float64Array;
  end: Float64Array;
  /** Only a session's plan has one, since it depends on what the agents have on their disks. */
  layout?: PathLayout;
  /** Per drop, what stands in for the graph's weights, if any have been learnt. The graph itself is never changed. */
  weights?: Float64Array;
}

export type StoredPlacement = Placement & { layout: PathLayout };

export function* encodePlacement(placement: Placement): Generator<PlanChunk> {
  for (let row = 0; row < placement.hostOf.length; row += CHUNK_ROWS) {
    yield PlanChunk.create({
      hostOf: columnChunk(placement.hostOf, row),
      priority: columnChunk(placement.priority, row),
      start: columnChunk(placement.start, row),
      end: columnChunk(placement.end, row),
      weights: placement.weights && columnChunk(placement.weights, row),
    });
  }
  yield* encodeLayout(placement.layout ?? NO_PATHS);
}

export function* encodeLayout({ paths, waits }: PathLayout): Generator<PlanChunk> {
  for (const some of inMessages(paths)) yield { ...PlanChunk.create(), paths: some };
  for (const some of inMessages(waits)) yield { ...PlanChunk.create(), waits: some };
}

export function decodePlacement(plan: Plan, chunks: readonly PlanChunk[]): Plan & StoredPlacement {
  const each = (field: "hostOf" | "priority" | "start" | "end"): Uint8Array[] => chunks.map((chunk) => chunk[field]);
  const weights = chunks.flatMap((chunk) => chunk.weights ?? []);
  return {
    ...plan,
    ...(weights.length > 0 && { weights: joinColumn(Float64Array, weights) }),
    hostOf: joinColumn(Int32Array, each("hostOf")),
    priority: joinColumn(Float64Array, each("priority")),
    start: joinColumn(Float64Array, each("start")),
    end: joinColumn(Float64Array, each("end")),
    layout: { paths: chunks.flatMap(({ paths }) => paths), waits: chunks.flatMap(({ waits }) => waits) },
  };
}

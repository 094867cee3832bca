import type { Agent } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { preciseNow } from "@freshet/components/timer";
import { telemetry } from "@freshet/telemetry/telemetry";

const GAUGES = [
  ["freshet.apps.queued", "queuedApps"],
  ["freshet.apps.running", "runningApps"],
  ["freshet.cores.busy", "busyCores"],
  ["freshet.memory.used_bytes", "usedMemoryBytes"],
] as const;

/** Gives the function that stops it. */
export function observeLoad(agent: string, load: () => Pick<Agent, (typeof GAUGES)[number][1]>): () => void {
  const stops = GAUGES.map(([name, field]) => telemetry?.observe(name, () => [[load()[field], { agent }]]));
  return () => {
    for (const stop of stops) stop?.();
  };
}

/** Measured on the agent, so that both ends of the lag are read from one clock. */
export function withRecordLag(catalog: WorkCatalogServiceClient): WorkCatalogServiceClient {
  if (!telemetry) return catalog;
  return {
    ...catalog,
    async recordChanges(request, options) {
      const response = await catalog.recordChanges(request, options);
      const oldest = request.changes?.endedAt?.find((time) => time > 0);
      if (oldest && response.accepted) {
        telemetry?.measure("freshet.record.lag_seconds", (preciseNow() - oldest) / 1000, { agent: request.agent });
      }
      return response;
    },
  };
}

type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The same chunks, counted as they pass. */
export function moved<T extends Bytes>(chunks: T, direction: "sent" | "received"): T | AsyncIterable<Uint8Array> {
  return telemetry ? counted(chunks, direction) : chunks;
}

async function* counted(chunks: Bytes, direction: string): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    telemetry?.measure("freshet.moved_bytes", chunk.length, { direction });
    yield chunk;
  }
}

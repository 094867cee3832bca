import { Parcel, ReportLoadResponse } from "@freshet/api/balance";
import { Agent } from "@freshet/api/session";
import { demandOf } from "@freshet/graph/demand";
import type { Params } from "@freshet/graph/graph";
import { expect, it } from "vitest";
import { chooseMoves } from "./choice.ts";
import { idlePartOf, type Load } from "./loads.ts";

const GIB = 2 ** 30;
const agent = Agent.create({ cores: 32, memoryBytes: 8 * GIB, gpus: 1, resources: { licence: 1 } });

/** How many of ten waiting apps go to an agent like their own. */
function movesFor(params: Params, busy: Partial<Load> = {}): number {
  const parcels = Array.from({ length: 10 }, (_, app) => Parcel.create({ drops: [app], seconds: 1 }));
  const idle = idlePartOf({ ...ReportLoadResponse.create(busy), agent });
  return chooseMoves([{ agent, slowness: 1, offer: { nextStart: 0.5, parcels } }], [{ agent, slowness: 1, idle }], {
    demandOf: () => demandOf(params),
    hostOf: () => "",
    mayGo: () => true,
    partFor: (drops) => [...drops],
  }).length;
}

it.each<[Params, Partial<Load>]>([
  [{ num_cpus: 32 }, { busyCores: 1 }],
  [{ num_gpus: 1 }, { busyGpus: 0.5 }],
  [{ memory_mb: 8192 }, { busyMemoryBytes: 8 * GIB }],
  [{ resources: "licence=1" }, { busyResources: { licence: 1 } }],
])("halves a queue of apps that need %j, unless the taker has %j", (params, busy) => {
  expect([movesFor(params), movesFor(params, busy)]).toEqual([5, 0]);
});

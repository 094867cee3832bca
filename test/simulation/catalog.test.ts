import { DropState } from "@freshet/api/graph";
import { SessionState } from "@freshet/api/session";
import type { WorkCatalogServiceClient, WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import { inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { storeAmendment } from "@freshet/graph/plan-amendments";
import { readPlacement } from "@freshet/graph/record-reader";
import { storePlan } from "@freshet/graph/store-plan";
import { inProcess } from "@freshet/rpc/in-process";
import type { Service } from "@freshet/rpc/service";
import { mapEach, streamOf } from "@freshet/rpc/streams";
import { silentLogger } from "@freshet/telemetry/log";
import { createWorkCatalog } from "@freshet/work-catalog/main";
import { WORK_CATALOG_SCHEMAS } from "@freshet/work-catalog/migrations";
import { describe, expect, it, onTestFinished } from "vitest";
import { testDatabases } from "../support/databases.ts";
import { sketch } from "../support/sketch.ts";
import { until } from "../support/until.ts";
import { Catalog } from "./catalog.ts";

const session = "s";
const graph = sketch("A>a");
const agent = { name: "agent", incarnation: "first" };

async function simulated(): Promise<WorkCatalogServiceClient> {
  return inProcess(new Catalog(session, graph).service(), silentLogger);
}

async function real(): Promise<WorkCatalogServiceClient> {
  const { database, stop } = await testDatabases[0].start(WORK_CATALOG_SCHEMAS);
  const { services, close } = createWorkCatalog(database);
  onTestFinished(() => {
    close();
    return stop();
  });
  const catalog = inProcess(services[0] as Service<WorkCatalogServiceDefinition>, silentLogger);
  await catalog.insertSession(streamOf(mapEach(encodeGraph(graph), (chunk) => ({ session, chunk }))));
  return catalog;
}

describe.each(Object.entries({ real, simulated }))("the %s catalog", (_, start) => {
  it("grants leases, fences batches, keeps track of agents and amends plans", async () => {
    const catalog = await start();
    const [changes] = inBatches([{ drop: 0, state: DropState.COMPLETED }]);
    const record = async (epoch: number): Promise<boolean> =>
      (await catalog.recordChanges({ session, epoch, agent: agent.name, batchId: "batch", changes })).accepted;
    const claims = async (holder: string, how = {}): Promise<boolean> =>
      (await catalog.claimSessions({ holder, ...how })).sessions.includes(session);
    async function beat(incarnation: string, leaving = false): Promise<object> {
      const heartbeats = [{ agent: { ...agent, incarnation }, sessions: [session], leaving }];
      const [{ obsolete }] = (await catalog.recordHeartbeats({ heartbeats })).answers;
      return { ...(await catalog.listAgents({})).agents[0], obsolete };
    }

    expect([await record(0), await claims("x")]).toEqual([false, false]);
    const deployment = { state: SessionState.DEPLOYING, holder: "x", beginEpoch: true, members: [agent] };
    await catalog.updateSession({ session, ...deployment });
    expect([await record(0), await record(1), await record(1)]).toEqual([false, true, true]);
    expect((await catalog.getSession({ session })).session?.version).toBe(1);

    expect([await claims("x"), await claims("y", { resign: true }), await claims("y")]).toEqual([true, false, false]);
    await claims("x", { resign: true });
    await until("the lease has passed on", () => claims("y"));
    expect([await claims("x"), await claims("x", { sole: true })]).toEqual([false, true]);

    expect(await beat("first")).toMatchObject({ alive: true, draining: false, obsolete: [] });
    await catalog.markDraining({ agent: agent.name, draining: true });
    expect(await beat("first")).toMatchObject({ draining: true });
    expect(await beat("second")).toMatchObject({ draining: false, obsolete: [session] });
    expect(await beat("first", true)).toMatchObject({ incarnation: "second", alive: true });
    expect(await beat("second", true)).toMatchObject({ alive: false });

    const column = Float64Array.of(3, 4);
    const figures = { algorithm: "", makespan: 0, lowerBound: 0, dataMoved: 0, start: column, end: column };
    const planned = { ...figures, priority: column, hosts: ["x"], hostOf: Int32Array.of(0, 0) };
    const moved = { ...planned, hosts: ["x", "y", "z"], hostOf: Int32Array.of(1, 2) };
    let amends = await storePlan(catalog, planned, session);
    for (const drop of [0, 1])
      amends = await storeAmendment(catalog, moved, { session, amends, moved: Int32Array.of(drop) });
    expect(await readPlacement(catalog, amends)).toMatchObject(moved);
  });
});

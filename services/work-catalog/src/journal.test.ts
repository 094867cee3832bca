import { DropState } from "@freshet/api/graph";
import { SessionState } from "@freshet/api/session";
import { RecordChangesRequest, UpdateSessionRequest } from "@freshet/api/work_catalog";
import { inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { readDropSpecs } from "@freshet/graph/drop-specs/read";
import { type TestDatabase, testDatabases } from "@freshet/test/databases";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { preparePart } from "./graphs.ts";
import { WORK_CATALOG_SCHEMAS } from "./migrations.ts";
import { Sessions } from "./sessions.ts";

const DROPS = 12;
const SPECS = Array.from({ length: DROPS }, (_, drop) => ({ oid: `d${drop}`, categoryType: "Data" }));

function completing(session: string, drop: number, more: Partial<RecordChangesRequest> = {}): RecordChangesRequest {
  const [changes] = inBatches([{ drop, state: DropState.COMPLETED }]);
  return RecordChangesRequest.create({ session, agent: "a", epoch: 1, batchId: `batch-${drop}`, changes, ...more });
}

describe.each(testDatabases)("a session's journal on $name", ({ start }) => {
  let started: TestDatabase;
  let sessions: Sessions;
  beforeAll(async () => {
    started = await start(WORK_CATALOG_SCHEMAS);
    sessions = new Sessions(started.database, []);
  });
  afterAll(() => {
    sessions.close();
    return started.stop();
  });

  async function begin(session: string): Promise<void> {
    await sessions.insert(session, "", await preparePart([...encodeGraph(readDropSpecs(SPECS, ""))]));
    await sessions.update(UpdateSessionRequest.create({ session, state: SessionState.RUNNING, beginEpoch: true }));
  }

  it("takes each batch once, however often and how close together it is sent", async () => {
    await begin("repeats");
    const sendings = Array.from({ length: 3 * DROPS }, (_, at) => completing("repeats", Math.floor(at / 3)));
    expect(await Promise.all(sendings.map((batch) => sessions.record(batch)))).not.toContain(false);
    expect(await sessions.record(sendings[0])).toBe(true);
    expect(await sessions.get("repeats")).toMatchObject({ version: DROPS, data: { completed: DROPS } });
  });

  it("refuses batches of an earlier epoch, of an ended session and of an unknown one", async () => {
    await begin("fenced");
    await sessions.update(UpdateSessionRequest.create({ session: "fenced", beginEpoch: true }));
    expect(await sessions.record(completing("fenced", 0))).toBe(false);
    expect(await sessions.record(completing("fenced", 1, { epoch: 2, endReached: true }))).toBe(true);
    await sessions.update(UpdateSessionRequest.create({ session: "fenced", state: SessionState.FAILED }));
    expect(await sessions.record(completing("fenced", 2, { epoch: 2 }))).toBe(false);
    expect(await sessions.record(completing("unknown", 0))).toBe(false);
    expect(await sessions.get("fenced")).toMatchObject({ version: 1, endReached: true, data: { completed: 1 } });
  });
});

import type { HeartbeatRequest, HeartbeatResponse } from "@freshet/api/scheduler";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { pause, withDeadline } from "@freshet/rpc/retry";

const CALL_MS = 3_000;
const REST_PER_HEARTBEAT_MS = 20;
const LONGEST_REST_MS = 200;

/** Passes heartbeats on to the catalog in batches, so that its load does not grow with the fleet. */
export class Heartbeats {
  private readonly catalog: WorkCatalogServiceClient;
  private filling?: { heartbeats: HeartbeatRequest[]; answers: Promise<HeartbeatResponse[]> };
  private rested: Promise<unknown> = Promise.resolve();

  constructor(catalog: WorkCatalogServiceClient) {
    this.catalog = catalog;
  }

  async pass(heartbeat: HeartbeatRequest): Promise<HeartbeatResponse> {
    this.filling ??= this.nextBatch();
    const { heartbeats, answers } = this.filling;
    const position = heartbeats.push(heartbeat) - 1;
    return (await answers)[position];
  }

  private nextBatch(): NonNullable<Heartbeats["filling"]> {
    const heartbeats: HeartbeatRequest[] = [];
    const answers = this.rested.then(async () => {
      this.filling = undefined;
      return (await withDeadline(CALL_MS, (signal) => this.catalog.recordHeartbeats({ heartbeats }, { signal })))
        .answers;
    });
    // The larger this batch was, the longer the next one collects heartbeats. After a batch of one there is no pause.
    const rest = (): unknown =>
      heartbeats.length > 1 && pause(Math.min(LONGEST_REST_MS, REST_PER_HEARTBEAT_MS * heartbeats.length));
    this.rested = answers.then(rest, rest);
    return { heartbeats, answers };
  }
}

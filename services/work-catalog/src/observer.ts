import type { DropChanges } from "@freshet/api/session";
import type { Orm } from "@freshet/db/database";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { SessionKey, SessionRow } from "./tables.ts";

/**
 * Keeps further tables in step with the record. Each method runs inside the transaction that makes the change, with
 * the session's row locked, and must use only the `orm` it is given.
 */
export interface RecordObserver {
  /** Whether it wants to hear of the changes and batches of a session with this graph. */
  follows(graph: PhysicalGraph): boolean;
  /** The session has moved to another state. */
  sessionChanged(orm: Orm, session: SessionRow, graph: PhysicalGraph): Promise<void>;
  /** Called once per batch. `agent` is empty for the scheduler, whose rows override final states. */
  batchRecorded(
    orm: Orm,
    session: SessionKey,
    graph: PhysicalGraph,
    changes: DropChanges,
    agent: string,
  ): Promise<void>;
  sessionDeleted(orm: Orm, session: SessionRow): Promise<void>;
}

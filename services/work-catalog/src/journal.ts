import { DropState } from "@freshet/api/graph";
import { DropChanges } from "@freshet/api/session";
import type { RecordChangesRequest } from "@freshet/api/work_catalog";
import { type Database, isUniqueViolation, type Orm } from "@freshet/db/database";
import { ServerError, Status } from "@freshet/rpc/errors";
import { eq, type SQL, sql } from "drizzle-orm";
import type { RecordObserver } from "./observer.ts";
import { pack } from "./packing.ts";
import { ACTIVE } from "./session-rules.ts";
import { type SessionKey, sessions } from "./tables.ts";
import { advance, type Views } from "./views.ts";

/** Adds batches of state changes to sessions' journals: each once, and only in the epoch that it was made in. */
export class Journal {
  private readonly findHead;

  constructor(
    private readonly database: Database,
    private readonly views: Views,
    private readonly observers: readonly RecordObserver[],
  ) {
    // Not the whole row: its list of members grows with the fleet, as the rate of batches does.
    const head = { id: sessions.id, uid: sessions.uid, parts: sessions.parts, drops: sessions.drops };
    const byId = eq(sessions.id, sql.placeholder("id"));
    this.findHead = database.orm.select(head).from(sessions).where(byId).prepare("head");
  }

  /** Whether the batch is in the journal now, be it from an earlier call. */
  async record(request: RecordChangesRequest): Promise<boolean> {
    const { agent, changes = DropChanges.create() } = request;
    const [head] = await this.findHead.execute({ id: request.session });
    if (!head) return false;
    checkChanges(changes, head.drops);
    const [view, packed] = await Promise.all([this.views.cached(head), pack(DropChanges, changes)]);
    const following = this.observers.filter((observer) => observer.follows(view.graph));
    const write = async (orm: Orm): Promise<number | undefined> => {
      const version = await append(orm, head, request, packed);
      if (version === undefined) return undefined;
      for (const observer of following) await observer.batchRecorded(orm, head, view.graph, changes, agent);
      return version;
    };
    const writing = following.length > 0 ? this.database.transaction(write) : write(this.database.orm);
    // A batch that is sent again while its first sending is being committed gets as far as the unique index.
    const version = await writing.catch((error) => (isUniqueViolation(error) ? undefined : Promise.reject(error)));
    if (version === undefined) return isRepeated(this.database.orm, head, request);
    advance(view, version, changes, agent);
    return true;
  }
}

function inEpoch({ id, uid }: SessionKey, { epoch }: RecordChangesRequest): SQL {
  return sql`id = ${id} and uid = ${uid} and epoch = ${epoch} and state in ${ACTIVE}`;
}

function hasBatch({ session, batchId }: RecordChangesRequest): SQL {
  return sql`exists (select from state_batches where session = ${session} and batch_id = ${batchId})`;
}

/** Gives the batch's version. It is one statement, since all agents of a session wait in turn for its row. */
async function append(
  orm: Orm,
  head: SessionKey,
  request: RecordChangesRequest,
  packed: Uint8Array,
): Promise<number | undefined> {
  const rows = await orm.execute<{ version: number }>(sql`
    with raised as (
      update sessions set version = version + 1, end_reached = end_reached or ${request.endReached}
      where ${inEpoch(head, request)} and not ${hasBatch(request)}
      returning id, version)
    insert into state_batches (session, version, batch_id, agent, packed)
    select id, version, ${request.batchId}, ${request.agent}, ${packed} from raised
    returning version`);
  return rows.at(0)?.version;
}

async function isRepeated(orm: Orm, head: SessionKey, request: RecordChangesRequest): Promise<boolean> {
  const rows = await orm.execute(sql`select id from sessions where ${inEpoch(head, request)} and ${hasBatch(request)}`);
  return rows.length > 0;
}

/** The journal is replayed for ever, so nothing malformed may enter it. */
function checkChanges(changes: DropChanges, drops: number): void {
  const { states, attempts, sizes, checksums, startedAt, endedAt } = changes;
  const sound =
    [states, attempts, sizes, checksums, startedAt, endedAt].every(
      (column) => column.length === changes.drops.length,
    ) &&
    changes.drops.every((drop) => drop < drops) &&
    states.every((state) => state >= DropState.INITIALIZED && state <= DropState.SKIPPED);
  if (!sound) throw new ServerError(Status.INVALID_ARGUMENT, "the batch does not fit the session's graph");
}

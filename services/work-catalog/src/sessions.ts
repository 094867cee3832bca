import { Session, SessionState } from "@freshet/api/session";
import type {
  ClaimSessionsRequest,
  InsertSessionResponse,
  RecordChangesRequest,
  UpdateSessionRequest,
} from "@freshet/api/work_catalog";
import type { Database, Orm } from "@freshet/db/database";
import { joinGraphs } from "@freshet/graph/join";
import { InputError, inputError } from "@freshet/input/problems";
import { ServerError, Status } from "@freshet/rpc/errors";
import { and, desc, eq, inArray, lt, or, sql } from "drizzle-orm";
import { type GraphPart, insertPart, loadParts } from "./graphs.ts";
import { Journal } from "./journal.ts";
import type { RecordObserver } from "./observer.ts";
import { ACTIVE, applyUpdate, LEASE_MS, requireState, toSession } from "./session-rules.ts";
import type { SessionView } from "./session-view.ts";
import { type SessionRow, sessions } from "./tables.ts";
import { rememberNodes } from "./usage/node-history.ts";
import { Views } from "./views.ts";

const LEASE_END = sql.raw(`now() + interval '${LEASE_MS} milliseconds'`);
const BEING_BUILT = [SessionState.PRISTINE, SessionState.BUILDING];

/** Sessions and their graphs. */
export class Sessions {
  private readonly database: Database;
  private readonly observers: readonly RecordObserver[];
  private readonly views: Views;
  private readonly journal: Journal;

  constructor(database: Database, observers: readonly RecordObserver[]) {
    this.database = database;
    this.observers = observers;
    this.views = new Views(database);
    this.journal = new Journal(database, this.views, observers);
  }

  async get(id: string): Promise<Session> {
    const row = await findRow(this.database.orm, id);
    const session = await this.describe(row);
    // Version 0.1.0 did not store this count. A list of sessions goes without it, rather than read every journal.
    if (session.apps?.error) session.appsNotRun ??= (await this.views.current(row)).ledger.tally().appsNotRun;
    return session;
  }

  async view(id: string): Promise<{ row: SessionRow; view: SessionView }> {
    const row = await findRow(this.database.orm, id);
    return { row, view: await this.views.current(row) };
  }

  async list(limit: number, activeOnly: boolean): Promise<Session[]> {
    const query = this.database.orm
      .select()
      .from(sessions)
      .where(activeOnly ? inArray(sessions.state, ACTIVE) : undefined)
      .orderBy(desc(sessions.createdAt));
    const rows = await (limit > 0 ? query.limit(limit) : query);
    return Promise.all(rows.map((row) => this.describe(row)));
  }

  async insert(id: string, name: string, part: GraphPart | undefined): Promise<InsertSessionResponse> {
    const graph = part && { drops: part.graph.oids.length, parts: 1, graphDigest: part.digest };
    const state = part ? SessionState.BUILDING : SessionState.PRISTINE;
    const inserted = await this.database.transaction(async (orm) => {
      const values = { id, name: name.replaceAll("\0", ""), state, createdAt: Date.now(), ...graph };
      const [row] = await orm.insert(sessions).values(values).onConflictDoNothing().returning();
      if (row && part) await insertPart(orm, id, 0, part);
      return row as SessionRow | undefined;
    });
    if (inserted && part) this.views.seed(inserted, part.graph);
    const row = inserted ?? (await findRow(this.database.orm, id));
    const sameGraph = !inserted && row.graphDigest === part?.digest;
    return { session: await this.describe(row), created: inserted !== undefined, sameGraph };
  }

  async append(id: string, part: GraphPart): Promise<Session> {
    const row = await this.database.transaction(async (orm) => {
      const before = await findRow(orm, id, "lock");
      requireState(before, BEING_BUILT);
      const known = new Set((await loadParts(orm, id)).parts.flatMap((earlier) => earlier.oids));
      const repeated = part.graph.oids.find((oid) => known.has(oid));
      if (repeated !== undefined)
        throw inputError(`the session already has a drop "${repeated}"`, "Give each drop its own oid.");
      await insertPart(orm, id, before.parts, part);
      const drops = before.drops + part.graph.oids.length;
      return saveRow(orm, id, { state: SessionState.BUILDING, parts: before.parts + 1, drops, graphDigest: "" });
    });
    return this.describe(row);
  }

  async update(update: UpdateSessionRequest): Promise<Session> {
    const id = update.session;
    const found = await findRow(this.database.orm, id);
    if (update.state === SessionState.DEPLOYING && found.graphDigest === "") await this.checkLinks(id);
    const view = await this.views.current(found);
    const row = await this.database.transaction(async (orm) => {
      const before = await findRow(orm, id, "lock");
      if (before.parts !== found.parts)
        throw new ServerError(Status.ABORTED, `session ${id} has just been appended to`);
      const changed = applyUpdate(before, update, Date.now());
      if (changed.endedAt && view.version === before.version) {
        changed.tally = Session.encode(Session.fromPartial(view.ledger.tally())).finish();
      }
      const after = await saveRow(orm, id, changed, update.holder !== undefined);
      if (changed.endedAt) await rememberNodes(orm, after, view.ledger);
      if (after.state !== before.state) {
        for (const observer of this.observers)
          if (observer.follows(view.graph)) await observer.sessionChanged(orm, after, view.graph);
      }
      return after;
    });
    return this.describe(row);
  }

  async delete(id: string): Promise<void> {
    await this.database.transaction(async (orm) => {
      const row = await findRow(orm, id, "lock");
      requireState(row, [...BEING_BUILT, SessionState.FINISHED, SessionState.CANCELLED, SessionState.FAILED]);
      for (const observer of this.observers) await observer.sessionDeleted(orm, row);
      await orm.delete(sessions).where(eq(sessions.id, id));
      this.views.forget(row);
    });
  }

  async claim({ holder, sole, resign }: ClaimSessionsRequest): Promise<string[]> {
    const mine = eq(sessions.holder, holder);
    const claimable = resign ? mine : or(mine, lt(sessions.leaseUntil, sql`now()`));
    const rows = await this.database.orm
      .update(sessions)
      .set({ holder, leaseUntil: resign ? sql`now()` : LEASE_END })
      .where(and(inArray(sessions.state, ACTIVE), sole && !resign ? undefined : claimable))
      .returning({ id: sessions.id });
    return resign ? [] : rows.map((row) => row.id);
  }

  record(request: RecordChangesRequest): Promise<boolean> {
    return this.journal.record(request);
  }

  close(): void {
    this.views.close();
  }

  private async describe(row: SessionRow): Promise<Session> {
    return toSession(row, row.tally ? Session.decode(row.tally) : (await this.views.current(row)).ledger.tally());
  }

  private async checkLinks(id: string): Promise<void> {
    const { parts, links } = await loadParts(this.database.orm, id);
    const problems = joinGraphs(parts, links).dangling.map(({ source, target }) => ({
      file: "",
      place: `the link from "${source}" to "${target}"`,
      message: "one of its ends is not in the session",
      remedy: "Append that drop before deploying.",
    }));
    if (problems.length > 0) throw new InputError(problems);
  }
}

async function findRow(orm: Orm, id: string, lock?: "lock"): Promise<SessionRow> {
  const query = orm.select().from(sessions).where(eq(sessions.id, id));
  const [row] = id.includes("\0") ? [] : await (lock ? query.for("update") : query);
  if (!row) throw new ServerError(Status.NOT_FOUND, `there is no session "${id}"; \`freshet sessions\` lists them`);
  return row;
}

async function saveRow(orm: Orm, id: string, changed: Partial<SessionRow>, newLease = false): Promise<SessionRow> {
  const values = newLease ? { ...changed, leaseUntil: LEASE_END } : changed;
  const [row] = await orm.update(sessions).set(values).where(eq(sessions.id, id)).returning();
  return row;
}

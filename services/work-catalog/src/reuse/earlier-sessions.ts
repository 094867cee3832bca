import { SessionOptions } from "@freshet/api/session";
import type { Database } from "@freshet/db/database";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { and, desc, eq, gt, sql } from "drizzle-orm";
import type { SessionView } from "../session-view.ts";
import type { Sessions } from "../sessions.ts";
import { resultIndexes, sessions } from "../tables.ts";
import { ResultIndex } from "./result-index.ts";
import { SessionResults } from "./session-results.ts";

const resultsOfView = new WeakMap<SessionView, SessionResults>();

/** One session as a search sees it. Its index and its journal are read only when they are needed. */
export class EarlierSession {
  private loadedIndex?: Promise<ResultIndex | undefined>;
  private loadedView?: Promise<SessionView | undefined>;

  constructor(
    private readonly database: Database,
    private readonly record: Sessions,
    private readonly row: { id: string; uid: string; version: number },
  ) {}

  get id(): string {
    return this.row.id;
  }

  /** The first search that comes to a session makes its index. Undefined if the session has been deleted. */
  index(): Promise<ResultIndex | undefined> {
    this.loadedIndex ??= this.loadIndex();
    return this.loadedIndex;
  }

  async results(): Promise<SessionResults | undefined> {
    this.loadedView ??= this.record.view(this.id).then(
      ({ view }) => view,
      (error) => (hasStatus(error, Status.NOT_FOUND) ? undefined : Promise.reject(error)),
    );
    const view = await this.loadedView;
    if (view && resultsOfView.get(view)?.version !== view.version)
      resultsOfView.set(view, new SessionResults(this.id, view));
    return view && resultsOfView.get(view);
  }

  private async loadIndex(): Promise<ResultIndex | undefined> {
    const { orm } = this.database;
    const { id, uid, version } = this.row;
    const isCurrent = and(eq(resultIndexes.session, id), eq(resultIndexes.version, version));
    const [stored] = await orm.select().from(resultIndexes).where(isCurrent);
    if (stored) return ResultIndex.decode(stored.entries);
    const results = await this.results();
    if (!results) return undefined;
    const index = ResultIndex.of(results);
    await orm.execute(sql`
      insert into result_indexes (session, version, entries)
      select id, ${results.version}, ${index.encode()} from sessions where id = ${id} and uid = ${uid} for key share
      on conflict (session) do update set version = excluded.version, entries = excluded.entries`);
    return index;
  }
}

/** The sessions that may have results, the newest first. A simulated one has none. */
export async function earlierSessions(database: Database, record: Sessions, asker: string): Promise<EarlierSession[]> {
  const { id, uid, version, options } = sessions;
  const rows = await database.orm
    .select({ id, uid, version, options })
    .from(sessions)
    .where(gt(version, 0))
    .orderBy(desc(sessions.createdAt));
  return rows
    .filter((row) => row.id !== asker && !(row.options && SessionOptions.decode(row.options).simulate))
    .map((row) => new EarlierSession(database, record, row));
}

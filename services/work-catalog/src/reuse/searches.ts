import type { WorkAnswer } from "@freshet/api/reuse";
import type { FindResultsRequest } from "@freshet/api/work_catalog";
import type { Database } from "@freshet/db/database";
import type { Sessions } from "../sessions.ts";
import { type EarlierSession, earlierSessions } from "./earlier-sessions.ts";
import { Search } from "./search.ts";

const MOST_SEARCHES = 64;
/** After so long, a search lets go of the sessions that it has read, and lists them afresh for its next question. */
const LISTED_MS = 30_000;

interface Asker {
  readonly search: Search;
  earlier?: Promise<EarlierSession[]>;
}

/** The searches of the sessions that have asked most recently. */
export class Searches {
  private readonly askers = new Map<string, Asker>();

  constructor(
    private readonly database: Database,
    private readonly sessions: Sessions,
  ) {}

  async find({ asker: id, queries }: FindResultsRequest): Promise<WorkAnswer[]> {
    const asker = this.askers.get(id) ?? { search: new Search() };
    this.forget(id);
    this.askers.set(id, asker);
    if (this.askers.size > MOST_SEARCHES) this.forget(this.askers.keys().next().value as string);
    const unlist = (): void => {
      asker.earlier = undefined;
    };
    if (!asker.earlier) setTimeout(unlist, LISTED_MS).unref();
    asker.earlier ??= earlierSessions(this.database, this.sessions, id);
    try {
      return await asker.search.answer(queries, await asker.earlier);
    } catch (error) {
      unlist();
      throw error;
    }
  }

  /** For a session that is deleted, since another may get its id. */
  forget(asker: string): void {
    this.askers.delete(asker);
  }
}

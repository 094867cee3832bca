import { SessionOptions, SessionState } from "@freshet/api/session";
import { NodeHistory } from "@freshet/api/work_catalog";
import type { Orm } from "@freshet/db/database";
import { isApp } from "@freshet/graph/graph";
import { dropsByNodeKey, nodeKeys } from "@freshet/graph/learning/same-nodes";
import { meanOfKnown, NOTABLE_SECONDS } from "@freshet/graph/learning/weights";
import { lt, type SQL, sql } from "drizzle-orm";
import type { Ledger } from "../ledger.ts";
import { nodeHistory, type SessionRow } from "../tables.ts";
import { measured } from "./measured.ts";

const KEPT_MS = 180 * 24 * 3600 * 1000;
const ROWS_PER_STATEMENT = 2_000;
/** Of a node with more instances, only the mean is kept. */
const MOST_INSTANCES = 100_000;
/** Any number that no other user of advisory locks in this database has. */
const WRITERS_LOCK = 0x6c6561726e;

export async function recallNodes(orm: Orm, keys: readonly string[]): Promise<NodeHistory[]> {
  const rows = await orm.select().from(nodeHistory).where(keyIsAmong(keys));
  return rows.map(({ history }) => NodeHistory.decode(history));
}

/** Keeps the times and sizes of a session that has just ended, for later runs of its nodes. Needs a transaction. */
export async function rememberNodes(orm: Orm, session: SessionRow, ledger: Ledger): Promise<void> {
  if (session.options && SessionOptions.decode(session.options).simulate) return;
  const { graph } = ledger;
  const isNotable = graph.oids.some((_, drop) => isApp(graph, drop) && measured(ledger, drop) >= NOTABLE_SECONDS);
  if (!isNotable && session.state !== SessionState.FINISHED) return;
  const keys = nodeKeys(graph);
  const earlier = new Map((await recallNodes(orm, keys)).map(({ key, values }) => [key, values]));
  if (!isNotable && earlier.size === 0) return;

  const rows = [...dropsByNodeKey(graph, keys)].flatMap(([key, drops]) => {
    const latest = drops.map((drop) => measured(ledger, drop));
    if (latest.every(Number.isNaN)) return [];
    const history = NodeHistory.encode({ key, values: merged(latest, earlier.get(key)) }).finish();
    return { key, history, seenAt: session.endedAt };
  });
  // Two sessions that end together could otherwise each wait for rows that the other has written.
  await orm.execute(sql`select pg_advisory_xact_lock(${sql.raw(String(WRITERS_LOCK))})`);
  const set = { history: sql`excluded.history`, seenAt: session.endedAt };
  for (let at = 0; at < rows.length; at += ROWS_PER_STATEMENT) {
    const some = rows.slice(at, at + ROWS_PER_STATEMENT);
    await orm.insert(nodeHistory).values(some).onConflictDoUpdate({ target: nodeHistory.key, set });
  }
  await orm.delete(nodeHistory).where(lt(nodeHistory.seenAt, session.endedAt - KEPT_MS));
}

/** An instance that did not complete this time keeps its earlier figure. */
function merged(latest: number[], earlier: readonly number[] = []): number[] {
  if (latest.length > MOST_INSTANCES) return [meanOfKnown(latest)];
  if (earlier.length !== latest.length) return latest;
  return latest.map((value, instance) => (Number.isNaN(value) ? earlier[instance] : value));
}

/** The keys go as one parameter, since a statement takes only so many. */
function keyIsAmong(keys: readonly string[]): SQL {
  return sql`${nodeHistory.key} = any(string_to_array(${keys.join(" ")}, ' '))`;
}

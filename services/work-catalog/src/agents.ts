import type { HeartbeatRequest, HeartbeatResponse } from "@freshet/api/scheduler";
import { Agent } from "@freshet/api/session";
import { arrayParam } from "@freshet/db/columns";
import type { Orm } from "@freshet/db/database";
import { hasEnded } from "@freshet/graph/states";
import { ServerError, Status } from "@freshet/rpc/errors";
import { eq, getTableColumns, sql } from "drizzle-orm";
import { agents, sessions } from "./tables.ts";

/** Agents report every second. All ages are taken by the database's clock, so hosts' clocks may differ. */
const SILENCE_MS = 4_000;
const SILENT_MS = sql<number>`(extract(epoch from now() - ${agents.seenAt}) * 1000)::float8`;

/** An agent's last report, with what the catalog knows besides. */
export function listedAgent(
  report: Agent,
  { draining, departed, silentMs }: Pick<Agent, "draining" | "silentMs"> & { departed: boolean },
): Agent {
  return { ...report, draining: draining || report.draining, silentMs, alive: !departed && silentMs < SILENCE_MS };
}

export async function listAgents(orm: Orm): Promise<Agent[]> {
  const rows = await orm.select({ ...getTableColumns(agents), silentMs: SILENT_MS }).from(agents);
  return rows
    .map(({ report, ...standing }) => listedAgent(Agent.decode(report), standing))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/** Two statements, however many heartbeats there are. */
export async function recordHeartbeats(orm: Orm, heartbeats: HeartbeatRequest[]): Promise<HeartbeatResponse[]> {
  const latest = new Map(
    heartbeats.flatMap(({ agent, leaving }) => (agent ? [[agent.name, { agent, leaving }] as const] : [])),
  );
  // In one order, so that two schedulers' batches cannot deadlock.
  const rows = [...latest]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { agent, leaving }]) => ({
      name,
      incarnation: agent.incarnation,
      report: Agent.encode(agent).finish(),
      departed: leaving,
    }));
  const sameProcess = sql`${agents.incarnation} = excluded.incarnation`;
  if (rows.length > 0) {
    await orm
      .insert(agents)
      .values(rows)
      .onConflictDoUpdate({
        target: agents.name,
        set: {
          incarnation: sql`excluded.incarnation`,
          report: sql`excluded.report`,
          departed: sql`excluded.departed`,
          seenAt: sql`now()`,
          draining: sql`${agents.draining} and ${sameProcess}`,
        },
        // The farewell of an earlier process must not unseat its successor.
        setWhere: sql`not excluded.departed or ${sameProcess}`,
      });
  }
  const members = await membersOf(orm, [...new Set(heartbeats.flatMap((heartbeat) => heartbeat.sessions))]);
  return heartbeats.map(({ agent, sessions: held }) => ({
    obsolete: held.filter((session) => !agent || members.get(session)?.get(agent.name) !== agent.incarnation),
  }));
}

/** For each of these sessions that has not ended, its members' incarnations by name. */
async function membersOf(orm: Orm, ids: string[]): Promise<Map<string, Map<string, string>>> {
  if (ids.length === 0) return new Map();
  const rows = await orm
    .select({ id: sessions.id, state: sessions.state, members: sessions.members })
    .from(sessions)
    .where(sql`${sessions.id} = any(${arrayParam(ids, "text")})`);
  const running = rows.filter(({ state }) => !hasEnded(state));
  return new Map(
    running.map(({ id, members }) => [id, new Map(members.map(({ name, incarnation }) => [name, incarnation]))]),
  );
}

export async function markDraining(orm: Orm, name: string, draining: boolean): Promise<void> {
  const rows = await orm.update(agents).set({ draining }).where(eq(agents.name, name)).returning({ name: agents.name });
  if (rows.length === 0)
    throw new ServerError(Status.NOT_FOUND, `there is no agent "${name}"; \`freshet nodes\` lists them`);
}

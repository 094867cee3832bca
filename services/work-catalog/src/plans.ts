import { randomBytes } from "node:crypto";
import { Plan, PlanChunk, SessionState } from "@freshet/api/session";
import type { Database } from "@freshet/db/database";
import { decodePlacement, type Placement } from "@freshet/graph/plan";
import { amend } from "@freshet/graph/plan-amendments";
import { ServerError, Status } from "@freshet/rpc/errors";
import { and, asc, eq, lt, notExists, or } from "drizzle-orm";
import { pack, unpack } from "./packing.ts";
import { planChunks, plans, sessions } from "./tables.ts";

export async function insertPlan(database: Database, plan: Plan, chunks: PlanChunk[]): Promise<string> {
  const id = `plan-${randomBytes(6).toString("hex")}`;
  const packed = await Promise.all(chunks.map((chunk) => pack(PlanChunk, chunk)));
  await database.transaction(async (orm) => {
    const summary = Plan.encode({ ...plan, id, createdAt: Date.now() }).finish();
    await orm.insert(plans).values({ id, session: plan.session || null, summary });
    for (const [position, bytes] of packed.entries())
      await orm.insert(planChunks).values({ plan: id, position, packed: bytes });
  });
  return id;
}

export async function loadPlan(database: Database, id: string): Promise<{ plan: Plan; chunks: PlanChunk[] }> {
  const { orm } = database;
  const [row] = await orm.select().from(plans).where(eq(plans.id, id));
  if (!row) throw new ServerError(Status.NOT_FOUND, `there is no plan "${id}"`);
  const rows = await orm.select().from(planChunks).where(eq(planChunks.plan, id)).orderBy(asc(planChunks.position));
  const plan = Plan.decode(row.summary);
  const chunks = rows.map(({ packed }) => unpack(PlanChunk, packed));
  return { plan, chunks: plan.amends ? amend((await loadPlan(database, plan.amends)).chunks, chunks) : chunks };
}

export async function loadPlacement(database: Database, id: string): Promise<Plan & Placement> {
  const { plan, chunks } = await loadPlan(database, id);
  return decodePlacement(plan, chunks);
}

/** Removes the old plans that were made for no session, or that a session which has ended had given up. Gives their ids. */
export async function prunePlans({ orm }: Database, createdBefore: number, dryRun: boolean): Promise<string[]> {
  const inUse = or(
    eq(sessions.planId, plans.id),
    and(eq(sessions.id, plans.session), lt(sessions.state, SessionState.FINISHED)),
  );
  const unused = notExists(orm.select({ id: sessions.id }).from(sessions).where(inUse));
  const rows = await orm.select().from(plans).where(unused);
  const old = new Set(
    rows.filter(({ summary }) => (Plan.decode(summary).createdAt ?? 0) < createdBefore).map(({ id }) => id),
  );
  // A plan that stays cannot be read without the one that it amends.
  const all = old.size > 0 ? await orm.select().from(plans) : [];
  const basisOf = new Map(all.map(({ id, summary }) => [id, Plan.decode(summary).amends]));
  const needed = new Set([...basisOf.keys()].filter((id) => !old.has(id)));
  // The set grows while it is walked.
  for (const id of needed) needed.add(basisOf.get(id) ?? id);
  const ids = [...old].filter((id) => !needed.has(id));
  for (const id of dryRun ? [] : ids) await orm.delete(plans).where(and(eq(plans.id, id), unused));
  return ids;
}

import { DropState } from "@freshet/api/graph";
import { JobPhase } from "@freshet/api/pegasus_work";
import { type DropChanges, SessionOptions, SessionState } from "@freshet/api/session";
import type { Orm } from "@freshet/db/database";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { hasEnded } from "@freshet/graph/states";
import { eq } from "drizzle-orm";
import type { RecordObserver } from "../observer.ts";
import type { SessionKey, SessionRow } from "../tables.ts";
import { asKey, deleteRun, moveAll, moveJobs } from "./job-states.ts";
import { pegasusJobsOf } from "./jobs.ts";
import { work } from "./tables.ts";
import { type Transition, UNFINISHED } from "./transitions.ts";

/** Runs from outside may not use it, so a session's key is always free. */
export const SESSIONS_VOGROUP = "freshet";

function phaseOf(state: DropState, failedByItself: boolean, byScheduler: boolean): JobPhase | undefined {
  switch (state) {
    case DropState.INITIALIZED:
      return byScheduler ? JobPhase.PENDING : JobPhase.RETRYING;
    case DropState.WRITING:
      return JobPhase.RUNNING;
    case DropState.COMPLETED:
      return JobPhase.SUCCESS;
    case DropState.ERROR:
      return failedByItself ? JobPhase.FAILURE : JobPhase.UPSTREAM_FAILURE;
    case DropState.CANCELLED:
      return JobPhase.CANCELLED;
    case DropState.SKIPPED:
      return JobPhase.SKIPPED;
    default:
      return undefined;
  }
}

function transitionsOf(graph: PhysicalGraph, changes: DropChanges, byScheduler: boolean): Transition[] {
  const jobs = pegasusJobsOf(graph);
  const rowsWithErrors = new Set(changes.details.filter(({ error }) => error !== "").map(({ row }) => row));
  const modifiedAt = Date.now();
  return changes.drops.flatMap((drop, row) => {
    const labels = jobs.get(graph.templateOf[drop]);
    const phase = phaseOf(changes.states[row], rowsWithErrors.has(row), byScheduler);
    if (!labels || phase === undefined) return [];
    const job = asKey(graph.oids[drop]);
    // The scheduler may give a job up, but a success that it writes down is one that an agent has had.
    const counts = !byScheduler || phase === JobPhase.FAILURE;
    return { job, phase, site: asKey(labels.site), modifiedAt, counts, overrides: byScheduler };
  });
}

async function insertRun(orm: Orm, session: SessionRow, graph: PhysicalGraph): Promise<void> {
  const jobs = pegasusJobsOf(graph);
  const [{ workflow }] = jobs.values();
  const key = {
    basedir: "",
    vogroup: SESSIONS_VOGROUP,
    workflow: asKey(workflow || session.name),
    run: asKey(session.id),
  };
  const times = { ctime: new Date(session.createdAt), mtime: new Date() };
  const [{ id }] = await orm
    .insert(work)
    .values({ ...key, ...times, creator: "", state: session.state, session: session.id })
    .returning({ id: work.id });
  const pending = { phase: JobPhase.PENDING, modifiedAt: Date.now(), counts: false, overrides: false };
  const transitions = graph.oids.flatMap((oid, drop) => {
    const labels = jobs.get(graph.templateOf[drop]);
    return labels ? { job: asKey(oid), site: asKey(labels.site), ...pending } : [];
  });
  await moveJobs(orm, id, transitions);
}

async function runOf(orm: Orm, session: SessionKey): Promise<number | undefined> {
  return (await orm.select({ id: work.id }).from(work).where(eq(work.session, session.id))).at(0)?.id;
}

/** Fills Pegasus's tables from the record. A simulated run says nothing about its sites, and is left out. */
export const pegasusObserver: RecordObserver = {
  follows: (graph) => pegasusJobsOf(graph).size > 0,

  async sessionChanged(orm, session, graph) {
    const { state, options } = session;
    const [run] = await orm
      .update(work)
      .set({ state, mtime: new Date() })
      .where(eq(work.session, session.id))
      .returning({ id: work.id });
    if (!run) {
      const isReal = !(options && SessionOptions.decode(options).simulate);
      if (state === SessionState.DEPLOYING && isReal) await insertRun(orm, session, graph);
    } else if (hasEnded(state)) await moveAll(orm, run.id, UNFINISHED, JobPhase.ABANDONED);
    else if (state === SessionState.DEPLOYING) await moveAll(orm, run.id, [JobPhase.ABANDONED], JobPhase.PENDING);
  },

  async batchRecorded(orm, session, graph, changes, agent) {
    const transitions = transitionsOf(graph, changes, agent === "");
    const run = transitions.length > 0 ? await runOf(orm, session) : undefined;
    if (run !== undefined) await moveJobs(orm, run, transitions);
  },

  async sessionDeleted(orm, session) {
    const run = await runOf(orm, session);
    if (run !== undefined) await deleteRun(orm, run);
  },
};

import { type DropRecord, Plan, SessionState } from "@freshet/api/session";
import type { WorkCatalogServiceImplementation } from "@freshet/api/work_catalog";
import type { Database } from "@freshet/db/database";
import { inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { CHUNK_ROWS, columnChunk } from "@freshet/graph/columns";
import { firstThatFit, inMessages } from "@freshet/graph/message-size";
import type { Placement } from "@freshet/graph/plan";
import { ServerError, Status } from "@freshet/rpc/errors";
import { collectWithHeader, fieldsOf } from "@freshet/rpc/streams";
import { listAgents, markDraining, recordHeartbeats } from "./agents.ts";
import { findCauses, findSessionCauses } from "./causes.ts";
import { selectDrops, statesOf } from "./drop-queries.ts";
import { preparePart } from "./graphs.ts";
import { outlineOf } from "./outline.ts";
import { pageOfOutline, pageOfSessions } from "./pages.ts";
import { insertPlan, loadPlacement, loadPlan } from "./plans.ts";
import { Searches } from "./reuse/searches.ts";
import type { SessionView } from "./session-view.ts";
import type { Sessions } from "./sessions.ts";
import { usageByNode } from "./usage/by-node.ts";
import { estimateTimeLeft, expectWeights } from "./usage/expectations.ts";
import { recallNodes } from "./usage/node-history.ts";

const DROPS_PER_MESSAGE = 1_024;
const MOST_CAUSES = 20;

export function workCatalogService(database: Database, sessions: Sessions): WorkCatalogServiceImplementation {
  const searches = new Searches(database, sessions);
  const viewOf = async (session: string): Promise<SessionView> => (await sessions.view(session)).view;

  async function planOf(view: SessionView, id: string): Promise<Placement> {
    if (view.plan?.id !== id) view.plan = await loadPlacement(database, id);
    return view.plan;
  }

  /** Describes drops, with the planned node of those that no agent has reported on. */
  async function describer(
    session: string,
  ): Promise<{ view: SessionView; describe(drop: number): Promise<DropRecord> }> {
    const { row, view } = await sessions.view(session);
    async function describe(drop: number): Promise<DropRecord> {
      const record = view.ledger.recordOf(drop);
      if (record.node !== "" || row.planId === "") return record;
      const { hosts, hostOf } = await planOf(view, row.planId);
      record.node = hosts[hostOf[drop]];
      return record;
    }
    return { view, describe };
  }

  return {
    getSession: async ({ session }) => ({ session: await sessions.get(session) }),
    listSessions: async ({ limit, activeOnly, pageToken }) =>
      pageOfSessions(await sessions.list(limit, activeOnly), pageToken),
    getOutline: async ({ session, pageToken }) => pageOfOutline(outlineOf(await viewOf(session)), pageToken),
    listAgents: async () => ({ agents: await listAgents(database.orm) }),
    findResults: async (request) => ({ answers: await searches.find(request) }),
    updateSession: async (request) => ({ session: await sessions.update(request) }),
    claimSessions: async (request) => ({ sessions: await sessions.claim(request) }),
    recordChanges: async (request) => ({ accepted: await sessions.record(request) }),
    recordHeartbeats: async ({ heartbeats }) => ({ answers: await recordHeartbeats(database.orm, heartbeats) }),

    async *readGraph({ session }) {
      for (const chunk of encodeGraph((await viewOf(session)).graph)) yield { chunk };
    },

    async *listDrops(request) {
      const { view, describe } = await describer(request.session);
      let drops: DropRecord[] = [];
      for (const drop of selectDrops(view, request)) {
        if (drops.push(await describe(drop)) < DROPS_PER_MESSAGE) continue;
        for (const some of inMessages(drops)) yield { drops: some };
        drops = [];
      }
      for (const some of drops.length > 0 ? inMessages(drops) : [[]]) yield { drops: some };
    },

    async findCauses({ session, drop }) {
      const { view, describe } = await describer(session);
      if (drop !== undefined && drop >= view.graph.oids.length) {
        throw new ServerError(Status.NOT_FOUND, `session ${session} has no drop ${drop}`);
      }
      const found = drop === undefined ? findSessionCauses(view) : findCauses(view, drop);
      const causes: DropRecord[] = [];
      for (const cause of found.slice(0, MOST_CAUSES)) causes.push(await describe(cause));
      return { causes: firstThatFit(causes), total: found.length };
    },

    async *listUsage({ session }) {
      const nodes = usageByNode((await viewOf(session)).ledger);
      for (const some of inMessages(nodes)) yield { nodes: some };
    },

    async *recallNodes({ keys }) {
      for (const nodes of inMessages(await recallNodes(database.orm, keys))) yield { nodes };
    },

    async *expectWeights({ session }) {
      const { row, view } = await sessions.view(session);
      const weights =
        row.planId === "" ? undefined : expectWeights(view.ledger, (await planOf(view, row.planId)).weights);
      for (let at = 0; weights && at < weights.length; at += CHUNK_ROWS) yield { weights: columnChunk(weights, at) };
    },

    async estimateTimeLeft({ session }) {
      const { row, view } = await sessions.view(session);
      if (row.state !== SessionState.RUNNING) return {};
      const members = new Set(row.members.map(({ incarnation }) => incarnation));
      const agents = (await listAgents(database.orm)).filter((agent) => agent.alive && members.has(agent.incarnation));
      if (agents.every(({ cores }) => cores === 0)) return {};
      const { weights = view.graph.weights } = await planOf(view, row.planId);
      return estimateTimeLeft(view, weights, agents, Date.now());
    },

    async *readStates({ session, drops }) {
      for (const changes of inBatches(statesOf(await viewOf(session), drops))) yield { changes };
    },

    async *readPlan({ id }) {
      const { plan, chunks } = await loadPlan(database, id);
      yield { plan };
      for (const chunk of chunks) yield { chunk };
    },

    async insertSession(requests) {
      const messages = await collectWithHeader(requests);
      const chunks = fieldsOf(messages, "chunk");
      const { session, name } = messages[0];
      return sessions.insert(session, name, chunks.length > 0 ? await preparePart(chunks) : undefined);
    },

    async insertGraphPart(requests) {
      const messages = await collectWithHeader(requests);
      const part = await preparePart(fieldsOf(messages, "chunk"), fieldsOf(messages, "links").flat());
      return { session: await sessions.append(messages[0].session, part) };
    },

    async insertPlan(requests) {
      const messages = await collectWithHeader(requests);
      return { id: await insertPlan(database, messages[0].plan ?? Plan.create(), fieldsOf(messages, "chunk")) };
    },

    async deleteSession({ session }) {
      await sessions.delete(session);
      searches.forget(session);
      return {};
    },

    async markDraining({ agent, draining }) {
      await markDraining(database.orm, agent, draining);
      return {};
    },
  };
}

import { join } from "node:path";
import { type Agent, type Session, SessionState } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { dropReprodata, graphReprodata, provenancePages, signaturesOf } from "@freshet/client/provenance";
import { hasEnded } from "@freshet/graph/states";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { FORM_TYPES } from "../http/bodies.ts";
import { sendJson, signalOf } from "../http/replies.ts";
import type { Server } from "../http/server.ts";
import { graphOf, oidsOf, specsByOid } from "./deployed-graph.ts";
import { agentsOf, byRole, type Nested, type Role } from "./roles.ts";
import { DONE, Done, described, Information, Listed, SessionParams, SpecsByOid, Status } from "./schemas.ts";

const TAG = "sessions";
const params = SessionParams;

function statusOf(role: Role, session: Session, agents: Agent[]): Nested<number> {
  return byRole(role, agentsOf(session, agents), () => session.state);
}

function folderOf(role: Role, session: Session, agents: Agent[]): Nested<{ dir: string }> {
  return byRole(role, agentsOf(session, agents), (agent) => ({ dir: agent ? join(agent.workDir, session.id) : "" }));
}

/** Oldest first, as DALiuGE lists them. */
export function listing(role: Role, sessions: Session[], agents: Agent[]): z.infer<typeof Listed>[] {
  return sessions
    .toReversed()
    .map((session) => ({ sessionId: session.id, status: statusOf(role, session, agents), size: session.drops }));
}

/** With `only`, what that node's manager would say. */
export async function sendInformation(
  reply: FastifyReply,
  client: FreshetClient,
  role: Role,
  id: string,
  only?: Agent,
): Promise<FastifyReply> {
  const session = await client.session(id);
  const agents = only ? [only] : await client.agents();
  const rest = JSON.stringify({ status: statusOf(role, session, agents), dir: folderOf(role, session, agents) });
  return sendJson(
    reply,
    `${rest.slice(0, -1)},"graph":`,
    specsByOid(await graphOf(client, session), { node: only?.name }),
    "}",
  );
}

export function addSessionRoutes(server: Server, client: FreshetClient, role: Role): void {
  server.get("/api/sessions", described(TAG, "List the sessions", z.array(Listed), {}), async () =>
    listing(role, await client.sessions(), await client.agents()),
  );

  server.get("/api/past_sessions", described(TAG, "List the sessions that have ended", z.array(params), {}), async () =>
    (await client.sessions()).filter(({ state }) => hasEnded(state)).map(({ id }) => ({ sessionId: id })),
  );

  server.post(
    "/api/sessions",
    described(TAG, "Create an empty session", params, { body: z.object({ sessionId: z.string().min(1) }) }),
    async ({ body: { sessionId } }) => {
      await client.scheduler.createSession({ session: sessionId });
      return { sessionId };
    },
  );

  server.get(
    "/api/sessions/:sessionId",
    described(TAG, "A session's state, graph and folder", Information, { params }),
    (request, reply) => sendInformation(reply, client, role, request.params.sessionId),
  );

  server.get(
    "/api/sessions/:sessionId/status",
    described(TAG, "A session's state", Status, { params }),
    async (request) => statusOf(role, await client.session(request.params.sessionId), await client.agents()),
  );

  server.get(
    "/api/sessions/:sessionId/dir",
    described(TAG, "A session's folder", Information.shape.dir, { params }),
    async (request) => folderOf(role, await client.session(request.params.sessionId), await client.agents()),
  );

  server.post(
    "/api/sessions/:sessionId/deploy",
    described(TAG, "Deploy a session, and answer once it runs", Done, {
      params,
      consumes: FORM_TYPES,
      body: z
        .object({
          completed: z.string().optional().describe("The uids or oids of the drops to start, with commas between"),
        })
        .nullish(),
    }),
    async ({ params: { sessionId }, body }, reply) => {
      const triggered = await oidsOf(client, sessionId, (body?.completed ?? "").split(",").filter(Boolean));
      await client.scheduler.deploySession({ session: sessionId, options: { holdAll: true }, triggered });
      for await (const { state } of client.watch(sessionId, signalOf(reply))) if (state >= SessionState.RUNNING) break;
      return DONE;
    },
  );

  server.post(
    "/api/sessions/:sessionId/trigger",
    described(TAG, "Start apps, and complete data drops, by their uids or oids", Done, {
      params,
      body: z.array(z.string()),
    }),
    async ({ params: { sessionId }, body }) =>
      client.trigger(sessionId, await oidsOf(client, sessionId, body)).then(() => DONE),
  );

  server.post("/api/sessions/:sessionId/cancel", described(TAG, "Cancel a session", Done, { params }), (request) =>
    client.cancel(request.params.sessionId).then(() => DONE),
  );

  server.delete(
    "/api/sessions/:sessionId",
    described(TAG, "Remove a session and its folders", Done, { params }),
    (request) => client.destroy(request.params.sessionId).then(() => DONE),
  );

  server.post(
    "/api/sessions/:sessionId/subscriptions",
    described(TAG, "Does nothing: agents find each other's events by themselves", Done, { params }),
    (request) => client.session(request.params.sessionId).then(() => DONE),
  );

  server.get(
    "/api/sessions/:sessionId/repro/status",
    described(TAG, "Whether the reproducibility data is final", z.boolean(), { params }),
    async (request) => hasEnded((await client.session(request.params.sessionId)).state),
  );

  server.get(
    "/api/sessions/:sessionId/repro/data",
    described(
      TAG,
      "The graph and its reproducibility data",
      z.object({ graph: SpecsByOid, reprodata: z.looseObject({ signature: z.string() }) }),
      {
        params,
      },
    ),
    async ({ params: { sessionId } }, reply) => {
      const graph = await graphOf(client, await client.session(sessionId));
      const reprodata = new Map<string, object>();
      for await (const drops of provenancePages(client, sessionId, { brief: true }))
        for (const drop of drops) reprodata.set(drop.oid, dropReprodata(drop));
      const whole = JSON.stringify(graphReprodata(await signaturesOf(client, sessionId)));
      return sendJson(reply, `{"reprodata":${whole},"graph":`, specsByOid(graph, { reprodata }), "}");
    },
  );
}

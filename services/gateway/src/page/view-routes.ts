import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import type { Session } from "@freshet/api/session";
import { recentAgents } from "@freshet/client/agents";
import { provenanceOf } from "@freshet/client/provenance";
import { Replicas } from "@freshet/client/replicas";
import type { FastifyReply, FastifySchema } from "fastify";
import { z } from "zod";
import type { Backend } from "../backend.ts";
import { asAttachment, sendDownload, sendEvents, signalOf } from "../http/replies.ts";
import type { Server } from "../http/server.ts";
import { writeReport } from "../report.ts";
import { dropPage } from "../views/drop-lists.ts";
import { dropAt, dropViews, fileNameOf } from "../views/drops.ts";
import { followLogs, followSession, followView, recheck } from "../views/live.ts";
import { DROP_SORTS, type ReplicaPage, STATES, type TimeLeft } from "../views/model.ts";
import { dataPreview } from "../views/previews.ts";
import { provenanceView, sessionProvenance } from "../views/provenance.ts";
import type { Records } from "../views/records.ts";
import { resultsView } from "../views/results.ts";
import { reuseView } from "../views/reuse.ts";
import { nodeRow, sessionRow } from "../views/sessions.ts";
import { timelineOf } from "../views/timeline.ts";
import { preview, run, Upload } from "../views/uploads.ts";
import { usageView } from "../views/usage.ts";

const MOST_SESSIONS = 500;
const MOST_REPLICAS = 200;

const index = z.coerce
  .number()
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const seconds = z.coerce.number().min(0).optional();
const InSession = z.object({ sessionId: z.string() });
const AtDrop = InSession.extend({ drop: index });
const AtAttempt = AtDrop.extend({ attempt: index });
const AtLog = AtAttempt.extend({ stream: z.enum(["stdout", "stderr"]) });

/** These routes change with the page, so the OpenAPI document leaves them out. */
function unlisted<const Schema extends FastifySchema>(schema: Schema): { schema: Schema } {
  return { schema: { ...schema, hide: true } };
}

export function addViewRoutes(server: Server, backend: Backend, records: Records): void {
  const { client } = backend;
  const session = "/ui/api/sessions/:sessionId";
  const drop = `${session}/drops/:drop`;
  const download = { config: { access: "download" } } as const;
  const sendView = (
    reply: FastifyReply,
    id: string,
    read: (session: Session) => Promise<unknown>,
  ): Promise<FastifyReply> => sendEvents(reply, followView(client, id, read, signalOf(reply)));

  server.get("/ui/api/sessions", unlisted({}), (_, reply) =>
    sendEvents(
      reply,
      recheck(async () => (await client.sessions(MOST_SESSIONS)).map(sessionRow), signalOf(reply)),
    ),
  );

  server.get("/ui/api/nodes", unlisted({}), (_, reply) =>
    sendEvents(
      reply,
      recheck(async () => recentAgents(await client.agents()).map(nodeRow), signalOf(reply)),
    ),
  );

  server.get(session, unlisted({ params: InSession }), ({ params }, reply) =>
    sendEvents(reply, followSession(records, params.sessionId, signalOf(reply))),
  );

  server.post("/ui/api/preview", unlisted({ body: Upload }), ({ body }, reply) =>
    preview(backend, body, signalOf(reply)),
  );

  server.post("/ui/api/sessions", unlisted({ body: Upload }), async ({ body }) => ({ id: await run(backend, body) }));

  server.post(
    `${session}/:action`,
    unlisted({ params: InSession.extend({ action: z.enum(["cancel", "resume", "destroy"]) }) }),
    ({ params }) => client[params.action](params.sessionId).then(() => ({})),
  );

  server.get(
    `${session}/timeline`,
    unlisted({
      params: InSession,
      querystring: z.object({ from: seconds, to: seconds, only: z.enum(["planned", "actual"]).optional() }),
    }),
    ({ params, query }, reply) =>
      sendView(reply, params.sessionId, async (found) =>
        timelineOf(await records.plannedGraph(found), await records.actualTimes(found), query),
      ),
  );

  server.get(
    `${session}/drops`,
    unlisted({
      params: InSession,
      querystring: z.object({
        group: index.optional(),
        state: z.enum(STATES).optional(),
        name: z.string().optional(),
        appsOnly: z.stringbool().optional(),
        sort: z.enum(DROP_SORTS).optional(),
        descending: z.stringbool().optional(),
        offset: index.default(0),
      }),
    }),
    ({ params, query }) => dropPage(records, params.sessionId, query),
  );

  const inSession = unlisted({ params: InSession });

  server.get(`${session}/results`, inSession, ({ params }) => resultsView(client, params.sessionId));

  server.get(`${session}/provenance`, inSession, ({ params }) => sessionProvenance(client, params.sessionId));

  server.get(
    `${session}/time-left`,
    inSession,
    ({ params }): Promise<TimeLeft> => client.catalog.estimateTimeLeft({ session: params.sessionId }),
  );

  server.get(`${session}/usage`, inSession, ({ params }, reply) =>
    sendView(reply, params.sessionId, (found) => usageView(records, found)),
  );

  server.get(`${session}/reuse`, inSession, ({ params }, reply) =>
    sendView(reply, params.sessionId, (found) => reuseView(records, found)),
  );

  server.get(`${session}/report`, { ...inSession, ...download }, async ({ params: { sessionId } }, reply) => {
    const report = await writeReport(client, sessionId);
    return asAttachment(reply, `${sessionId}.html`).send(report);
  });

  server.get(drop, unlisted({ params: AtDrop }), async ({ params: { sessionId, drop } }) => {
    const found = await dropAt(client, sessionId, drop);
    const shape = await records.shape(await client.session(sessionId));
    return (await dropViews(client, sessionId, shape, [found]))[0];
  });

  server.get(`${drop}/provenance`, unlisted({ params: AtDrop }), async ({ params: { sessionId, drop } }) => {
    const { index } = await dropAt(client, sessionId, drop);
    return provenanceView((await provenanceOf(client, sessionId, [index]))[0]);
  });

  server.get(`${drop}/head`, unlisted({ params: AtDrop }), async ({ params: { sessionId, drop } }) =>
    dataPreview(client, sessionId, await dropAt(client, sessionId, drop)),
  );

  server.get(`${drop}/data`, { ...unlisted({ params: AtDrop }), ...download }, async ({ params }, reply) => {
    const found = await dropAt(client, params.sessionId, params.drop);
    return sendDownload(reply, fileNameOf(found), client.read(params.sessionId, found));
  });

  server.get(
    `${drop}/logs/:attempt/:stream`,
    { ...unlisted({ params: AtLog }), ...download },
    async (request, reply) => {
      const { sessionId, drop, attempt, stream } = request.params;
      const app = await dropAt(client, sessionId, drop);
      const log = client.log(sessionId, app, { attempt, stderr: stream === "stderr" });
      return sendDownload(reply, `${app.name}.${attempt}.${stream}.txt`, log);
    },
  );

  server.get(`${drop}/logs/:attempt`, unlisted({ params: AtAttempt }), ({ params }, reply) =>
    sendEvents(reply, followLogs(client, params.sessionId, params.drop, params.attempt, signalOf(reply))),
  );

  server.get(
    "/ui/api/replicas",
    unlisted({ querystring: z.object({ lfn: z.string().optional(), site: z.string().optional() }) }),
    async ({ query }): Promise<ReplicaPage> => {
      const found: ReplicaPage["replicas"] = [];
      for await (const page of new Replicas(client.connect(ReplicaCatalogServiceDefinition)).find(query)) {
        if (found.push(...page.slice(0, MOST_REPLICAS + 1)) > MOST_REPLICAS) break;
      }
      return { replicas: found.slice(0, MOST_REPLICAS), hasMore: found.length > MOST_REPLICAS };
    },
  );
}

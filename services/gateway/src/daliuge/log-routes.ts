import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { DropState } from "@freshet/api/graph";
import type { DropRecord } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { dropLabel } from "@freshet/graph/graph";
import { executionStateName } from "@freshet/graph/states";
import { Header } from "tar/header";
import { z } from "zod";
import { asAttachment, sendDownload } from "../http/replies.ts";
import type { Server } from "../http/server.ts";
import { fileNameOf, logTails } from "../views/drops.ts";
import { oidsOf } from "./deployed-graph.ts";
import type { Role } from "./roles.ts";
import { described, SessionParams } from "./schemas.ts";

const TAG = "logs";
const MOST_APPS = 1_000;
const TAR_BLOCK = 512;

const DropParams = SessionParams.extend({ dropId: z.string() });
const Entry = z.object({ time: z.string(), Level: z.string(), Module: z.string(), Message: z.string() });

async function dropNamed(client: FreshetClient, session: string, id: string): Promise<DropRecord> {
  const [oid] = await oidsOf(client, session, [id]);
  return client.drop(session, oid);
}

async function entriesOf(client: FreshetClient, session: string, drop: DropRecord): Promise<z.infer<typeof Entry>[]> {
  const entries = [];
  for (const { number, node, state, startedAt, error } of drop.attempts) {
    const time = new Date(startedAt).toISOString();
    const outcome = `attempt ${number} on ${node}: ${executionStateName(state)}${error && `: ${error}`}`;
    entries.push({ time, Level: state === DropState.ERROR ? "ERROR" : "INFO", Module: "freshet", Message: outcome });
    for (const [stream, { text, unavailable }] of Object.entries(await logTails(client, session, drop, number))) {
      if (text) entries.push({ time, Level: "INFO", Module: stream, Message: text });
      if (unavailable) entries.push({ time, Level: "WARNING", Module: stream, Message: unavailable });
    }
  }
  return entries;
}

/** Of a large session: the apps that failed, and then the first others. */
async function logsByNode(client: FreshetClient, session: string): Promise<Map<string, string>> {
  const failed = await client.drops(session, { isApp: true, ownFailuresOnly: true, limit: MOST_APPS });
  const states = [DropState.WRITING, DropState.COMPLETED, DropState.CANCELLED];
  const others = await client.drops(session, { isApp: true, states, limit: MOST_APPS });
  const logs = new Map<string, string>();
  for (const app of [...failed, ...others].slice(0, MOST_APPS).sort((a, b) => a.startedAt - b.startedAt)) {
    const lines = (await entriesOf(client, session, app)).map(
      ({ time, Level, Module, Message }) => `${time} [${Level}] ${dropLabel(app)} ${Module}: ${Message.trimEnd()}\n`,
    );
    logs.set(app.node, (logs.get(app.node) ?? "") + lines.join(""));
  }
  return logs;
}

function archiveOf(logs: Map<string, string>): Promise<Buffer> {
  const blocks = [...logs].flatMap(([node, text]) => {
    const content = Buffer.from(text);
    const header = Buffer.alloc(TAR_BLOCK);
    const path = `dlg_${node.replace(/[^\w.-]/g, "_").slice(0, 90)}.log`;
    new Header({ path, size: content.length, mode: 0o644, type: "File", mtime: new Date() }).encode(header);
    return [header, content, Buffer.alloc(-content.length & (TAR_BLOCK - 1))];
  });
  return promisify(gzip)(Buffer.concat([...blocks, Buffer.alloc(2 * TAR_BLOCK)]));
}

export function addLogRoutes(server: Server, client: FreshetClient, role: Role): void {
  server.get(
    "/api/sessions/:sessionId/logs",
    described(TAG, "A session's log: text, or on the island's and master's ports a .tar.gz by node", z.string(), {
      params: SessionParams,
      produces: ["text/plain", "application/x-tar"],
    }),
    async ({ params: { sessionId } }, reply) => {
      const logs = await logsByNode(client, sessionId);
      if (role !== "node")
        return asAttachment(reply, `dlg_${sessionId}.tar`, "application/x-tar").send(await archiveOf(logs));
      const text = [`Session ${sessionId}\n`, ...logs.values()].join("");
      return asAttachment(reply, `dlg_${sessionId}.log`, "text/plain; charset=utf-8").send(text);
    },
  );

  server.get(
    "/api/sessions/:sessionId/graph/drop/:dropId",
    described(
      TAG,
      "A drop's attempts and what they printed, with the session's state",
      z.object({ session: z.string(), status: z.number(), oid: z.string(), logs: z.array(Entry) }),
      { params: DropParams },
    ),
    async ({ params: { sessionId, dropId } }) => {
      const [{ state }, drop] = await Promise.all([client.session(sessionId), dropNamed(client, sessionId, dropId)]);
      return { session: sessionId, status: state, oid: drop.oid, logs: await entriesOf(client, sessionId, drop) };
    },
  );

  server.get(
    "/api/sessions/:sessionId/graph/drop/data/:dropId",
    described(TAG, "Where a drop's data is on its node; empty for memory", z.object({ filepath: z.string() }), {
      params: DropParams,
    }),
    async ({ params }) => ({
      filepath: (await dropNamed(client, params.sessionId, params.dropId)).content?.location ?? "",
    }),
  );

  server.get(
    "/sessions/:sessionId/graph/drop/data/:dropId",
    described(TAG, "A completed data drop's bytes; a folder's as a tar archive", z.string(), {
      params: DropParams,
      produces: ["application/octet-stream"],
    }),
    async ({ params: { sessionId, dropId } }, reply) => {
      const drop = await dropNamed(client, sessionId, dropId);
      return sendDownload(reply, fileNameOf(drop), client.read(sessionId, drop));
    },
  );
}

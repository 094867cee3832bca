import { DropState } from "@freshet/api/graph";
import type { NodeAgentServiceImplementation, WriteDropRequest } from "@freshet/api/node_agent";
import { SessionOptions } from "@freshet/api/session";
import { decodeTemplate } from "@freshet/graph/chunks";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import { inMessages } from "@freshet/graph/message-size";
import { checkSessionId } from "@freshet/graph/session-id";
import { ServerError, Status } from "@freshet/rpc/errors";
import { collectWithHeader, fieldsOf } from "@freshet/rpc/streams";
import type { Registry } from "./components/registry.ts";
import type { DataPlane } from "./data/data-plane.ts";
import { logFilesOf, readLog } from "./session/logs.ts";
import { prepareNode } from "./session/nodes.ts";
import type { Runners } from "./session/runners.ts";

const APPS_PER_MESSAGE = 1_024;
const BYTES_PER_MESSAGE = 1 << 20;

export interface AgentParts {
  incarnation: string;
  registry: Registry;
  plane: DataPlane;
  runners: Runners;
}

export function nodeAgentService({
  incarnation,
  registry,
  plane,
  runners,
}: AgentParts): NodeAgentServiceImplementation {
  return {
    ping: async ({ session }) => ({ incarnation, epoch: runners.epochOf(session) }),
    listComponents: async () => ({ components: await registry.describe() }),
    verifyDrops: async ({ session, drops }, { signal }) => ({
      lost: await runners.verify(session, drops as DropIndex[], signal),
    }),
    claimLimits: async (request, { signal }) => ({ granted: await runners.claimLimits(request, signal) }),
    inspectPaths: async (request) => ({ facts: await plane.inspect(request) }),
    checkPaths: async (request, { signal }) => ({ findings: await runners.checkPaths(request, signal) }),
    restorePaths: async (request) => ({ notices: await runners.restorePaths(request) }),
    adoptDrops: async (request, { signal }) => ({ contents: await runners.adopt(request, signal) }),

    async checkTemplates({ templates, prepare }, { signal }) {
      const decoded = templates.map(decodeTemplate);
      const faults = await registry.check(decoded);
      for (const [at, template] of prepare ? decoded.entries() : [])
        if (faults[at].length === 0) faults[at] = await prepareNode(template, registry, signal);
      return { problems: faults.flatMap((found, template) => found.map((fault) => ({ template, ...fault }))) };
    },

    async findOwnArguments({ templates }) {
      const found = await registry.ownArgumentsOfEach(templates.map(decodeTemplate));
      return { found: found.map((names) => ({ names })) };
    },

    async *readDrop({ session, drop }, { signal }) {
      const { isDirectory, mode, chunks } = await plane.read(checkSessionId(session), drop as DropIndex, signal);
      yield { isDirectory, mode };
      for await (const chunk of chunks) {
        for (let at = 0; at < chunk.length; at += BYTES_PER_MESSAGE)
          yield { content: chunk.subarray(at, at + BYTES_PER_MESSAGE) };
      }
    },

    async writeDrop(requests, { signal }) {
      const iterator = requests[Symbol.asyncIterator]();
      const first = await iterator.next();
      if (first.done) throw new ServerError(Status.INVALID_ARGUMENT, "the request stream is empty");
      async function* chunks(): AsyncGenerator<Uint8Array> {
        for (let next: IteratorResult<WriteDropRequest> = first; !next.done; next = await iterator.next())
          yield next.value.content;
      }
      await runners.write(first.value.session, first.value.drop as DropIndex, chunks(), signal);
      return {};
    },

    async *readLog({ session, drop, attempt, stderr, tailBytes }) {
      const files = logFilesOf(plane.sessionDir(checkSessionId(session)), drop as DropIndex, attempt);
      for await (const content of readLog(stderr ? files.stderr : files.stdout, tailBytes)) yield { content };
    },

    async *surveyShare({ session, epoch, options = SessionOptions.create() }) {
      const { lost, ...rest } = await runners.survey(checkSessionId(session), epoch, options);
      yield rest;
      for (const some of inMessages(lost)) yield { lost: some };
    },

    async *forecastApps(requests, { signal }) {
      const apps = await runners.forecast(fieldsOf(await collectWithHeader(requests), "share"), signal);
      for (let at = 0; at < apps.length; at += APPS_PER_MESSAGE) yield { apps: apps.slice(at, at + APPS_PER_MESSAGE) };
    },

    async deployShare(requests, { signal }) {
      const messages = await collectWithHeader(requests);
      checkSessionId(messages[0].session);
      await runners.deploy(messages, signal);
      return {};
    },

    async startShare({ session, epoch, triggered }) {
      runners.start(session, epoch, triggered);
      return {};
    },

    async stopShare({ session, epoch, state }) {
      await runners.stop(session, epoch, state === DropState.SKIPPED ? state : DropState.CANCELLED);
      return {};
    },

    async releaseShare({ session, epoch, destroy, finished }) {
      if (destroy) return { freedBytes: await runners.destroy(checkSessionId(session)) };
      await runners.release(session, epoch, finished);
      return {};
    },

    reportLoad: async () => ({ incarnation, ...runners.load }),
    offerWork: async ({ session, epoch }) => runners.movesOf(session, epoch).offer(),
    giveWork: async ({ session, epoch, parcels }) => runners.movesOf(session, epoch).give(parcels),
    redirectWork: async ({ session, epoch, homes }) => ({ ended: runners.movesOf(session, epoch).redirect(homes) }),

    async takeWork(requests) {
      const messages = await collectWithHeader(requests);
      checkSessionId(messages[0].share?.session ?? "");
      await runners.take(messages);
      return {};
    },

    async startWork({ session, epoch, ended }) {
      runners.movesOf(session, epoch).start(ended);
      return {};
    },

    async closeMove({ session, epoch }) {
      runners.movesOf(session, epoch).close();
      return {};
    },
  };
}

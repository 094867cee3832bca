import type { AppendGraphRequest, GetEndpointsResponse, SchedulerServiceImplementation } from "@freshet/api/scheduler";
import { SessionOptions } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { decodeGraph } from "@freshet/graph/chunks";
import { firstThatFit } from "@freshet/graph/message-size";
import { InputError } from "@freshet/input/problems";
import { collectWithHeader, fieldsOf } from "@freshet/rpc/streams";
import type { Cleanup } from "./cleanup/cleanup.ts";
import { forecastGraph } from "./reuse/forecast.ts";
import { checkTemplates, settleOnAgent, workingAgents } from "./sessions/admission.ts";
import type { Commands } from "./sessions/commands.ts";
import type { Fleet } from "./sessions/fleet.ts";
import { checkStructure } from "./sessions/graph-checks.ts";
import { Heartbeats } from "./sessions/heartbeats.ts";

const APPS_PER_MESSAGE = 1_024;

export interface SchedulerParts {
  commands: Commands;
  cleanup: Cleanup;
  fleet: Fleet;
  catalog: WorkCatalogServiceClient;
  endpoints: Partial<GetEndpointsResponse>;
}

export function schedulerService({
  commands,
  cleanup,
  fleet,
  catalog,
  endpoints,
}: SchedulerParts): SchedulerServiceImplementation {
  const heartbeats = new Heartbeats(catalog);
  async function* settled(requests: AsyncIterable<AppendGraphRequest>): AsyncGenerator<AppendGraphRequest> {
    for await (const { chunk, ...rest } of requests)
      yield { ...rest, chunk: chunk && (await settleOnAgent(chunk, fleet)) };
  }
  return {
    createSession: async ({ session, name }) => ({ session: await commands.create(session, name) }),
    appendGraph: (requests, { signal }) => catalog.insertGraphPart(settled(requests), { signal }),
    cancelSession: async ({ session }, { signal }) => ({ session: await commands.cancel(session, signal) }),
    resumeSession: async ({ session, acceptChanges }) => ({ session: await commands.resume(session, acceptChanges) }),
    freeSessions: (request) => cleanup.free(request),
    heartbeat: (request) => heartbeats.pass(request),
    getEndpoints: async () => endpoints,

    async submit(requests) {
      const messages = await collectWithHeader(requests);
      const { session, name, options = SessionOptions.create() } = messages[0];
      return commands.submit(session, name, options, fieldsOf(messages, "chunk"));
    },

    async deploySession({ session, options = SessionOptions.create(), triggered }) {
      return { session: await commands.deploy(session, options, triggered) };
    },

    async destroySession({ session, unlessRunning }, { signal }) {
      if (!unlessRunning) await commands.cancelIfActive(session, signal);
      return { freedBytes: await cleanup.destroy(session) };
    },

    async triggerDrops({ session, oids }) {
      await commands.trigger(session, oids);
      return {};
    },

    async *watchSession({ session: id }, { signal }) {
      for await (const session of commands.watch(id, signal)) yield { session };
    },

    async checkGraph({ templates }) {
      const [agent] = await workingAgents(fleet);
      const found = await checkTemplates(templates, agent, fleet);
      const placeOf = (template: number): string =>
        `node "${templates[template].name || templates[template].dropclass}"`;
      const problems = found.map(({ template, message, remedy }) => ({ place: placeOf(template), message, remedy }));
      return { problems: firstThatFit(problems) };
    },

    async *forecastReuse(requests, { signal }) {
      const messages = await collectWithHeader(requests);
      const { options = SessionOptions.create() } = messages[0];
      const graph = decodeGraph(
        await Promise.all(fieldsOf(messages, "chunk").map((chunk) => settleOnAgent(chunk, fleet))),
      );
      const problems = checkStructure(graph, "");
      if (problems.length > 0) throw new InputError(problems);
      const apps = await forecastGraph({ graph, options, agents: await workingAgents(fleet), fleet, signal });
      for (let at = 0; at < apps.length; at += APPS_PER_MESSAGE) yield { apps: apps.slice(at, at + APPS_PER_MESSAGE) };
    },

    async drainAgent({ agent }, { signal }) {
      await commands.drain(agent, signal);
      return {};
    },
  };
}

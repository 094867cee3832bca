import { hostname } from "node:os";
import { DropState } from "@freshet/api/graph";
import { type Component, type NodeAgentServiceClient, NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { type SchedulerServiceClient, SchedulerServiceDefinition } from "@freshet/api/scheduler";
import {
  type Agent,
  type Attempt,
  type DeepPartial,
  type DropRecord,
  type Session,
  type SessionOptions,
  SessionState,
} from "@freshet/api/session";
import { type TranslateOptions, TranslatorServiceDefinition } from "@freshet/api/translator";
import {
  type ListDropsRequest,
  type WorkCatalogServiceClient,
  WorkCatalogServiceDefinition,
} from "@freshet/api/work_catalog";
import { listSessions } from "@freshet/graph/record-reader";
import { newSessionId } from "@freshet/graph/session-id";
import { dropStateName, hasEnded } from "@freshet/graph/states";
import { hasStatus, isTransient, ServerError, Status } from "@freshet/rpc/errors";
import { pause, retry } from "@freshet/rpc/retry";
import type { ClientOf, Definition } from "@freshet/rpc/service";
import { streamOf } from "@freshet/rpc/streams";
import { secondCopyOf } from "./second-copy.ts";
import { nameOfSource, type Translated, translate, type WorkflowSource } from "./translate.ts";
import type { Transport } from "./transport.ts";

export interface SubmitOptions extends DeepPartial<SessionOptions> {
  /** The session's id. Submitting the same graph under it again gives the same session. Default: a new one. */
  session?: string;
  /** What lists call the session. Default: the file's name. */
  name?: string;
  /** How the file is read. */
  translation?: DeepPartial<TranslateOptions>;
}

export interface Submission {
  session: Session;
  /** False if this graph had been submitted under this id before. */
  created: boolean;
}

export type DropFilter = Partial<Omit<ListDropsRequest, "session">>;

/** A drop's record, its oid, or a name that only one drop has. */
export type DropName = DropRecord | string;

export interface LogOptions {
  /** Standard error instead of standard output. */
  stderr?: boolean;
  /** Default: the latest. */
  attempt?: number;
  /** Only so many bytes from the end. Default: all. */
  tailBytes?: number;
}

/** A service may be restarting; calls that are safe to repeat wait this long for it. */
const CALL_PATIENCE_MS = 15_000;
const WATCH_PATIENCE_MS = 5 * 60_000;
const AGENT_LIST_MS = 1_000;
const BYTES_PER_MESSAGE = 1 << 20;

/** Submits workflows to a stack, follows them, and reads their drops and logs. */
export class FreshetClient {
  readonly scheduler: SchedulerServiceClient;
  readonly catalog: WorkCatalogServiceClient;
  private readonly transport: Transport;
  private knownAgents?: { at: number; agents: Agent[] };

  constructor(transport: Transport) {
    this.transport = transport;
    this.scheduler = transport.connect(SchedulerServiceDefinition);
    this.catalog = transport.connect(WorkCatalogServiceDefinition);
  }

  /** The generated client of any of the stack's services. */
  connect<D extends Definition>(service: D): ClientOf<D> {
    return this.transport.connect(service);
  }

  /** Throws a TranslationError that lists the file's problems. */
  translate(source: WorkflowSource, options?: DeepPartial<TranslateOptions>): Promise<Translated> {
    return translate(this.connect(TranslatorServiceDefinition), source, options);
  }

  /** Resolves once the session is being deployed. A graph that cannot run is refused, and leaves no session. */
  async submit(workflow: WorkflowSource | Translated, options: SubmitOptions = {}): Promise<Submission> {
    const { session = newSessionId(), name, translation, ...sessionOptions } = options;
    const pegasus = {
      plan: true,
      folder: process.cwd(),
      host: hostname(),
      simulate: options.simulate,
      rerun: options.rerun,
      ...translation?.pegasus,
    };
    const isTranslated = typeof workflow === "object" && "chunks" in workflow;
    const { chunks } = isTranslated ? workflow : await this.translate(workflow, { ...translation, pegasus });
    const header = { session, name: name ?? (isTranslated ? "" : nameOfSource(workflow)), options: sessionOptions };
    const messages = [header, ...chunks.map((chunk) => ({ chunk }))];
    return (await patiently(() => this.scheduler.submit(streamOf<object>(messages)))) as Submission;
  }

  /** The session now and after each change, until it ends. It outlasts restarts of the services. */
  async *watch(id: string, signal?: AbortSignal): AsyncGenerator<Session> {
    for (let failingSince: number | undefined; ; await pause(250, signal)) {
      try {
        for await (const { session } of this.scheduler.watchSession({ session: id }, { signal })) {
          failingSince = undefined;
          yield session as Session;
          if (session && hasEnded(session.state)) return;
        }
      } catch (error) {
        failingSince ??= Date.now();
        if (signal?.aborted || !isTransient(error) || Date.now() - failingSince > WATCH_PATIENCE_MS) throw error;
      }
    }
  }

  /** The session once it has ended, however it ended. */
  async wait(id: string, signal?: AbortSignal): Promise<Session> {
    let last: Session | undefined;
    for await (last of this.watch(id, signal));
    return last as Session;
  }

  /** Resolves once nothing of the session runs any more. */
  async cancel(session: string): Promise<Session> {
    return (await patiently(() => this.scheduler.cancelSession({ session }))).session as Session;
  }

  /** With `acceptChanges`, it goes on from files as they are where a change to them cannot be undone. */
  async resume(session: string, { acceptChanges }: { acceptChanges?: boolean } = {}): Promise<Session> {
    return (await patiently(() => this.scheduler.resumeSession({ session, acceptChanges }))).session as Session;
  }

  /** Releases held drops: an app starts, and a data drop completes. */
  async trigger(session: string, oids: string[]): Promise<void> {
    await patiently(() => this.scheduler.triggerDrops({ session, oids }));
  }

  /** Removes a session's record and its folders, cancelling it first if need be. Gives the bytes freed. */
  async destroy(session: string): Promise<number> {
    return (await this.scheduler.destroySession({ session })).freedBytes;
  }

  async session(session: string): Promise<Session> {
    return (await patiently(() => this.catalog.getSession({ session }))).session as Session;
  }

  /** Newest first. */
  sessions(limit = 0): Promise<Session[]> {
    return patiently(() => listSessions(this.catalog, { limit }));
  }

  /** A session's drops, a page at a time. */
  async *dropPages(session: string, filter: DropFilter = {}): AsyncGenerator<DropRecord[]> {
    for await (const { drops } of this.catalog.listDrops({ ...filter, session })) yield drops;
  }

  drops(session: string, filter: DropFilter = {}): Promise<DropRecord[]> {
    return patiently(async () => {
      const pages: DropRecord[][] = [];
      for await (const page of this.dropPages(session, filter)) pages.push(page);
      return pages.flat();
    });
  }

  async drop(session: string, name: DropName): Promise<DropRecord> {
    if (typeof name !== "string") return name;
    const found = await this.drops(session, { names: [name], limit: 6 });
    if (found.length === 1) return found[0];
    if (found.length === 0) throw new ServerError(Status.NOT_FOUND, `session ${session} has no drop "${name}"`);
    const oids = found
      .slice(0, 5)
      .map((drop) => drop.oid)
      .join(", ");
    throw new ServerError(
      Status.INVALID_ARGUMENT,
      `several drops are called "${name}"; give an oid: ${oids}${found.length > 5 ? ", ..." : ""}`,
    );
  }

  /** A completed data drop's bytes. A directory comes as a tar archive. */
  async *read(session: string, name: DropName): AsyncGenerator<Uint8Array> {
    const drop = await this.drop(session, name);
    if (drop.isApp || drop.state !== DropState.COMPLETED) {
      const what = drop.isApp
        ? "an app; its logs can be read instead"
        : `${dropStateName(drop.state)}, so it has no content`;
      throw new ServerError(Status.FAILED_PRECONDITION, `"${drop.name}" is ${what}`);
    }
    let hasBegun = false;
    try {
      for await (const { content } of (await this.agentNamed(drop.node)).readDrop({ session, drop: drop.index })) {
        hasBegun = true;
        if (content.length > 0) yield content;
      }
    } catch (error) {
      const mayBeLost = !hasBegun && (isTransient(error) || hasStatus(error, Status.NOT_FOUND));
      const copy = mayBeLost && (await secondCopyOf(session, drop, await this.agents(), this.transport));
      if (!copy) throw error;
      for await (const { content } of copy) if (content.length > 0) yield content;
    }
  }

  /** Fills a data drop that was submitted as `held`, which then completes. */
  async write(session: string, name: DropName, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    for await (const { state } of this.watch(session)) if (state >= SessionState.RUNNING) break;
    const { index, node } = await this.drop(session, name);
    async function* messages(): AsyncGenerator<object> {
      yield { session, drop: index };
      for await (const bytes of content instanceof Uint8Array ? [content] : content) {
        for (let at = 0; at < bytes.length; at += BYTES_PER_MESSAGE)
          yield { content: bytes.subarray(at, at + BYTES_PER_MESSAGE) };
      }
    }
    await (await this.agentNamed(node)).writeDrop(messages());
  }

  /** What an attempt of an app has printed so far. */
  async *log(
    session: string,
    name: DropName,
    { stderr, attempt, tailBytes }: LogOptions = {},
  ): AsyncGenerator<Uint8Array> {
    const drop = await this.drop(session, name);
    const wanted: Attempt | undefined = drop.attempts.findLast(
      ({ number }) => attempt === undefined || number === attempt,
    );
    if (!wanted) {
      const lacks =
        attempt === undefined
          ? drop.isApp
            ? "has not run"
            : "is a data drop, which has no logs"
          : `has no attempt ${attempt}`;
      throw new ServerError(Status.NOT_FOUND, `"${drop.name}" ${lacks}`);
    }
    const request = { session, drop: drop.index, attempt: wanted.number, stderr, tailBytes };
    for await (const { content } of (await this.agentNamed(wanted.node)).readLog(request)) yield content;
  }

  async agents(): Promise<Agent[]> {
    const { agents } = await patiently(() => this.catalog.listAgents({}));
    this.knownAgents = { at: Date.now(), agents };
    return agents;
  }

  /** What an agent can run. Default: the first that is alive. */
  async components(agent?: string): Promise<Component[]> {
    const name = agent ?? (await this.agents()).find(({ alive }) => alive)?.name;
    if (name === undefined) throw new ServerError(Status.FAILED_PRECONDITION, "no agent is running");
    return (await (await this.agentNamed(name)).listComponents({})).components;
  }

  /** Resolves once no session needs the agent. It takes no new work until it restarts. */
  async drain(agent: string): Promise<void> {
    await patiently(() => this.scheduler.drainAgent({ agent }));
  }

  close(): void {
    this.transport.close();
  }

  private async agentNamed(name: string): Promise<NodeAgentServiceClient> {
    const { knownAgents } = this;
    const agents =
      knownAgents && Date.now() - knownAgents.at < AGENT_LIST_MS ? knownAgents.agents : await this.agents();
    const agent = agents.find((candidate) => candidate.name === name);
    if (!agent) throw new ServerError(Status.NOT_FOUND, `there is no agent "${name}"`);
    return this.transport.dial(NodeAgentServiceDefinition, agent.address);
  }
}

function patiently<T>(call: () => Promise<T>): Promise<T> {
  return retry(call, { patienceMs: CALL_PATIENCE_MS });
}

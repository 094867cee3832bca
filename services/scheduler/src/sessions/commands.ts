import type { GraphChunk } from "@freshet/api/graph";
import { type Session, type SessionOptions, SessionState } from "@freshet/api/session";
import { decodeGraph } from "@freshet/graph/chunks";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { getSession, readGraph } from "@freshet/graph/record-reader";
import { checkSessionId, newSessionId } from "@freshet/graph/session-id";
import { hasEnded, sessionStateName } from "@freshet/graph/states";
import { storePlan } from "@freshet/graph/store-plan";
import { inputError } from "@freshet/input/problems";
import { detailsOf, hasStatus, isTransient, ServerError, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import { collect, streamOf } from "@freshet/rpc/streams";
import { type Admitted, admitIfPossible, settleOnAgent } from "./admission.ts";
import { ChangeWaiter } from "./change-waiter.ts";
import type { SchedulerDependencies } from "./dependencies.ts";
import type { Drivers } from "./drivers.ts";
import type { Fleet } from "./fleet.ts";
import { withCurrentTrace } from "./tracing.ts";

const { PRISTINE, BUILDING, DEPLOYING, RUNNING, CANCELLED, FAILED } = SessionState;
const DRAIN_POLL_MS = 500;

/**
 * Carries out users' requests. Each is written to the record, so that it reaches the session's driver even if that runs
 * in another scheduler, or starts only after a crash.
 */
export class Commands {
  private readonly deps: SchedulerDependencies;
  private readonly fleet: Fleet;
  private readonly drivers: Drivers;

  constructor(deps: SchedulerDependencies, fleet: Fleet, drivers: Drivers) {
    this.deps = deps;
    this.fleet = fleet;
    this.drivers = drivers;
  }

  async create(id: string, name: string): Promise<Session> {
    const request = { session: checkSessionId(id || newSessionId()), name };
    const { session, created } = await this.deps.catalog.insertSession(streamOf([request]));
    if (!created) throw new ServerError(Status.ALREADY_EXISTS, `there is a session "${id}" already`);
    return session as Session;
  }

  async submit(
    wanted: string,
    name: string,
    options: SessionOptions,
    given: GraphChunk[],
  ): Promise<{ session: Session; created: boolean }> {
    const id = checkSessionId(wanted || newSessionId());
    return this.drivers.withRoom(id, () => this.storeAndLaunch(id, name, options, given));
  }

  private async storeAndLaunch(
    id: string,
    name: string,
    options: SessionOptions,
    given: GraphChunk[],
  ): Promise<{ session: Session; created: boolean }> {
    const chunks: GraphChunk[] = [];
    for (const chunk of given) chunks.push(await settleOnAgent(chunk, this.fleet));
    const graph = decodeGraph(chunks);
    const admitted = await admitIfPossible(graph, { id, name }, options, this.fleet, this.deps);
    requireOids(graph, options.held);
    const messages = streamOf<object>(
      [{ session: id, name }],
      chunks.map((chunk) => ({ chunk })),
    );
    const { session, created, sameGraph } = await this.deps.catalog.insertSession(messages);
    if (!created && !sameGraph) {
      throw new ServerError(
        Status.ALREADY_EXISTS,
        `there is a session "${id}" already, with another graph; choose another id`,
      );
    }
    if (session && session.state > BUILDING) return { session, created };
    try {
      return { session: await this.launch(id, admitted, options, []), created };
    } catch (error) {
      // The same submission, made twice at once, has got there first.
      if (!hasStatus(error, Status.FAILED_PRECONDITION)) throw error;
      return { session: await getSession(this.deps.catalog, id), created };
    }
  }

  async deploy(id: string, options: SessionOptions, triggered: string[]): Promise<Session> {
    const session = await getSession(this.deps.catalog, id);
    if (session.state > BUILDING) throw wrongState(session, "deployed");
    return this.drivers.withRoom(id, async () => {
      const graph = await readGraph(this.deps.catalog, id);
      const admitted = await admitIfPossible(graph, session, options, this.fleet, this.deps);
      requireOids(graph, [...options.held, ...triggered]);
      return this.launch(id, admitted, options, triggered);
    });
  }

  async trigger(session: string, oids: string[]): Promise<void> {
    const { catalog, bus } = this.deps;
    const found = oids.length > 0 ? await collect(catalog.listDrops({ session, names: oids })) : [];
    const known = new Set(found.flatMap(({ drops }) => drops.map((drop) => drop.oid)));
    const unknown = oids.find((oid) => !known.has(oid));
    if (unknown !== undefined) throw new ServerError(Status.NOT_FOUND, `session ${session} has no drop "${unknown}"`);
    await catalog.updateSession({ session, ifState: [DEPLOYING, RUNNING], addTriggered: oids });
    bus.announce(session);
  }

  async cancel(id: string, signal: AbortSignal): Promise<Session> {
    const { catalog, bus } = this.deps;
    let session = await getSession(catalog, id);
    if (session.state === CANCELLED) return session;
    if (session.state < DEPLOYING || hasEnded(session.state)) throw wrongState(session, "cancelled");
    await catalog.updateSession({ session: id, cancelRequested: true });
    bus.announce(id);
    for await (session of this.watch(id, signal));
    return session;
  }

  async resume(id: string, acceptChanges = false): Promise<Session> {
    const { catalog } = this.deps;
    const session = await getSession(catalog, id);
    if (session.state < DEPLOYING) throw wrongState(session, "resumed");
    if (session.state !== FAILED && session.state !== CANCELLED) return session;
    if (session.endReached) {
      throw new ServerError(Status.FAILED_PRECONDITION, `session ${id} has reached an End drop; run its graph anew`);
    }
    const { holder } = this.drivers;
    const update = {
      session: id,
      ifState: [FAILED, CANCELLED],
      state: DEPLOYING,
      holder,
      options: { ...session.options, acceptChanges },
      cancelRequested: false,
      error: "",
    };
    // The graph was checked when it was first admitted, and apps that are done need not fit today's agents. The next
    // epoch places what is left, and waits for agents that can run it.
    const resumed = await this.drivers.withRoom(id, () => this.drivers.take(id, () => catalog.updateSession(update)));
    return resumed.session as Session;
  }

  async cancelIfActive(id: string, signal: AbortSignal): Promise<void> {
    const { state } = await getSession(this.deps.catalog, id);
    if (state === DEPLOYING || state === RUNNING) await this.cancel(id, signal);
  }

  async *watch(id: string, signal: AbortSignal): AsyncGenerator<Session> {
    const { bus, catalog, log } = this.deps;
    const changes = new ChangeWaiter(bus, id, signal);
    try {
      for (let seen = "", members = 0; ; await changes.wait(members)) {
        signal.throwIfAborted();
        const session = await getSession(catalog, id, signal).catch((error) => {
          if (!isTransient(error) || seen === "") throw error;
          log.debug({ reason: detailsOf(error) }, "cannot read a watched session just now");
        });
        if (!session) continue;
        const now = `${session.state} ${session.epoch} ${session.version} ${session.error}`;
        if (now !== seen) yield session;
        if (hasEnded(session.state)) return;
        seen = now;
        members = session.members.length;
      }
    } finally {
      changes.close();
    }
  }

  async drain(agent: string, signal: AbortSignal): Promise<void> {
    const { catalog } = this.deps;
    await catalog.markDraining({ agent, draining: true });
    for (;;) {
      await pause(DRAIN_POLL_MS, signal);
      const { sessions } = await catalog.listSessions({ activeOnly: true }, { signal });
      const needs = (session: Session): boolean =>
        session.state === DEPLOYING || session.members.some(({ name }) => name === agent);
      if (!sessions.some(needs)) return;
    }
  }

  private async launch(
    id: string,
    admitted: Admitted | undefined,
    options: SessionOptions,
    addTriggered: string[],
  ): Promise<Session> {
    const { catalog } = this.deps;
    const planId = admitted && (await storePlan(catalog, admitted.placement, id));
    const { holder } = this.drivers;
    const update = {
      session: id,
      ifState: [PRISTINE, BUILDING],
      state: DEPLOYING,
      holder,
      planId,
      options: withCurrentTrace(options),
      addTriggered,
    };
    return (await this.drivers.take(id, () => catalog.updateSession(update), admitted)).session as Session;
  }
}

function wrongState({ id, state }: Session, verb: string): ServerError {
  return new ServerError(
    Status.FAILED_PRECONDITION,
    `session ${id} is ${sessionStateName(state)}, so it cannot be ${verb}`,
  );
}

function requireOids(graph: PhysicalGraph, oids: readonly string[]): void {
  const known = new Set(oids.length > 0 ? graph.oids : []);
  const unknown = oids.find((oid) => !known.has(oid));
  if (unknown !== undefined) throw inputError(`the graph has no drop "${unknown}"`, "Name drops by their oids.");
}

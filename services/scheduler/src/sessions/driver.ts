import { DropState } from "@freshet/api/graph";
import { type Agent, type Session, SessionOptions, SessionState, StateCounts } from "@freshet/api/session";
import type { Change } from "@freshet/graph/changes";
import { getSession, readGraph, readStates } from "@freshet/graph/record-reader";
import type { StateTable } from "@freshet/graph/state-table";
import { hasEnded, isFinal, type StopState, sessionStateName } from "@freshet/graph/states";
import { storePlan } from "@freshet/graph/store-plan";
import { InputError } from "@freshet/input/problems";
import { detailsOf, hasStatus, isTransient, Status } from "@freshet/rpc/errors";
import { pause } from "@freshet/rpc/retry";
import { Balancer, type BalancerDependencies } from "../balance/balancer.ts";
import type { Deployed } from "../balance/whereabouts.ts";
import { Copier } from "../second-copy/copier.ts";
import { withAbortCheck } from "./abort-check.ts";
import { type Admitted, admit } from "./admission.ts";
import { ChangeWaiter } from "./change-waiter.ts";
import { Epoch } from "./epoch.ts";
import { membersAmong } from "./fleet.ts";
import { PlanReview } from "./plan-review.ts";
import { FilesInDoubt } from "./repair.ts";
import { inTraceOf, traceEnded } from "./tracing.ts";

const MOST_UNEXPECTED_ERRORS = 5;
const CHECK_MS = 1_000;
/** The agents of one batch job do not join at the same moment, and a graph may need them all. */
const ADMISSION_PATIENCE_MS = 15_000;

/**
 * Takes one session to its end. Each turn reads the record and takes the next step that it calls for: ending the
 * session, starting an epoch, or nothing. No decision rests on memory alone, so another scheduler can take over after a
 * crash at any point.
 */
export class Driver {
  private readonly deps: BalancerDependencies;
  private admitted?: Admitted;
  /** The epoch that we know every member to be running. */
  private healthyEpoch?: number;
  private triggered = 0;
  private review?: PlanReview;
  private balancer?: Balancer;
  private copier?: Copier;
  private stuckSince?: number;
  private unexpectedErrors = 0;

  /** `admitted` spares reading back a graph that has just been submitted. */
  constructor(deps: BalancerDependencies, admitted?: Admitted) {
    this.deps = deps;
    this.admitted = admitted;
  }

  /** Resolves when the session has ended, its lease has passed to another, or the signal aborts. Never rejects. */
  async run(): Promise<void> {
    const { bus, catalog, lease, log, signal } = this.deps;
    const changes = new ChangeWaiter(bus, lease.session, signal);
    for (let failing = false; !signal.aborted; ) {
      try {
        const session = await getSession(catalog, lease.session, signal);
        if (session.holder !== lease.holder || hasEnded(session.state)) break;
        if (await inTraceOf(session, () => this.turn(session))) break;
        failing = false;
        await changes.wait(session.members.length);
      } catch (error) {
        if (signal.aborted || (hasStatus(error, Status.NOT_FOUND) && (await this.isGone()))) break;
        if (!isExpected(error)) log.error({ err: error }, "driving the session failed");
        else if (!failing) log.warn({ reason: detailsOf(error) }, "cannot drive the session just now");
        failing = true;
        await pause(CHECK_MS / 4, signal);
      }
    }
    changes.close();
    await Promise.all([this.balancer?.stop(), this.copier?.stop()]);
  }

  /** Gives true once the session has ended. */
  private async turn(session: Session): Promise<boolean> {
    const step = await this.stepFor(session);
    if (!step) return false;
    if (!this.balancer) return step(session);
    await this.balancer.stop();
    this.balancer = undefined;
    // If the step fails early, the next turn must not take the epoch for healthy without asking.
    this.healthyEpoch = undefined;
    // A move may have changed the plan and the members since the record was read.
    return step(await this.latest());
  }

  /** Undefined while the session only has to go on running. */
  private async stepFor(session: Session): Promise<((latest: Session) => Promise<boolean>) | undefined> {
    const { apps = StateCounts.create(), data = StateCounts.create() } = session;
    const failures = apps.error + data.error;
    const outcome = failures > 0 ? SessionState.FAILED : SessionState.FINISHED;
    const unfinished = apps.waiting + apps.running + data.waiting + data.running;
    if (session.state === SessionState.RUNNING && unfinished === 0) {
      return (latest) => this.end(latest, apps.cancelled + data.cancelled > 0 ? SessionState.CANCELLED : outcome);
    }
    if (session.cancelRequested) return (latest) => this.end(latest, SessionState.CANCELLED, DropState.CANCELLED);
    if (session.endReached) return (latest) => this.end(latest, outcome, DropState.SKIPPED);
    if (session.state === SessionState.RUNNING && (await this.isEpochHealthy(session))) return undefined;
    return (latest) => this.startEpoch(latest);
  }

  private async isEpochHealthy(session: Session): Promise<boolean> {
    const { fleet, log } = this.deps;
    if (this.balancer?.needsEpoch) return false;
    const lost = await fleet.lostAmong(session.members);
    if (lost.length > 0) {
      if (this.healthyEpoch === session.epoch) log.warn({ agents: lost.map((member) => member.name) }, "lost agents");
      return false;
    }
    const agents = await fleet.recent();
    if (agents.some((agent) => needsRecovery(agent, session))) return false;
    const isInherited = this.healthyEpoch !== session.epoch;
    if (isInherited || this.triggered < session.triggered.length) {
      if (!(await this.rejoin(session, agents))) return false;
    }
    // Only a balancer finds a move that an earlier scheduler has left open, so an inherited epoch always gets one.
    if (isInherited || agents.filter(({ alive }) => alive).length > 1) this.startBalancing(session);
    this.balancer?.observe(session);
    this.copierOf(session)?.poke();
    // After a take-over we do not know which agents the plan was made for, and assume those that are alive now.
    this.review ??= new PlanReview(
      agents.flatMap(({ alive, incarnation }) => (alive ? { incarnation, draining: false } : [])),
      [],
    );
    return !(await this.review.isOutdated(session, agents, this.deps.catalog));
  }

  private startBalancing(session: Session, deployed?: Deployed): void {
    const { noBalance, simulate } = session.options ?? {};
    if (!noBalance && !simulate) this.balancer ??= new Balancer(session, this.deps, deployed);
  }

  private copierOf(session: Session, deployed?: Deployed): Copier | undefined {
    const { noSecondCopies, simulate } = session.options ?? {};
    if (!noSecondCopies && !simulate) this.copier ??= new Copier(session, this.deps, deployed);
    return this.copier;
  }

  /** Passes triggers on. After a take-over this also shows whether the epoch was deployed everywhere. */
  private async rejoin(session: Session, agents: Agent[]): Promise<boolean> {
    const { id, epoch, triggered, members } = session;
    try {
      await this.watchingMembers(members, (signal) =>
        Promise.all(
          membersAmong(agents, members).map((agent) =>
            this.deps.fleet.clientOf(agent).startShare({ session: id, epoch, triggered }, { signal }),
          ),
        ),
      );
    } catch (error) {
      if (hasStatus(error, Status.FAILED_PRECONDITION)) return false;
      throw error;
    }
    this.healthyEpoch = epoch;
    this.triggered = triggered.length;
    return true;
  }

  private async startEpoch(session: Session): Promise<boolean> {
    const { fleet, bus } = this.deps;
    const { admitted } = this;
    this.admitted = undefined;
    this.healthyEpoch = undefined;
    await this.copier?.stop();
    this.copier = undefined;
    const agents = admitted?.agents ?? (await fleet.reachable(session.members));
    if (agents.every((agent) => agent.draining)) {
      // Time in a batch system's queue does not count against a session.
      if (this.deps.onDemand) this.stuckSince = undefined;
      return this.waitForAgents(session, "no agent is running");
    }
    if (!session.planId) return this.admitLate(session);
    try {
      const started = await this.unlessCancelled((wanted) =>
        fleet.whileAllLive(agents, wanted, (signal) => {
          const epoch = new Epoch(session, agents, { ...this.deps, signal });
          return admitted ? epoch.begin(admitted) : epoch.recover();
        }),
      );
      this.healthyEpoch = started.session.epoch;
      this.triggered = started.session.triggered.length;
      this.review = new PlanReview(agents, started.lingering);
      if (agents.length > 1) this.startBalancing(started.session, started);
      this.copierOf(started.session, started);
    } catch (error) {
      if (error instanceof InputError) return this.waitForAgents(await this.latest(), error.message);
      if (error instanceof FilesInDoubt)
        return this.end(await this.latest(), SessionState.FAILED, DropState.CANCELLED, error.message);
      const isPermanent =
        hasStatus(error, Status.INVALID_ARGUMENT) ||
        (!isExpected(error) && ++this.unexpectedErrors >= MOST_UNEXPECTED_ERRORS);
      if (!isPermanent) throw error;
      return this.end(
        await this.latest(),
        SessionState.FAILED,
        DropState.CANCELLED,
        `it could not be deployed: ${detailsOf(error)}`,
      );
    }
    this.stuckSince = undefined;
    this.unexpectedErrors = 0;
    bus.announce(session.id);
    return false;
  }

  /** For a session that was submitted while there was no agent to check and place it on. */
  private async admitLate(session: Session): Promise<boolean> {
    const { catalog, fleet, lease } = this.deps;
    try {
      const graph = await readGraph(catalog, session.id);
      const admitted = await admit(graph, session, session.options ?? SessionOptions.create(), fleet, this.deps);
      await lease.update({ planId: await storePlan(catalog, admitted.placement, session.id) });
      this.admitted = admitted;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.waitForAgents(session, error.message, ADMISSION_PATIENCE_MS);
    }
    return this.startEpoch(await this.latest());
  }

  private async waitForAgents(
    session: Session,
    reason: string,
    patienceMs = this.deps.agentPatienceMs,
  ): Promise<boolean> {
    this.stuckSince ??= Date.now();
    if (Date.now() - this.stuckSince >= patienceMs)
      return this.end(session, SessionState.FAILED, DropState.CANCELLED, reason);
    const error = `waiting for agents: ${reason}`;
    if (session.error !== error) await this.deps.lease.update({ error });
    await pause(2 * CHECK_MS, this.deps.signal);
    return false;
  }

  /** With `rest`, unfinished drops are stopped first and given that state. */
  private async end(session: Session, state: SessionState, rest?: StopState, error = ""): Promise<true> {
    const { fleet, lease, catalog, bus, log } = this.deps;
    const { id, epoch } = session;
    const members = membersAmong(
      await (rest === undefined ? fleet.recent() : fleet.reachable(session.members)),
      session.members,
    );
    let outcome = state;
    // A session that was never placed keeps its drops untouched, so that resuming it is a first start.
    if (rest !== undefined && session.planId) {
      await this.watchingMembers(members, (signal) =>
        Promise.all(
          members.map((agent) => fleet.clientOf(agent).stopShare({ session: id, epoch, state: rest }, { signal })),
        ),
      );
      const table = await readStates(catalog, id, session.drops);
      await lease.override(epoch, unfinishedAs(rest, table));
      // Stopping made the agents commit their last changes, which may include a failure that came after the outcome was
      // chosen.
      if (state === SessionState.FINISHED && table.states.includes(DropState.ERROR)) outcome = SessionState.FAILED;
    }
    // The last results have no second copy yet, and nobody would make one later.
    const copier = state !== SessionState.CANCELLED && !error && this.copierOf(session);
    if (copier) await this.unlessCancelled((wanted) => copier.finish(wanted));
    this.deps.signal.throwIfAborted();
    traceEnded(await lease.update({ state: outcome, error }));
    bus.announce(id);
    log.info({ state: sessionStateName(outcome), error }, "the session has ended");
    // An agent that misses this learns from its next heartbeat.
    const releases = members.map((agent) =>
      fleet
        .clientOf(agent)
        .releaseShare(
          { session: id, epoch, finished: outcome === SessionState.FINISHED },
          { signal: this.deps.signal },
        ),
    );
    for (const release of await Promise.allSettled(releases)) {
      if (release.status === "rejected")
        log.warn({ reason: detailsOf(release.reason) }, "an agent did not release the session");
    }
    return true;
  }

  private watchingMembers<T>(members: Session["members"], work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.deps.fleet.whileAllLive(members, this.deps.signal, work);
  }

  /** Pulling an image or checking files may take hours, so a request to cancel cuts it short. */
  private unlessCancelled<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const shouldAbort = async (): Promise<boolean> => (await this.latest()).cancelRequested;
    return withAbortCheck({ shouldAbort, signal: this.deps.signal, log: this.deps.log }, work);
  }

  private latest(): Promise<Session> {
    return getSession(this.deps.catalog, this.deps.lease.session, this.deps.signal);
  }

  private isGone(): Promise<boolean> {
    return this.latest().then(
      () => false,
      (error) => hasStatus(error, Status.NOT_FOUND),
    );
  }
}

function needsRecovery({ alive, activities }: Agent, { id, epoch }: Session): boolean {
  return alive && activities.some(({ session, needsRecoveryFrom }) => session === id && needsRecoveryFrom === epoch);
}

/** Whether a crash, a lost agent or another scheduler explains the error, so that a later turn may succeed. */
function isExpected(error: unknown): boolean {
  const aborted = error instanceof Error && error.name === "AbortError";
  return aborted || isTransient(error) || hasStatus(error, Status.ABORTED, Status.FAILED_PRECONDITION);
}

function* unfinishedAs(state: DropState, table: StateTable): Generator<Change> {
  for (let drop = 0; drop < table.states.length; drop++) if (!isFinal(table.states[drop])) yield { drop, state };
}

import type { SessionLoad } from "@freshet/api/balance";
import type { Session } from "@freshet/api/session";
import { readGraph, readPlacement } from "@freshet/graph/record-reader";
import { detailsOf } from "@freshet/rpc/errors";
import { pause, sharedController, withDeadline } from "@freshet/rpc/retry";
import type { EpochDependencies } from "../sessions/epoch.ts";
import { chooseMoves, type Donor, type Move, type Taker } from "./choice.ts";
import { Eligibility } from "./eligibility.ts";
import { Handover } from "./handover.ts";
import { idlePartOf, type Load, type Loads } from "./loads.ts";
import { type Deployed, Whereabouts } from "./whereabouts.ts";

const SHORTEST_REST_MS = 50;
const LONGEST_REST_MS = 1_000;
/** So a scheduler asks for at most 200 loads a second, however large its fleet is. */
const REST_PER_AGENT_MS = 5;
/** The rest is at least this many times as long as the last move kept the scheduler busy. */
const REST_PER_BUSY_MS = 10;
/** A session in which nothing has happened or moved for a while is looked at after this share of that while. */
const REST_PER_QUIET_MS = 0.1;
const OFFER_MS = 2_000;
const FEWEST_DONORS_ASKED = 4;

export interface BalancerDependencies extends EpochDependencies {
  loads: Loads;
}

/** For one epoch of a session, keeps looking for idle agents, and moves waiting apps to them. */
export class Balancer {
  /** A move was cut short, by this scheduler or another, and only a new epoch can set that right. */
  needsEpoch = false;
  private readonly deps: BalancerDependencies;
  private readonly stopped = sharedController();
  private readonly loop: Promise<void>;
  private known?: { where: Whereabouts; eligibility: Eligibility };
  /** By name, when an agent was last asked for an offer in vain. */
  private readonly askedInVainAt = new Map<string, number>();
  private appsWait = true;
  private version = 0;
  private changedAt = Date.now();
  private movedAt = Date.now();
  private inVainSince?: number;
  private busyMs = 0;

  /** Without `deployed`, the graph and the plan are read when they are first needed. */
  constructor(
    private session: Session,
    deps: BalancerDependencies,
    private readonly deployed?: Deployed,
  ) {
    this.deps = { ...deps, signal: this.stopped.signal };
    this.loop = this.balanceUntilStopped();
  }

  /** Takes note of the session's latest record. */
  observe({ version, apps }: Session): void {
    if (version !== this.version) this.changedAt = Date.now();
    this.version = version;
    this.appsWait = (apps?.waiting ?? 0) > 0;
  }

  /** Resolves once it will change the record no more. */
  stop(): Promise<void> {
    this.stopped.abort();
    return this.loop;
  }

  private async balanceUntilStopped(): Promise<void> {
    const { signal, log, bus } = this.deps;
    for (let agents = this.session.members.length; !this.needsEpoch; ) {
      const restedFrom = Math.max(Date.now(), this.movedAt);
      await pause(this.restFor(agents), signal);
      if (signal.aborted) return;
      if (!this.appsWait) continue;
      try {
        const loads = await this.deps.loads.after(restedFrom);
        agents = loads.length;
        if (!signal.aborted) await this.balance(loads);
      } catch (error) {
        if (signal.aborted) return;
        log.warn({ reason: detailsOf(error) }, this.needsEpoch ? "a move was cut short" : "cannot balance just now");
        if (!this.needsEpoch) await pause(LONGEST_REST_MS, signal);
      }
    }
    bus.announce(this.session.id);
  }

  private restFor(agents: number): number {
    const quietMs = Date.now() - Math.min(this.changedAt, this.inVainSince ?? this.changedAt);
    const forQuiet = Math.min(LONGEST_REST_MS, REST_PER_QUIET_MS * quietMs);
    return Math.max(SHORTEST_REST_MS, forQuiet, REST_PER_AGENT_MS * agents, REST_PER_BUSY_MS * this.busyMs);
  }

  private async balance(loads: Load[]): Promise<void> {
    const { members } = this.session;
    this.busyMs = 0;
    if (loads.some((load) => this.shareIn(load)?.moveIsOpen)) {
      this.needsEpoch = true;
      throw new Error("an agent has given apps away that nobody has taken");
    }
    // Any member may border on what moves, and its silence could hide an open move.
    const byName = new Map(loads.map((load) => [load.agent.name, load]));
    const isAtWork = (load: Load | undefined, incarnation: string): boolean =>
      load?.incarnation === incarnation && this.shareIn(load) !== undefined;
    if (!members.every(({ name, incarnation }) => isAtWork(byName.get(name), incarnation))) return;

    const takers = loads
      .filter(({ agent, busyCores, hasBacklog }) => busyCores < agent.cores && !hasBacklog && !agent.draining)
      .map((load) => ({
        agent: load.agent,
        secondsLeft: load.secondsLeft,
        idle: idlePartOf(load),
        slowness: this.slownessOf(load),
      }));
    const busy = loads.filter((load) => this.shareIn(load)?.waiting);
    const isUneven = takers.length > 0 && busy.length > 0;
    const moves = isUneven ? await this.choose(busy, takers) : [];
    this.inVainSince = isUneven && moves.length === 0 ? (this.inVainSince ?? Date.now()) : undefined;
    if (moves.length > 0) await this.move(moves, loads);
  }

  private async choose(busy: Load[], takers: Taker[]): Promise<Move[]> {
    const { askedInVainAt } = this;
    const inVainAt = ({ agent }: Load): number => askedInVainAt.get(agent.name) ?? 0;
    const waiting = (load: Load): number => this.shareIn(load)?.waiting ?? 0;
    const asked = busy
      .sort((a, b) => inVainAt(a) - inVainAt(b) || waiting(b) - waiting(a))
      .slice(0, Math.max(FEWEST_DONORS_ASKED, takers.length));
    for (const { agent } of asked) askedInVainAt.set(agent.name, Date.now());
    const donors = (await Promise.all(asked.map((load) => this.offerOf(load)))).filter(
      ({ offer }) => offer.parcels.length > 0,
    );
    if (donors.length === 0) return [];
    this.known ??= await this.learnSession();
    const { eligibility } = this.known;
    const moves = await eligibility.confirm(chooseMoves(donors, takers, eligibility));
    for (const { from } of moves) askedInVainAt.delete(from.name);
    return moves;
  }

  private async offerOf(load: Load): Promise<Donor> {
    const { fleet, signal } = this.deps;
    const { agent } = load;
    const request = { session: this.session.id, epoch: this.session.epoch };
    const offer = await withDeadline(
      OFFER_MS,
      (until) => fleet.clientOf(agent).offerWork(request, { signal: until }),
      signal,
    );
    return { agent, offer, slowness: this.slownessOf(load) };
  }

  private async move(wanted: Move[], loads: Load[]): Promise<void> {
    const { where, eligibility } = this.known as NonNullable<Balancer["known"]>;
    this.deps.signal.throwIfAborted();
    const agents = new Map(loads.map(({ agent }) => [agent.name, agent]));
    const handover = new Handover(this.session, where, agents, this.deps);
    const moves = await handover.carryOut(wanted).catch((error) => {
      this.needsEpoch = true;
      throw error;
    });
    this.session = handover.session;
    this.busyMs = handover.busyMs;
    this.movedAt = this.changedAt = Date.now();
    for (const move of moves) eligibility.noteMoved(move);
    if (moves.length > 0) this.deps.log.debug({ apps: moves.length }, "moved waiting apps");
  }

  private async learnSession(): Promise<NonNullable<Balancer["known"]>> {
    const { catalog } = this.deps;
    const { id, planId } = this.session;
    const deployed = this.deployed ?? {
      graph: await readGraph(catalog, id),
      placement: await readPlacement(catalog, planId),
    };
    const where = new Whereabouts(deployed, planId);
    return { where, eligibility: new Eligibility(where, this.deps) };
  }

  private slownessOf(load: Load): number {
    return this.shareIn(load)?.slowness ?? 1;
  }

  private shareIn({ sessions }: Load): SessionLoad | undefined {
    return sessions.find(({ session, epoch }) => session === this.session.id && epoch === this.session.epoch);
  }
}

import { DropState } from "@freshet/api/graph";
import { type Agent, type Session, SessionOptions, SessionState } from "@freshet/api/session";
import type { Change } from "@freshet/graph/changes";
import { isExternal } from "@freshet/graph/drop-rules";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { readGraph, readPlacement, readStates } from "@freshet/graph/record-reader";
import type { StateTable } from "@freshet/graph/state-table";
import { isFinal } from "@freshet/graph/states";
import { storePlan } from "@freshet/graph/store-plan";
import { buildTopology } from "@freshet/graph/topology";
import { collect, forEachLimited, streamOf } from "@freshet/rpc/streams";
import type { Admitted } from "./admission.ts";
import type { Fleet } from "./fleet.ts";
import type { Lease } from "./lease.ts";
import type { SchedulerLinks } from "./links.ts";
import { type HostCondition, isPortable, planRecovery, type Recovery, type Situation } from "./recovery.ts";
import { placeAgain } from "./replacement.ts";
import { encodeShare, type Progress, ShareCutter } from "./shares.ts";

/** After so many rounds of finding files gone, all are checked at once. */
const LAZY_ROUNDS = 3;
const SHARES_AT_ONCE = 64;
const DROPS_PER_CALL = 10_000;

export interface EpochLinks extends SchedulerLinks {
  fleet: Fleet;
  lease: Lease;
  signal: AbortSignal;
}

export interface Started {
  session: Session;
  /** The unfinished drops that had to stay on draining agents. */
  lingering: number[];
}

/**
 * Starts one epoch of a session: the first, or one that recovers from whatever ended the last. Every step may be cut
 * short by a crash, since the next epoch starts again from the record and from what the agents say.
 */
export class Epoch {
  private readonly links: EpochLinks;
  private readonly agents: Agent[];
  private session: Session;

  /** `agents` are those that answer; at least one is not draining. */
  constructor(session: Session, agents: Agent[], links: EpochLinks) {
    this.session = session;
    this.agents = agents;
    this.links = links;
  }

  private get options(): SessionOptions {
    return this.session.options ?? SessionOptions.create();
  }

  private get call(): { signal: AbortSignal } {
    return { signal: this.links.signal };
  }

  async begin({ graph, placement }: Admitted): Promise<Started> {
    const cutter = new ShareCutter(graph, placement);
    const members = this.named(placement.hosts.filter((_, host) => cutter.hasDrops(host)));
    this.session = await this.links.lease.update({ beginEpoch: true, members });
    return { session: await this.deploy(cutter, placement, members), lingering: [] };
  }

  async recover(): Promise<Started> {
    const { catalog, lease, log } = this.links;
    const graph = await readGraph(catalog, this.session.id);
    const before = await readPlacement(catalog, this.session.planId);
    this.session = await lease.update({ beginEpoch: true, members: this.agents });
    const situation = await this.survey(graph, before);
    const { table } = situation;
    const recovery = await this.planWithVerifiedData(situation, before);
    const resets = recovery.reset.map((drop) => ({ drop, state: DropState.INITIALIZED }));
    for (const reset of resets) table.set(reset.drop, reset);
    log.info({ epoch: this.session.epoch, reset: resets.length, running: situation.running.size }, "recovering");

    const open = [...table.states.keys()].filter((drop) => recovery.anchored[drop] && !isFinal(table.states[drop]));
    const busy = new Set(open.map((drop) => before.hosts[before.hostOf[drop]]));
    const working = this.agents.filter((agent) => !agent.draining);
    const lingering = this.agents.filter((agent) => agent.draining && busy.has(agent.name));
    const { anchored } = recovery;
    const request = { graph, table, before, anchored, working, lingering, options: this.options };
    const placement = await placeAgain(this.links.plan, request, this.links.signal);
    const moves = await this.moveData(recovery.needed, table, before, placement);

    await lease.override(this.session.epoch, [...resets, ...moves]);
    const planId = await storePlan(catalog, placement, this.session.id);
    const cutter = new ShareCutter(graph, placement);
    const members = this.named(placement.hosts.filter((_, host) => cutter.hasDrops(host)));
    this.session = await lease.update({ planId, members });
    // An agent that is left without a share may still be running apps that have just been given to another.
    const idle = this.agents.filter((agent) => !members.includes(agent));
    const release = { session: this.session.id, epoch: this.session.epoch };
    await Promise.all(idle.map((agent) => this.links.fleet.clientOf(agent).releaseShare(release, this.call)));
    const session = await this.deploy(cutter, placement, members, { table, remade: new Set(recovery.remade) });
    return { session, lingering: open.filter((drop) => placement.hostOf[drop] >= working.length) };
  }

  private async survey(graph: PhysicalGraph, before: Placement): Promise<Situation & { lost: Set<number> }> {
    const { id, epoch, state } = this.session;
    const conditions: HostCondition[] = before.hosts.map(() => "gone");
    const running = new Set<number>();
    const lost = new Set<number>();
    await Promise.all(
      this.agents.map(async (agent) => {
        const request = { session: id, epoch, options: this.options };
        const answers = await collect(this.links.fleet.clientOf(agent).surveyShare(request, this.call));
        const host = before.hosts.indexOf(agent.name);
        if (host < 0) return;
        conditions[host] = answers[0].continuing ? "continuing" : "restarted";
        for (const app of answers[0].running) if (before.hostOf[app] === host) running.add(app);
        for (const drop of answers.flatMap((answer) => answer.lost)) if (before.hostOf[drop] === host) lost.add(drop);
      }),
    );
    const table = await readStates(this.links.catalog, id, graph.oids.length);
    const retryFailures = state === SessionState.DEPLOYING;
    return {
      graph,
      topology: buildTopology(graph),
      table,
      hostOf: before.hostOf,
      conditions,
      running,
      lost,
      retryFailures,
    };
  }

  /** Reading files back is slow, so at first only those are checked that the plan relies on. */
  private async planWithVerifiedData(
    situation: Situation & { lost: Set<number> },
    before: Placement,
  ): Promise<Recovery> {
    const { table, lost, conditions, hostOf } = situation;
    const checked = new Set<number>();
    for (let round = 1; ; round++) {
      const recovery = planRecovery(situation);
      const doubtful = (round > LAZY_ROUNDS ? [...table.details.keys()] : recovery.needed).filter((drop) => {
        const { location } = table.contentOf(drop);
        return location !== "" && !checked.has(drop) && (conditions[hostOf[drop]] !== "gone" || isExternal(location));
      });
      const lostBefore = lost.size;
      for (const drop of doubtful) checked.add(drop);
      await this.perAgent(doubtful, before, async (agent, drops) => {
        const answer = await this.links.fleet
          .clientOf(agent)
          .verifyDrops({ session: this.session.id, drops }, this.call);
        for (const drop of answer.lost) lost.add(drop);
      });
      if (lost.size === lostBefore) return recovery;
    }
  }

  /** Copies needed data off the hosts that are leaving. Gives its new locations. */
  private async moveData(needed: number[], table: StateTable, before: Placement, after: Placement): Promise<Change[]> {
    const moving = needed.filter((drop) => before.hosts[before.hostOf[drop]] !== after.hosts[after.hostOf[drop]]);
    const moves = moving.filter((drop) => isPortable(table, drop)).map((drop) => table.changeOf(drop));
    const bulky = moving.filter((drop) => !isPortable(table, drop));
    await this.perAgent(bulky, before, (source, fromSource) =>
      this.perAgent(fromSource, after, async (target, drops) => {
        const request = { session: this.session.id, source: source.address, drops };
        const { contents } = await this.links.fleet.clientOf(target).adoptDrops(request, this.call);
        for (const [at, { size, checksum, location }] of contents.entries()) {
          const move = { drop: drops[at], state: DropState.COMPLETED, size, checksum, detail: { location } };
          table.set(move.drop, move);
          moves.push(move);
        }
      }),
    );
    return moves;
  }

  /** Two phases, so that no agent sends events before all can receive them. */
  private async deploy(
    cutter: ShareCutter,
    placement: Placement,
    members: Agent[],
    progress?: Progress,
  ): Promise<Session> {
    const { fleet, lease } = this.links;
    const { id, epoch } = this.session;
    const byName = new Map(this.agents.map((agent) => [agent.name, agent]));
    const hosts = placement.hosts.map((name) => ({ name, address: byName.get(name)?.address }));
    await forEachLimited(members, SHARES_AT_ONCE, (agent) => {
      const share = cutter.cut(placement.hosts.indexOf(agent.name));
      const header = { session: id, epoch, options: this.options, hosts: share.hosts.map((host) => hosts[host]) };
      return fleet
        .clientOf(agent)
        .deployShare(streamOf<object>([header], encodeShare(share, placement, progress)), this.call);
    });
    const session = await lease.update({ state: SessionState.RUNNING, error: "" });
    const { triggered } = session;
    await Promise.all(
      members.map((agent) => fleet.clientOf(agent).startShare({ session: id, epoch, triggered }, this.call)),
    );
    return session;
  }

  /** Hands drops to their hosts, a bounded number a call. Those of a host that is gone go to any. */
  private async perAgent(
    drops: number[],
    { hosts, hostOf }: Placement,
    ask: (agent: Agent, drops: number[]) => Promise<void>,
  ): Promise<void> {
    const agentOf = hosts.map((name) => this.named([name])[0] ?? this.agents[0]);
    const groups = new Map(this.agents.map((agent) => [agent, [] as number[]]));
    for (const drop of drops) groups.get(agentOf[hostOf[drop]])?.push(drop);
    await Promise.all(
      [...groups].map(async ([agent, group]) => {
        for (let first = 0; first < group.length; first += DROPS_PER_CALL)
          await ask(agent, group.slice(first, first + DROPS_PER_CALL));
      }),
    );
  }

  private named(names: readonly string[]): Agent[] {
    const wanted = new Set(names);
    return this.agents.filter((agent) => wanted.has(agent.name));
  }
}

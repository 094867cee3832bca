import { type Agent, type Session, SessionOptions, SessionState } from "@freshet/api/session";
import type { DropIndex } from "@freshet/graph/drop-numbers";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { readGraph, readPlacement } from "@freshet/graph/record-reader";
import { storePlan } from "@freshet/graph/store-plan";
import { forEachLimited, streamOf } from "@freshet/rpc/streams";
import { expectedWeights } from "../learning/learnt-weights.ts";
import type { Admitted } from "./admission.ts";
import type { SchedulerDependencies } from "./dependencies.ts";
import type { Fleet } from "./fleet.ts";
import type { Lease } from "./lease.ts";
import { Repair } from "./repair.ts";
import { Roster } from "./roster.ts";
import { sessionResources } from "./session-resources.ts";
import { encodeShare, type Progress, ShareCutter } from "./shares.ts";
import { Survey } from "./survey.ts";

const SHARES_AT_ONCE = 64;

export interface EpochDependencies extends SchedulerDependencies {
  fleet: Fleet;
  lease: Lease;
  signal: AbortSignal;
}

export interface Started {
  session: Session;
  graph: PhysicalGraph;
  placement: Placement;
  /** The unfinished drops that had to stay on draining agents. */
  lingering: number[];
}

/**
 * Starts one epoch of a session: the first, or one that recovers from whatever ended the last. Every step may be cut
 * short by a crash, since the next epoch starts again from the record and from what the agents say.
 */
export class Epoch {
  private readonly deps: EpochDependencies;
  private readonly agents: Agent[];
  private session: Session;

  /** `agents` are those that answer; at least one is not draining. */
  constructor(session: Session, agents: Agent[], deps: EpochDependencies) {
    this.session = session;
    this.agents = agents;
    this.deps = deps;
  }

  private get options(): SessionOptions {
    return this.session.options ?? SessionOptions.create();
  }

  private get call(): { signal: AbortSignal } {
    return { signal: this.deps.signal };
  }

  async begin({ graph, placement, notices }: Admitted): Promise<Started> {
    const cutter = new ShareCutter(graph, placement);
    const members = this.named(placement.hosts.filter((_, host) => cutter.hasDrops(host)));
    this.session = await this.deps.lease.update({ beginEpoch: true, members });
    await this.deps.lease.notify(this.session.epoch, notices);
    return { session: await this.deploy(graph, cutter, placement, members), graph, placement, lingering: [] };
  }

  async recover(): Promise<Started> {
    const { catalog, fleet, lease, plan, log, signal } = this.deps;
    const stored = await readGraph(catalog, this.session.id);
    const weights = await expectedWeights(catalog, this.session.id);
    const graph = weights ? { ...stored, weights } : stored;
    const before = await readPlacement(catalog, this.session.planId);
    // The epoch is raised before anybody is asked. From then on the record refuses batches of an agent that does not
    // answer, which could otherwise complete a drop after the recovery has decided to run it again.
    this.session = await lease.update({ beginEpoch: true, members: this.agents });
    const roster = new Roster(this.session, this.agents, fleet, signal);
    const survey = new Survey(roster, graph, before);
    const { recovery, situation } = await survey.plan(catalog);
    const repair = new Repair(roster, survey, situation, recovery);
    log.info(
      { epoch: this.session.epoch, reset: recovery.reset.length, running: situation.running.size },
      "recovering",
    );
    const { placement, lingering } = await repair.place(plan);
    const { rows, notices } = await repair.mendFiles(placement);

    await lease.notify(this.session.epoch, notices);
    await lease.override(this.session.epoch, rows);
    const planId = await storePlan(catalog, { ...placement, weights }, this.session.id);
    const cutter = new ShareCutter(graph, placement);
    const members = this.named(placement.hosts.filter((_, host) => cutter.hasDrops(host)));
    this.session = await lease.update({ planId, members });
    // An agent that is left without a share may still be running apps that have just been given to another.
    const idle = this.agents.filter((agent) => !members.includes(agent));
    const release = { session: this.session.id, epoch: this.session.epoch };
    await Promise.all(idle.map((agent) => fleet.clientOf(agent).releaseShare(release, this.call)));
    const progress = { table: situation.table, remade: new Set(recovery.remade as DropIndex[]) };
    return {
      session: await this.deploy(stored, cutter, placement, members, progress),
      graph: stored,
      placement: { ...placement, weights },
      lingering,
    };
  }

  /**
   * Every agent takes its share before any is started. An agent ignores events of an epoch that it has no share for, so
   * its apps would otherwise wait until the missed states had been read from the record.
   */
  private async deploy(
    graph: PhysicalGraph,
    cutter: ShareCutter,
    placement: Placement,
    members: Agent[],
    progress?: Progress,
  ): Promise<Session> {
    const { fleet, lease } = this.deps;
    const { id, epoch } = this.session;
    const byName = new Map(this.agents.map((agent) => [agent.name, agent]));
    const hosts = placement.hosts.map((name) => ({ name, address: byName.get(name)?.address }));
    const resources = sessionResources(graph, placement, members, progress?.table);
    await forEachLimited(members, SHARES_AT_ONCE, (agent) => {
      const share = cutter.cut(placement.hosts.indexOf(agent.name));
      const header = {
        session: id,
        epoch,
        options: this.options,
        resources,
        hosts: share.hosts.map((host) => hosts[host]),
      };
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

  private named(names: readonly string[]): Agent[] {
    const wanted = new Set(names);
    return this.agents.filter((agent) => wanted.has(agent.name));
  }
}

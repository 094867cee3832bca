import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { SecondCopyServiceClient } from "@freshet/api/second_copy";
import type { Agent, Member } from "@freshet/api/session";
import { detailsOf } from "@freshet/rpc/errors";
import { withDeadline } from "@freshet/rpc/retry";
import { forEachLimited } from "@freshet/rpc/streams";
import { withAbortCheck } from "./abort-check.ts";
import type { SchedulerDependencies } from "./dependencies.ts";

const PING_MS = 3_000;
const PINGS_AT_ONCE = 64;
const CENSUS_MS = 500;
/** An agent that answers pings but cannot get a heartbeat through cannot work either. */
const LONGEST_SILENCE_MS = 20_000;

export function membersAmong(agents: readonly Agent[], members: readonly Member[]): Agent[] {
  const incarnations = new Map(members.map(({ name, incarnation }) => [name, incarnation]));
  return agents.filter(({ name, incarnation }) => incarnations.get(name) === incarnation);
}

/**
 * Knows which agents are there. Silence alone does not make one lost, since heartbeats also stop when the catalog or
 * every scheduler is down: it must fail a ping too.
 */
export class Fleet {
  private readonly deps: SchedulerDependencies;
  /** By incarnation, when we first saw it silent. */
  private readonly silentSince = new Map<string, number>();
  private census?: { takenAt: number; agents: Promise<Agent[]> };

  constructor(deps: SchedulerDependencies) {
    this.deps = deps;
  }

  clientOf(agent: Agent): NodeAgentServiceClient {
    return this.deps.dialAgent(agent.address);
  }

  copiesOf(agent: Agent): SecondCopyServiceClient {
    return this.deps.dialCopies(agent.address);
  }

  /** The agents that answer just now. `members` are asked even if they have long been silent. */
  async reachable(members: readonly Member[] = []): Promise<Agent[]> {
    const agents = await this.list();
    const ours = new Set(membersAmong(agents, members));
    const worthAsking = (agent: Agent): boolean =>
      agent.silentMs < LONGEST_SILENCE_MS || (ours.has(agent) && this.mayLive(agent));
    return this.answering(agents.filter(worthAsking));
  }

  /** Every agent that has registered. The answer is cached for a moment, so that all sessions share one query. */
  recent(): Promise<Agent[]> {
    if (!this.census || Date.now() - this.census.takenAt >= CENSUS_MS)
      this.census = { takenAt: Date.now(), agents: this.list() };
    return this.census.agents;
  }

  async lostAmong(members: readonly Member[]): Promise<Member[]> {
    const ours = membersAmong(await this.recent(), members);
    const answering = await this.answering(ours.filter((agent) => !agent.alive && this.mayLive(agent)));
    const present = new Set([...ours.filter((agent) => agent.alive), ...answering].map((agent) => agent.name));
    return members.filter((member) => !present.has(member.name));
  }

  /** Runs calls to agents that may take hours and so have no deadline. They are aborted if one of `members` is lost. */
  whileAllLive<T>(
    members: readonly Member[],
    outer: AbortSignal,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const shouldAbort = async (): Promise<boolean> => (await this.lostAmong(members)).length > 0;
    return withAbortCheck({ shouldAbort, signal: outer, log: this.deps.log }, work);
  }

  private async list(): Promise<Agent[]> {
    const agents = this.deps.catalog.listAgents({}).then((response) => response.agents);
    this.census = { takenAt: Date.now(), agents };
    const silent = new Set((await agents).filter((agent) => !agent.alive).map((agent) => agent.incarnation));
    for (const incarnation of this.silentSince.keys())
      if (!silent.has(incarnation)) this.silentSince.delete(incarnation);
    for (const incarnation of silent)
      if (!this.silentSince.has(incarnation)) this.silentSince.set(incarnation, Date.now());
    return agents;
  }

  private mayLive({ incarnation, silentMs }: Agent): boolean {
    return Math.min(silentMs, Date.now() - (this.silentSince.get(incarnation) ?? Date.now())) < LONGEST_SILENCE_MS;
  }

  /** A few at a time, since a ping that waits behind a thousand others says nothing about its agent. */
  private async answering(agents: Agent[]): Promise<Agent[]> {
    const answered = new Set<Agent>();
    await forEachLimited(agents, PINGS_AT_ONCE, async (agent) => (await this.answers(agent)) && answered.add(agent));
    return agents.filter((agent) => answered.has(agent));
  }

  private async answers(agent: Agent): Promise<boolean> {
    try {
      const { incarnation } = await withDeadline(PING_MS, (signal) => this.clientOf(agent).ping({}, { signal }));
      return incarnation === agent.incarnation;
    } catch (error) {
      this.deps.log.debug({ agent: agent.name, reason: detailsOf(error) }, "no answer to a ping");
      return false;
    }
  }
}

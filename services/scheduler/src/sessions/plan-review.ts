import type { Agent, Session } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { isFinal } from "@freshet/graph/states";
import { collect } from "@freshet/rpc/streams";
import { membersAmong } from "./fleet.ts";

/** Agents come in groups, and one new plan should take in the whole group. */
const JOIN_SETTLE_MS = 2_000;

/** Says when agents that have joined or are draining call for a new plan. */
export class PlanReview {
  /** By incarnation, the agents that the plan was made for, and whether each was draining then. */
  private readonly planned: Map<string, boolean>;
  private readonly lingering: number[];
  private joinedAt?: number;

  /** `lingering` are the unfinished drops that had to stay on draining agents. */
  constructor(agents: readonly Pick<Agent, "incarnation" | "draining">[], lingering: number[]) {
    this.planned = new Map(agents.map(({ incarnation, draining }) => [incarnation, draining]));
    this.lingering = lingering;
  }

  async isOutdated(
    { id, members, apps }: Session,
    agents: Agent[],
    catalog: WorkCatalogServiceClient,
  ): Promise<boolean> {
    const working = agents.filter((agent) => agent.alive && !agent.draining);
    const ours = membersAmong(agents, members);
    const draining = ours.filter((agent) => agent.draining);
    // Draining takes two new plans. The first moves the agent's waiting apps. The second, once its running apps have
    // ended, moves its data.
    if (draining.length > 0 && working.length > 0) {
      if (
        draining.some((agent) => !this.planned.get(agent.incarnation)) ||
        (await this.lingeringHaveEnded(id, catalog))
      )
        return true;
    }
    const joined = working.some((agent) => !this.planned.has(agent.incarnation));
    this.joinedAt = joined ? (this.joinedAt ?? Date.now()) : undefined;
    const wantsCores = (apps?.waiting ?? 0) > 0 && ours.some((agent) => agent.queuedApps > 0);
    return wantsCores && this.joinedAt !== undefined && Date.now() - this.joinedAt >= JOIN_SETTLE_MS;
  }

  private async lingeringHaveEnded(session: string, catalog: WorkCatalogServiceClient): Promise<boolean> {
    if (this.lingering.length === 0) return true;
    const answers = await collect(catalog.readStates({ session, drops: this.lingering }));
    return answers.flatMap(({ changes }) => changes?.states ?? []).filter(isFinal).length === this.lingering.length;
  }
}

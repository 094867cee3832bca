import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { SecondCopyServiceClient } from "@freshet/api/second_copy";
import type { Agent, Session } from "@freshet/api/session";
import { Inspection } from "../paths/inspection.ts";
import type { Fleet } from "./fleet.ts";

const DROPS_PER_CALL = 4_096;

/** The agents that take part in one recovery of a session, and the way to put questions to them. */
export class Roster {
  readonly call: { signal: AbortSignal };
  private readonly byName: Map<string, Agent>;

  constructor(
    readonly session: Session,
    readonly agents: readonly Agent[],
    private readonly fleet: Fleet,
    signal: AbortSignal,
  ) {
    this.call = { signal };
    this.byName = new Map(agents.map((agent) => [agent.name, agent]));
  }

  get working(): Agent[] {
    return this.agents.filter(({ draining }) => !draining);
  }

  named(name: string): Agent | undefined {
    return this.byName.get(name);
  }

  clientOf(agent: Agent): NodeAgentServiceClient {
    return this.fleet.clientOf(agent);
  }

  copiesOf(agent: Agent): SecondCopyServiceClient {
    return this.fleet.copiesOf(agent);
  }

  inspection(agents: readonly Agent[]): Inspection {
    return new Inspection(this.session.id, agents, (agent) => this.clientOf(agent), this.call.signal);
  }

  /** Hands each drop to the agent that `agentOf` picks, if any: all agents at once, and each its drops in order. */
  async ask(
    drops: readonly number[],
    agentOf: (drop: number) => Agent | undefined,
    question: (client: NodeAgentServiceClient, drops: number[], agent: Agent) => Promise<unknown>,
  ): Promise<void> {
    const groups = new Map(this.agents.map((agent) => [agent, [] as number[]]));
    for (const drop of drops) groups.get(agentOf(drop) as Agent)?.push(drop);
    await Promise.all(
      [...groups].map(async ([agent, group]) => {
        for (let first = 0; first < group.length; first += DROPS_PER_CALL) {
          await question(this.clientOf(agent), group.slice(first, first + DROPS_PER_CALL), agent);
        }
      }),
    );
  }
}

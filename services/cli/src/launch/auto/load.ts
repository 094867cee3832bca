import type { Agent } from "@freshet/api/session";

/** What the allocator needs to know of an agent that runs in a job. */
export type AgentLoad = Pick<Agent, "name" | "draining" | "busyCores" | "runningApps" | "queuedApps" | "deferredApps">;

/** The stack at one moment. */
export interface Load {
  /** The live agents of jobs. Stand-ins are not among them. */
  agents: readonly AgentLoad[];
  /** By id, how many apps have ended in each session that has not. */
  sessions: ReadonlyMap<string, number>;
  /** The names that a new job must not give to its agents. */
  reserved: ReadonlySet<string>;
}

/** Cores stay taken while an app's outputs are sealed, so they count too. */
export function isBusy({ busyCores, runningApps, queuedApps }: AgentLoad): boolean {
  return busyCores + runningApps + queuedApps > 0;
}

/** Whether there are sessions, and nothing happens in them. */
export function isAtStandstill({ agents, sessions }: Load): boolean {
  return sessions.size > 0 && !agents.some(isBusy);
}

/** How many more nodes the waiting apps could use. `nodesPerJob` is the guess while no agent can tell. */
export function nodesWanted(load: Load, nodesPerJob: number): number {
  const { agents, sessions } = load;
  if (sessions.size === 0) return 0;
  const working = agents.filter(({ draining }) => !draining);
  const waiting = sum(agents.map(({ queuedApps, deferredApps }) => queuedApps + deferredApps));
  if (working.length === 0) return waiting > 0 || isAtStandstill(load) ? nodesPerJob : 0;
  // An agent that has a queue runs as many apps as fit, which shows what one more node would take on.
  const full = agents.filter(({ queuedApps }) => queuedApps > 0);
  const appsPerNode = Math.max(1, sum(full.map(({ runningApps }) => runningApps)) / Math.max(1, full.length));
  const idle = working.filter((agent) => !isBusy(agent) && agent.deferredApps === 0);
  return Math.max(0, Math.ceil(waiting / appsPerNode) - idle.length);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

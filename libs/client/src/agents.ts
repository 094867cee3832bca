import type { Agent } from "@freshet/api/session";

/** Long enough to find in the morning what was lost in the night. */
const LISTED_FOR_MS = 24 * 3_600_000;

/** The record keeps every agent that ever joined, and each batch job adds its own. Lists for people show these. */
export function recentAgents<A extends Pick<Agent, "silentMs">>(agents: readonly A[]): A[] {
  return agents.filter(({ silentMs }) => silentMs < LISTED_FOR_MS);
}

import type { Session } from "@freshet/api/session";
import { hasEnded } from "@freshet/graph/states";
import type { GcFlags } from "./flags.ts";

/** The ended sessions that meet every limit given. */
export function selectSessions(
  sessions: Session[],
  { olderThan, keep }: Pick<GcFlags, "olderThan" | "keep">,
  now: number,
): Session[] {
  if (olderThan === undefined && keep === undefined) return [];
  return sessions
    .filter(({ state }) => hasEnded(state))
    .sort((a, b) => b.endedAt - a.endedAt)
    .slice(keep ?? 0)
    .filter(({ endedAt }) => olderThan === undefined || endedAt <= now - olderThan);
}

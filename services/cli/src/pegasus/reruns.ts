import type { PegasusJob } from "@freshet/api/pegasus";
import { formatTable } from "../formatting.ts";

const MOST_LISTED = 20;

/** Why jobs run although an earlier run has registered their results. Empty if none does. */
export function describeReruns(jobs: readonly PegasusJob[]): string {
  const again = jobs.filter(({ why }) => why);
  if (again.length === 0) return "";
  const rows = again.slice(0, MOST_LISTED).map(({ id, why }) => [id, why]);
  const more = again.length > MOST_LISTED ? `... and ${again.length - MOST_LISTED} more, which --json lists\n` : "";
  return `\n${formatTable([["RUNS AGAIN", "BECAUSE"], ...rows])}${more}`;
}

import type { FreshetClient } from "@freshet/client/client";
import { shellWord } from "@freshet/input/shell-words";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { flagOf } from "../flags.ts";
import { agentFlagsToRepeat, flagsToRepeat } from "../runs/summary.ts";
import type { LaunchFlags } from "./flags.ts";

const REPEATED = [
  "nodes",
  "time",
  "partition",
  "account",
  "sbatch",
  "drainBefore",
  "interface",
  "maxJobs",
  "maxNodes",
  "idleTimeout",
] as const;

/** What to put before a session's id to go on with it, in jobs like these. */
export function resumeCommand(flags: LaunchFlags): string {
  const options = REPEATED.flatMap((name) =>
    [flags[name] ?? []].flat().map((value) => ` ${flagOf(name)} ${shellWord(String(value))}`),
  );
  return `freshet launch slurm${flags.auto ? " --auto" : ""}${options.join("")}${agentFlagsToRepeat(flags)} --resume`;
}

/** Cancels the sessions that run, and says how to go on with each. */
export async function suspendSessions(client: FreshetClient, flags: LaunchFlags): Promise<void> {
  for (const { id } of (await client.catalog.listSessions({ activeOnly: true })).sessions) {
    try {
      await client.cancel(id);
      const again = `${resumeCommand(flags)} ${shellWord(id)}${flagsToRepeat(flags)}`;
      console.error(`Session ${id} is stopped, and keeps what it has done. Go on with: ${again}`);
    } catch (error) {
      // It has ended by itself meanwhile.
      if (!hasStatus(error, Status.FAILED_PRECONDITION)) throw error;
    }
  }
}

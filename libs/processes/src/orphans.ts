import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Host } from "@freshet/components/host";
import { processesWith, terminate } from "./process-table.ts";

export const OWNER_VARIABLE = "FRESHET_OWNER";

/** Marks what one start of an agent began, and ends what is left of it when the agent closes. */
export class Ownership {
  /** The same for every start of this agent, and for no other agent. */
  readonly agent: string;
  readonly start: string;
  private readonly stamp: string;

  constructor(host: Host) {
    const { workDir } = host.settings;
    mkdirSync(workDir, { recursive: true });
    // The path alone would be the same in two containers, and the inode alone on two disks.
    const { dev, ino } = statSync(workDir, { bigint: true });
    const identity = `${dev}:${ino}:${realpathSync(workDir)}`;
    this.agent = createHash("sha256").update(identity).digest("hex").slice(0, 24);
    this.start = `${this.agent}.${randomUUID()}`;
    this.stamp = stampPath(host);
    writeFileSync(this.stamp, "");
  }

  async close(): Promise<void> {
    await endMarked((mark) => mark.startsWith(`${this.agent}.`));
    rmSync(this.stamp, { force: true });
  }
}

/** It exists while the agent may have processes, so a start after a clean stop has nothing to search for. */
function stampPath(host: Host): string {
  return join(host.settings.workDir, "has-processes");
}

export function containerStampPath(host: Host): string {
  return join(host.settings.workDir, "has-containers");
}

function endMarked(matches: (mark: string) => boolean): Promise<number> {
  return terminate(() => processesWith(OWNER_VARIABLE).flatMap(({ pid, value }) => (matches(value) ? [pid] : [])));
}

/** What every process of this agent has in its environment. The launcher adds it by itself. */
export function ownerEnvironment(host: Host): Record<string, string> {
  return { [OWNER_VARIABLE]: host.shared(Ownership).start };
}

/** Ends the processes and containers that an earlier start of this agent left behind, and returns how many. */
export async function endOrphans(host: Host): Promise<number> {
  return (await endOrphanedProcesses(host)) + (await removeOrphanedContainers(host));
}

async function endOrphanedProcesses(host: Host): Promise<number> {
  if (!existsSync(stampPath(host))) return 0;
  const { agent, start } = host.shared(Ownership);
  return await endMarked((mark) => mark.startsWith(`${agent}.`) && mark !== start);
}

async function removeOrphanedContainers(host: Host): Promise<number> {
  if (!existsSync(containerStampPath(host))) return 0;
  const { Docker } = await import("./containers/docker.ts");
  try {
    return await host.shared(Docker).removeOrphans();
  } catch (error) {
    host.settings.log.warn(`cannot look for containers of an earlier start: ${(error as Error).message}`);
    return 0;
  }
}

import { existsSync } from "node:fs";
import type { Host } from "@freshet/components/host";
import { containerStampPath, endMarked, Ownership, stampPath } from "./ownership.ts";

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

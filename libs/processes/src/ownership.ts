import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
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

/** This file exists while the agent may have processes. After a clean stop it is gone, and no orphans are looked for. */
export function stampPath(host: Host): string {
  return join(host.settings.workDir, "has-processes");
}

export function containerStampPath(host: Host): string {
  return join(host.settings.workDir, "has-containers");
}

export function endMarked(matches: (mark: string) => boolean): Promise<number> {
  return terminate(() => processesWith(OWNER_VARIABLE).flatMap(({ pid, value }) => (matches(value) ? [pid] : [])));
}

/** What every process of this agent has in its environment. The launcher adds it by itself. */
export function ownerEnvironment(host: Host): Record<string, string> {
  return { [OWNER_VARIABLE]: host.shared(Ownership).start };
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SessionState } from "@freshet/api/session";
import type { Random } from "../support/random.ts";
import { bash } from "../support/specs.ts";
import type { Site } from "./site.ts";

const MOST_STRIKES = 4;
const PATIENCE_MS = 20_000;

/** Restarts agents just as apps are being moved, and says what it did. */
export async function strikeMoves(site: Site, random: Random, isOver: () => boolean): Promise<string[]> {
  const faults: string[] = [];
  while (faults.length < MOST_STRIKES) {
    // The apps that wait behind this one have a reason to move.
    const blocker = await site.stack.submit([
      bash("blocker", "sleep 600", { node: random.pick(site.names), num_cpus: 2 }),
    ]);
    const members = await nextMove(site, isOver);
    const agent = members && random.pick(members);
    const before = movesCutShort(site);
    if (agent) {
      await site.endAgent(agent, "SIGKILL");
      await site.startAgent(agent);
    }
    await site.stack.client.cancel(blocker);
    if (!agent) break;
    faults.push(`restart ${agent}, cutting ${movesCutShort(site) - before} moves short`);
  }
  return faults;
}

/** Gives the members of the next session whose plan changes within an epoch, which is the second step of a move. */
async function nextMove({ stack }: Site, isOver: () => boolean): Promise<string[] | undefined> {
  const plans = new Map<string, string>();
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline && !isOver(); await sleep(1)) {
    const { sessions } = await stack.client.catalog.listSessions({ activeOnly: true });
    for (const { id, epoch, planId, members } of sessions.filter(({ state }) => state === SessionState.RUNNING)) {
      const key = `${id} ${epoch}`;
      if ((plans.get(key) ?? planId) !== planId) return members.map(({ name }) => name);
      plans.set(key, planId);
    }
  }
  return undefined;
}

function movesCutShort({ stack }: Site): number {
  return readFileSync(join(stack.cwd, ".freshet", "freshet.log"), "utf8").split("a move was cut short").length - 1;
}

import type { FreshetClient } from "@freshet/client/client";
import { messageOf } from "@freshet/input/problems";
import type { Term } from "@freshet/node-agent/main";
import { pause, retry, withDeadline } from "@freshet/rpc/retry";
import { shutdownRequested } from "../../serving/shutdown.ts";
import { Closers } from "../../stack/closers.ts";
import { openStack } from "../../stack/open-stack.ts";
import { AgentStep } from "../agent-step.ts";
import { currentAllocation, DRAIN_SHARE, secondsLeft } from "../allocation.ts";
import type { LaunchFlags } from "../flags.ts";
import { type OnDemandOrder, readOrder } from "../order.ts";
import { defaultDrainSeconds, parseSlurmTime } from "../slurm-time.ts";
import { isBusy } from "./load.ts";

const POLL_MS = 1_000;
const CALL_MS = 10_000;
const SLURM_RETRY_MS = 10_000;
/** An agent reports once a second, and may just then be between two apps. The launcher too must see it drain. */
const QUIET_MS = 3_000;
/** After so long without an answer, the launcher is taken for dead, together with the guard that would cancel us. */
const ORPHANED_MS = 300_000;
/** The part of a job's working time that one app may expect to take. The rest is for the job to get going in. */
const LONGEST_APP_SHARE = 0.9;

/** When a job's agents stop starting apps, and when they must go even if apps still run. */
export function timetable(flags: LaunchFlags, left: number, now: number): { term: Term; leaveAt: number } {
  if (!Number.isFinite(left)) return { term: {}, leaveAt: left };
  // Slurm may have granted this job less than the next will get.
  const asked = parseSlurmTime(flags.time ?? "") ?? 0;
  const whole = Number.isFinite(asked) ? Math.max(asked, left) : left;
  const margin = flags.drainBefore ?? defaultDrainSeconds(whole);
  const endsAt = now + 1000 * (left - margin);
  const term = { endsAt, longestSeconds: LONGEST_APP_SHARE * (whole - margin) };
  return { term, leaveAt: endsAt + 1000 * margin * DRAIN_SHARE };
}

/** A batch job that `--auto` has asked for. It ends by itself, so it needs neither the launcher nor the controller. */
export async function runOnDemandJob(orderFile: string): Promise<void> {
  const { flags, agents, endpoints } = readOrder<OnDemandOrder>(orderFile);
  const allocation = currentAllocation();
  const closers = new Closers();
  await closers.guard(async () => {
    const reached = { ...flags, server: endpoints.scheduler };
    const { client } = closers.add(await openStack({ purpose: "run", flags: reached, agents: () => [] }));
    const left = await retry(() => secondsLeft(allocation.job), {
      pauseAfter: () => SLURM_RETRY_MS,
      onWait: (error) => console.error(`warning: cannot learn how much time is left: ${messageOf(error)}`),
    });
    const { term, leaveAt } = timetable(flags, left, Date.now());
    const step = closers.add(new AgentStep(allocation, { flags, agents, endpoints, term }));
    const over = new AbortController();
    closers.add({ close: () => over.abort() });
    const reason = await Promise.race([
      reasonToLeave(client, agents, leaveAt, over.signal),
      shutdownRequested().then(() => "Slurm is ending the job."),
      step.ended.then(() => step.failure()),
    ]);
    if (reason instanceof Error) throw reason;
    console.error(reason);
  });
  await closers.close();
}

async function reasonToLeave(
  client: FreshetClient,
  names: string[],
  leaveAt: number,
  over: AbortSignal,
): Promise<string> {
  let answeredAt = Date.now();
  for (let neededAt = answeredAt; Date.now() < leaveAt && !over.aborted; await pause(POLL_MS, over)) {
    try {
      const needed = await withDeadline(CALL_MS, (signal) => areNeeded(client, names, signal), over);
      answeredAt = Date.now();
      if (needed) neededAt = answeredAt;
      else if (answeredAt - neededAt >= QUIET_MS) return "The agents are drained.";
    } catch (error) {
      neededAt = Date.now();
      if (neededAt - answeredAt >= ORPHANED_MS) return `The stack does not answer: ${messageOf(error)}`;
    }
  }
  return "The time limit is near.";
}

/** Data that no other agent can take yet is no reason to stay, since a stand-in keeps it. */
async function areNeeded(client: FreshetClient, names: string[], signal: AbortSignal): Promise<boolean> {
  const agents = (await client.catalog.listAgents({}, { signal })).agents.filter(({ alive }) => alive);
  const ours = agents.filter(({ name, cores }) => cores > 0 && names.includes(name));
  if (ours.length === 0 || ours.some((agent) => !agent.draining || isBusy(agent))) return true;
  if (agents.every(({ draining }) => draining)) return false;
  const { sessions } = await client.catalog.listSessions({ activeOnly: true }, { signal });
  return sessions.some(({ members }) => members.some(({ name }) => names.includes(name)));
}

import { rmSync } from "node:fs";
import type { FreshetClient } from "@freshet/client/client";
import { hasEnded } from "@freshet/graph/states";
import { pause } from "@freshet/rpc/retry";
import { startTelemetry } from "@freshet/telemetry/start";
import { follow } from "../runs/follow.ts";
import { submitTranslated, translateForRun } from "../runs/submission.ts";
import { shutdownRequested } from "../serving/shutdown.ts";
import { Closers } from "../stack/closers.ts";
import { type OpenStack, openStack } from "../stack/open-stack.ts";
import { StateDir } from "../stack/state-dir.ts";
import { AgentStep } from "./agent-step.ts";
import { type Allocation, currentAllocation, DRAIN_SHARE, listeningAddress, nearTimeLimit } from "./allocation.ts";
import { type Order, readOrder } from "./order.ts";
import { suspendSessions } from "./suspend.ts";

type JobStack = OpenStack & { server: string };

/** The batch job. */
export async function runJob(orderFile: string): Promise<void> {
  const order = readOrder(orderFile);
  try {
    await runInAllocation(order);
  } finally {
    rmSync(orderFile, { force: true });
  }
}

export async function runInAllocation(order: Order): Promise<void> {
  const allocation = currentAllocation();
  // On this node the Prometheus port is the agent's.
  const telemetry = await startTelemetry({ service: "freshet", scraped: false });
  const closers = new Closers();
  const over = new AbortController();
  closers.add({ close: () => over.abort() });
  const limit = nearTimeLimit(allocation.job, order.flags.drainBefore, over.signal).then((seconds) => {
    if (!over.signal.aborted) console.error(`The time limit is ${seconds} s away.`);
    return seconds;
  });

  await closers.guard(async () => {
    const stack = await joinOrStartStack(order, closers);
    const step = await startAgents(stack, allocation, order, closers);
    const session = await startSession(stack, allocation, order);
    const followed = session === undefined ? [] : [follow(stack, async () => session, order.flags)];
    const lost = step.ended.then(() => step.failure());
    const reason = await Promise.race([...followed, limit, shutdownRequested(), lost]);

    if (stack.own) {
      // Sessions stop before their agents do, or the scheduler would take the departing agents' data for lost.
      await suspendSessions(stack.client, { ...order.flags, nodes: allocation.nodes });
      await Promise.all(followed);
    } else if (!(reason instanceof Error)) {
      const outOfTime = limit.then((seconds) => pause(1000 * seconds * DRAIN_SHARE, over.signal));
      await Promise.race([drainAll(stack.client, step.names), outOfTime, lost]);
      if (session !== undefined) await reportIfUnfinished(stack.client, session);
    }
    if (reason instanceof Error) throw reason;
  });
  await closers.close();
  await telemetry?.close();
  // A session that goes on elsewhere is still being watched.
  process.stdout.write("", () => process.exit());
}

function isServed(state: StateDir): boolean {
  const lock = state.tryLock("look");
  if ("holder" in lock) return lock.holder.purpose === "up";
  lock.release();
  return false;
}

/** Joins the stack that --server names or that serves the state folder. Failing that, the stack runs in this job. */
async function joinOrStartStack({ file, flags }: Order, closers: Closers): Promise<JobStack> {
  const state = new StateDir(flags.stateDir);
  // A stack of our own that has no workflow takes those that are submitted from the login node.
  const purpose = file || flags.resume || flags.server || isServed(state) ? "run" : "up";
  const host = listeningAddress(flags.interface);
  const stack = closers.add(await openStack({ purpose, flags: { ...flags, host }, agents: () => [] }));
  if (stack.own) state.postNotice({ server: await stack.own.stack.listen() });
  return { ...stack, server: flags.server ?? (state.notice()?.server as string) };
}

async function startAgents(
  { client, own, server }: JobStack,
  allocation: Allocation,
  { flags }: Order,
  closers: Closers,
): Promise<AgentStep> {
  const { translator, workCatalog, replicaCatalog } = await client.scheduler.getEndpoints({});
  const endpoints = {
    scheduler: server,
    translator: translator || server,
    workCatalog: workCatalog || server,
    replicaCatalog: replicaCatalog || server,
  };
  // Under the names that `run` gives, the next job and the login node find the data again.
  const prefix = own ? "agent-" : `slurm-${allocation.job}-`;
  const agents = Array.from({ length: allocation.nodes }, (_, rank) => `${prefix}${rank}`);
  const before = new Set((await client.agents()).map(({ incarnation }) => incarnation));
  const agentFlags = own ? { ...flags, nats: undefined } : flags;
  const step = closers.add(new AgentStep(allocation, { flags: agentFlags, agents, endpoints }));
  console.error(`${await step.joined(client, before)} of ${allocation.nodes} agents have joined ${server}.`);
  return step;
}

async function startSession(stack: JobStack, { job }: Allocation, { file, flags }: Order): Promise<string | undefined> {
  if (flags.resume) return (await stack.client.resume(flags.resume)).id;
  if (file === undefined) return undefined;
  const translated = await translateForRun(stack, file, flags);
  const { session = `slurm-${job}` } = flags;
  // A job that Slurm has requeued finds its session interrupted.
  const { created } = await submitTranslated(stack.client, translated, file, { ...flags, session });
  return created ? session : (await stack.client.resume(session)).id;
}

async function drainAll(client: FreshetClient, names: string[]): Promise<void> {
  const present = (await client.agents()).filter(({ name, alive }) => alive && names.includes(name));
  await Promise.all(present.map(({ name }) => client.drain(name)));
  console.error("The agents are drained.");
}

async function reportIfUnfinished(client: FreshetClient, session: string): Promise<void> {
  if (hasEnded((await client.session(session)).state)) return;
  console.error(`Session ${session} has not ended. It goes on with the stack's other agents, or waits for new ones.`);
  process.exitCode = 1;
}

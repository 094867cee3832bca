import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { inputError } from "@freshet/input/problems";
import { startTelemetry } from "@freshet/telemetry/start";
import { outliveReader, print } from "../../output.ts";
import { follow } from "../../runs/follow.ts";
import { submitTranslated, translateForRun } from "../../runs/submission.ts";
import { firstGently } from "../../signals.ts";
import { Closers } from "../../stack/closers.ts";
import { type OpenStack, openStack } from "../../stack/open-stack.ts";
import { listeningAddress } from "../allocation.ts";
import type { LaunchFlags } from "../flags.ts";
import type { Order } from "../order.ts";
import { defaultDrainSeconds, parseSlurmTime } from "../slurm-time.ts";
import { resumeCommand, suspendSessions } from "../suspend.ts";
import { Allocator } from "./allocator.ts";
import type { Limits } from "./protocol.ts";
import { Provider } from "./provider.ts";
import { SlurmQueue } from "./slurm-queue.ts";
import { StandIns } from "./stand-ins.ts";

const DEFAULT_MAX_JOBS = 4;
const DEFAULT_IDLE_SECONDS = 120;

/** The limits that the flags give. Throws if the flags cannot work together. */
export function limitsOf(flags: LaunchFlags): Limits {
  const { nodes = 1, maxJobs = DEFAULT_MAX_JOBS, maxNodes = nodes * maxJobs, sbatch = [] } = flags;
  if (flags.server)
    throw inputError("--auto keeps a stack of its own", "Leave out --server, and unset FRESHET_SERVER.");
  if (nodes > maxNodes) throw inputError("one job would have more nodes than all may have", "Raise --max-nodes.");
  const untraceable = sbatch.find((option) => /^(-[aMW]|--(array|clusters?|wait|test-only)(=|$))/.test(option));
  if (untraceable)
    throw inputError(`--auto cannot keep track of jobs that are submitted with ${untraceable}`, "Leave it out.");
  const seconds = parseSlurmTime(flags.time ?? "") || Number.POSITIVE_INFINITY;
  if ((flags.drainBefore ?? defaultDrainSeconds(seconds)) >= seconds)
    throw inputError("a job would wind down as soon as it starts", "Raise --time, or lower --drain-before.");
  return { nodesPerJob: nodes, maxJobs, maxNodes, idleSeconds: flags.idleTimeout ?? DEFAULT_IDLE_SECONDS };
}

/** A run of days outlasts the terminal that it was started from. */
function outliveTerminal(): void {
  process.on("SIGHUP", () => undefined);
  outliveReader();
  // Node restores a terminal's settings as it exits, and aborts if that has hung up, unless it finds it closed.
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Keeps a stack in this process, and Slurm jobs for as long as it has work for them. */
export async function launchOnDemand({ file, flags: given }: Order): Promise<void> {
  const limits = limitsOf(given);
  // The stack relays its agents' events itself.
  const flags = { ...given, nats: undefined };
  const stopAsked = new Promise<void>((resolve) => {
    const ask = firstGently(resolve);
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, ask);
  });
  outliveTerminal();

  const telemetry = await startTelemetry({ service: "freshet", scraped: false });
  const closers = new Closers();
  await closers.guard(async () => {
    const listening = { ...flags, host: listeningAddress(flags.interface) };
    const stack = closers.add(await openStack({ purpose: "up", flags: listening, agents: () => [], onDemand: true }));
    const server = await provideAgents(stack, flags, limits, closers);
    // Sessions stop before their agents do, or the scheduler would take the departing agents' data for lost.
    closers.add({ close: () => suspendSessions(stack.client, flags) });
    const session = await startSession(stack, { file, flags });
    if (session === undefined) {
      await print(`ready ${server} with agents on demand\n`);
      return stopAsked;
    }
    console.error(`Session ${session} is submitted.`);
    // Without `own`, a hang-up does not cancel the session.
    const followed = follow({ ...stack, own: undefined }, async () => session, {
      ...flags,
      resumeCommand: resumeCommand(flags),
    });
    await Promise.race([followed, stopAsked.then(() => suspendSessions(stack.client, flags))]);
    await followed;
  });
  await closers.close();
  await telemetry?.close();
}

/** Gives the stack's address. */
async function provideAgents(
  { client, own }: OpenStack,
  flags: LaunchFlags,
  limits: Limits,
  closers: Closers,
): Promise<string> {
  if (!own) throw new Error("--auto was given a stack that is not its own");
  const { stack, state } = own;
  const server = await stack.listen();
  const endpoints = { scheduler: server, translator: server, workCatalog: server, replicaCatalog: server };
  const log = stack.log.child({ service: "slurm" });
  function tell(text: string): void {
    log.info(text);
    console.error(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${text}`);
  }
  function giveUp(reason: string): Promise<void> {
    tell(`Giving up: ${reason}.`);
    return suspendSessions(client, flags);
  }

  const standIns = closers.add(new StandIns(flags, endpoints, stack.log));
  const queue = closers.add(new SlurmQueue(flags));
  await queue.check(limits.nodesPerJob);
  const parts = { allocator: new Allocator(limits), queue, standIns, client, state, tell, giveUp };
  await closers.add(new Provider({ ...parts, order: { flags, endpoints } })).start();
  state.postNotice({ server });
  return server;
}

async function startSession(stack: OpenStack, { file, flags }: Order): Promise<string | undefined> {
  if (flags.resume) return (await stack.client.resume(flags.resume)).id;
  if (file === undefined) return undefined;
  const translated = await translateForRun(stack, file, flags);
  const { session, created } = await submitTranslated(stack.client, translated, file, flags);
  return created ? session.id : (await stack.client.resume(session.id)).id;
}

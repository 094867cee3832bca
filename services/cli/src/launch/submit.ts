import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { hasErrorCode, inputError } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import { print } from "../output.ts";
import { withClient } from "../stack/with-client.ts";
import { workflowOptions } from "../workflow-flags.ts";
import type { LaunchFlags } from "./flags.ts";
import { batchScript, type Order, outputPattern, slurmFolder, writeOrder } from "./order.ts";

const TAIL_MS = 500;

export async function queueJob({ file, flags }: Order): Promise<void> {
  if (!flags.nodes) throw inputError("the number of nodes is missing", "Give --nodes, or --here in an allocation.");
  if (file === "-") throw inputError("a batch job cannot read standard input", "Give the workflow as a file.");
  await checkBeforeQueueing({ file, flags });
  await submitJob({ file, flags });
}

export function noSlurmHere(program: string): Error {
  return inputError(`there is no ${program} here`, "Run this on a login node of a Slurm cluster.");
}

/** A mistake should not take hours in the queue to come to light. */
async function checkBeforeQueueing({ file, flags }: Order): Promise<void> {
  const { resume, server } = flags;
  if (resume) await withClient(flags, (client) => client.session(resume), { existing: true });
  else if (file) await withClient(flags, async (client) => client.translate(file, await workflowOptions(flags, file)));
  else if (server) await withClient(flags, (client) => client.agents());
}

/** Whole nodes, unless the user says how many cores each agent is to have. Later options win, so theirs come last. */
export function sbatchOptions(flags: LaunchFlags, env = process.env): string[] {
  const { nodes, time, partition, account, cores, memory, wait, sbatch = [] } = flags;
  // An exclusive job gets only the default memory unless it asks for 0, and Slurm refuses two ways of asking at once.
  const asksForMemory =
    sbatch.some((option) => /^--mem(-per-\w+)?(=|$)/.test(option)) ||
    Object.keys(env).some((name) => name.startsWith("SBATCH_MEM_PER_"));
  const mem = memory ? `${Math.ceil(memory / 2 ** 20)}M` : !cores && !asksForMemory && "0";
  const values = { nodes, time, partition, account, "cpus-per-task": cores, mem, gres: gpusToAskFor(flags, env) };
  return [
    "--parsable",
    "--job-name=freshet",
    "--ntasks-per-node=1",
    "--export=ALL",
    "--no-kill",
    "--open-mode=append",
    `--output=${outputPattern(flags, "%j.out")}`,
    `--error=${outputPattern(flags, "%j.err")}`,
    ...Object.entries(values).flatMap(([name, value]) => (value ? `--${name}=${value}` : [])),
    ...(cores ? [] : ["--exclusive"]),
    ...(wait ? ["--wait"] : []),
    ...sbatch,
  ];
}

/** On nodes that are shared, only Slurm can keep two jobs from using the same GPUs. */
function gpusToAskFor({ cores, gpus, sbatch = [] }: LaunchFlags, env: NodeJS.ProcessEnv): string | undefined {
  const isAskedFor =
    sbatch.some((option) => /^(-G|--gpus|--gres=.*gpu)/.test(option)) ||
    Object.keys(env).some((name) => /^SBATCH_(GPUS|GRES$)/.test(name));
  // A list of ids is no number.
  return cores && Number(gpus) > 0 && !isAskedFor ? `gpu:${gpus}` : undefined;
}

async function submitJob(order: Order): Promise<void> {
  const { flags } = order;
  const orderFile = writeOrder(order);
  const script = batchScript("slurm-job", orderFile);
  const sbatch = spawn("sbatch", [...sbatchOptions(flags), `--wrap=${script}`], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(sbatch, "close").then(([code]) => code as number);
  const firstLine = once(createInterface({ input: sbatch.stdout }), "line").then(([line]) => line as string);

  let job: string | undefined;
  try {
    job = /^\d+/.exec(await Promise.race([firstLine, exit.then(() => "")]))?.[0];
  } catch (error) {
    if (!hasErrorCode(error, "ENOENT")) throw error;
    throw noSlurmHere("sbatch");
  } finally {
    if (!job) rmSync(orderFile);
  }
  if (!job) throw inputError("Slurm has refused the job", "Its reason is above.");

  const [out, err] = ["out", "err"].map((suffix) => join(slurmFolder(flags), `${job}.${suffix}`));
  console.error(`Slurm job ${job} is queued. It writes to ${out} and .err, and \`scancel ${job}\` ends it.`);
  if (!flags.wait) return print(`${job}\n`);
  const ended = new AbortController();
  const shown = Promise.all([tail(out, process.stdout, ended.signal), tail(err, process.stderr, ended.signal)]);
  const code = await exit.finally(() => ended.abort());
  await shown;
  process.exitCode = code === 0 || code === 2 ? code : 1;
}

/** Copies a file as it grows, and once more after `ended`. It is opened anew each time, as NFS needs. */
async function tail(file: string, to: NodeJS.WritableStream, ended: AbortSignal): Promise<void> {
  for (let start = 0, last = false; !last; await pause(TAIL_MS, ended)) {
    last = ended.aborted;
    if (!existsSync(file)) continue;
    for await (const bytes of createReadStream(file, { start })) {
      start += bytes.length;
      to.write(bytes);
    }
  }
}

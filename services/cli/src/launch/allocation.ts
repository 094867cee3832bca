import { execFile } from "node:child_process";
import { networkInterfaces } from "node:os";
import { promisify } from "node:util";
import { inputError, messageOf } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import { defaultDrainSeconds, parseSlurmTime } from "./slurm-time.ts";

/** Slurm asks its users not to poll it hard. */
const LONGEST_WAIT_SECONDS = 600;
const RETRY_SECONDS = 10;
/** The part of the last seconds that draining may take. The rest is for the agents to stop in. */
export const DRAIN_SHARE = 0.75;

export interface Allocation {
  job: string;
  nodes: number;
}

export function currentAllocation(): Allocation {
  const { SLURM_JOB_ID: job, SLURM_JOB_NUM_NODES: nodes } = process.env;
  if (job && nodes) return { job, nodes: Number(nodes) };
  throw inputError("this is not a Slurm allocation", "Use --here in a batch script or after salloc, or give --nodes.");
}

export async function secondsLeft(job: string): Promise<number> {
  const { stdout } = await promisify(execFile)("squeue", ["--noheader", `--jobs=${job}`, "--format=%L"]);
  // Slurm says INVALID once the limit has passed.
  const seconds = stdout.trim() === "INVALID" ? 0 : parseSlurmTime(stdout.trim());
  if (seconds === undefined) throw new Error(`squeue answered "${stdout.trim()}"`);
  return seconds;
}

/** Waits until it is time to wind down, or `signal` aborts. Gives the seconds left. The limit may change meanwhile. */
export async function nearTimeLimit(job: string, margin: number | undefined, signal: AbortSignal): Promise<number> {
  while (!signal.aborted) {
    let wait = RETRY_SECONDS;
    try {
      const left = await secondsLeft(job);
      margin ??= defaultDrainSeconds(left);
      if (left <= margin) return left;
      wait = Math.min(left - margin, LONGEST_WAIT_SECONDS);
    } catch (error) {
      console.error(`warning: cannot learn how much time is left: ${messageOf(error)}`);
    }
    await pause(1000 * wait, signal);
  }
  return 0;
}

/** What to listen on: the named interface's address on this node, or else every interface. */
export function listeningAddress(name: string | undefined): string {
  if (name === undefined) return "0.0.0.0";
  const interfaces = networkInterfaces();
  const address = interfaces[name]?.find(({ family }) => family === "IPv4")?.address;
  if (address) return address;
  throw inputError(
    `this node has no interface "${name}" with an IPv4 address`,
    `Give --interface one of: ${Object.keys(interfaces).join(", ")}.`,
  );
}

import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { hasErrorCode, inputError } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import type { LaunchFlags } from "../flags.ts";
import { batchScript, type OnDemandOrder, slurmFolder, writeOrder } from "../order.ts";
import { noSlurmHere, sbatchOptions } from "../submit.ts";
import type { ListedJob } from "./protocol.ts";

const COMMAND_MS = 120_000;
const CLOSING_MS = 45_000;
const CLOSING_POLL_MS = 1_000;
const JOB_NAME = /^freshet-auto-[\da-f]{12}$/;

/** Reasons for which a job stays queued until somebody changes it or the cluster. */
const STUCK =
  /held|Never|BadConstraints|^Invalid|NotAllowed|^Partition(Config|NodeLimit|TimeLimit)|Max\w*Per(Job|Node)/i;

/** It waits for the end of its input, which comes however this process ends, and then outlasts an absent controller. */
const GUARD_SCRIPT = `trap '' HUP INT TERM; read -r _; tries=0
until scancel --user="$1" --name="$2" || [ $((tries += 1)) -ge 2880 ]; do sleep 30; done`;

/** Slurm has answered with an error, or not at all. */
export class SlurmError extends Error {}

/** Lines of `id|state|reason`. A job that is completing does no more work, and may hang for hours, so it is left out. */
export function parseListing(output: string): ListedJob[] {
  return [...output.matchAll(/^(\d+)\|(\w+)\|(.*)$/gm)].flatMap(([, id, state, reason]): ListedJob[] => {
    if (state === "COMPLETING") return [];
    if (/^(RUNNING|SUSPENDED|STOPPED|SIGNALING|RESIZING|STAGE_OUT)$/.test(state))
      return [{ id, state: "started", reason }];
    return [{ id, state: STUCK.test(reason) || /HOLD|SPECIAL_EXIT/.test(state) ? "stuck" : "queued", reason }];
  });
}

/** A user's defaults for these commands would hide jobs from us, or make them wait for an answer or for the job. */
export function commandEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const inTheWay = /^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ARRAY_INX|CLUSTERS)$)/;
  return Object.fromEntries(Object.entries(env).filter(([name]) => !inTheWay.test(name)));
}

/**
 * One launcher's jobs, through Slurm's commands. They share a name, by which they are found even if their ids were
 * never learnt. A folder of that name holds their orders, and tells the next launcher what to look for.
 */
export class SlurmQueue {
  private readonly name = `freshet-auto-${randomBytes(6).toString("hex")}`;
  private readonly user = String(process.getuid?.());
  private readonly env = commandEnvironment(process.env);
  private readonly orders = new Map<string, string>();
  private readonly guard: ChildProcess;
  private earlierNames: string[];

  /** The caller holds the state folder, so any other launcher that has left a folder there is dead. */
  constructor(private readonly flags: LaunchFlags) {
    mkdirSync(slurmFolder(flags), { recursive: true, mode: 0o700 });
    this.earlierNames = readdirSync(slurmFolder(flags)).filter((name) => JOB_NAME.test(name));
    this.guard = spawn("sh", ["-c", GUARD_SCRIPT, "freshet-slurm-guard", this.user, this.name], {
      env: this.env,
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
    });
    this.guard.unref();
  }

  /** Has Slurm check the options without queueing anything. */
  async check(nodes: number): Promise<void> {
    try {
      await this.run("sbatch", [...this.options(nodes), "--test-only", "--wrap=true"]);
    } catch (error) {
      if (!(error instanceof SlurmError)) throw error;
      throw inputError(`Slurm has refused a trial job: ${error.message}`, "Check the options that go to sbatch.");
    }
  }

  async submit(order: OnDemandOrder): Promise<string> {
    const file = writeOrder(order, this.folderOf(this.name));
    try {
      const script = batchScript("slurm-auto-job", file);
      const output = await this.run("sbatch", [...this.options(order.agents.length), `--wrap=${script}`]);
      const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
      if (!id) throw new SlurmError(`sbatch answered "${output.trim()}".`);
      this.orders.set(id, file);
      return id;
    } catch (error) {
      // If the job was accepted after all, it ends at once for lack of its order.
      rmSync(file, { force: true });
      throw error;
    }
  }

  async list(): Promise<ListedJob[]> {
    const jobs = parseListing(await this.squeue());
    if (jobs.length === 0) for (const name of this.earlierNames.splice(0)) this.removeOrders(name);
    return jobs;
  }

  async cancel(id: string): Promise<void> {
    await this.run("scancel", [id]);
  }

  forget(id: string): void {
    const file = this.orders.get(id);
    this.orders.delete(id);
    if (file) rmSync(file, { force: true });
  }

  /** Cancels every job, and waits until they have gone, since their agents save data as they stop. */
  async close(): Promise<void> {
    try {
      for (const name of [...this.earlierNames, this.name])
        await this.run("scancel", [`--user=${this.user}`, `--name=${name}`]);
      const deadline = Date.now() + CLOSING_MS;
      while ((await this.squeue()).trim() !== "" && Date.now() < deadline) await pause(CLOSING_POLL_MS);
      for (const name of [...this.earlierNames, this.name]) this.removeOrders(name);
      this.guard.kill("SIGKILL");
    } catch (error) {
      if (!(error instanceof SlurmError)) throw error;
      console.error(`warning: the jobs named ${this.name} are cancelled when Slurm answers again: ${error.message}`);
    } finally {
      this.guard.stdin?.destroy();
    }
  }

  /** Ours come last, so they win. A job that Slurm requeued would start agents under names that others have by then. */
  private options(nodes: number): string[] {
    return [
      ...sbatchOptions({ ...this.flags, wait: false }),
      `--nodes=${nodes}`,
      `--job-name=${this.name}`,
      "--no-requeue",
    ];
  }

  private squeue(): Promise<string> {
    const names = [...this.earlierNames, this.name].join();
    return this.run("squeue", ["--noheader", "--all", `--user=${this.user}`, `--name=${names}`, "--format=%A|%T|%r"]);
  }

  private folderOf(name: string): string {
    return join(slurmFolder(this.flags), name);
  }

  private removeOrders(name: string): void {
    rmSync(this.folderOf(name), { recursive: true, force: true });
  }

  private async run(program: string, args: string[]): Promise<string> {
    // It holds the guard's input open, so the guard also finds a job that was being submitted when we were killed.
    const guardInput = this.guard.stdin?.writable ? this.guard.stdin : "ignore";
    const child = spawn(program, args, {
      env: this.env,
      stdio: ["ignore", "pipe", "pipe", guardInput],
      // Neither Ctrl-C nor a hang-up may cut it short.
      detached: true,
    });
    await once(child, "spawn").catch((error) => {
      throw hasErrorCode(error, "ENOENT") ? noSlurmHere(program) : error;
    });
    const deadline = setTimeout(() => child.kill("SIGKILL"), COMMAND_MS);
    const streams = [child.stdout, child.stderr].map((stream) => (stream ? text(stream) : ""));
    const [[code], output, errors] = await Promise.all([once(child, "close"), ...streams]).finally(() =>
      clearTimeout(deadline),
    );
    if (code === 0) return output;
    throw new SlurmError(`${errors.trim().replaceAll("\n", "; ") || `${program} has given no answer`}.`);
  }
}

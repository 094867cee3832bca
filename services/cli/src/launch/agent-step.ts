import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { FreshetClient } from "@freshet/client/client";
import { readIfThere } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { pause } from "@freshet/rpc/retry";
import type { Allocation } from "./allocation.ts";
import { type AgentOrder, commandFor, outputPattern, slurmFolder, writeOrder } from "./order.ts";

const POLL_MS = 250;
/** After so long, work begins on the agents that have come. The others join it later. */
const STRAGGLER_PATIENCE_MS = 120_000;
const STOP_GRACE_MS = 15_000;

/** What an allocation says of each of its tasks. From these, srun would give an agent only one task's share of a node. */
const TASK_SHAPE = /^S(LURM|RUN)_((CPUS|GPUS|TRES)_PER_TASK|CPUS_PER_GPU|NTASKS_PER_\w+|EXACT)$/;

/** The agents hold every core, so their step lets others share them: those that apps start with srun or mpirun. */
export function stepEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.entries(env).filter(([name]) => !TASK_SHAPE.test(name))), SLURM_OVERLAP: "1" };
}

/** The job step that holds one agent on every node. It outlasts the loss of some. */
export class AgentStep {
  readonly names: string[];
  /** Resolves when no agent is left. */
  readonly ended: Promise<unknown>;
  private readonly srun: ChildProcess;
  private readonly orderFile: string;
  private readonly logOf: (rank: number) => string;
  private running = true;

  constructor({ job, nodes }: Allocation, order: AgentOrder) {
    this.names = order.agents;
    this.orderFile = writeOrder(order);
    this.logOf = (rank) => join(slurmFolder(order.flags), `${job}-agent-${rank}.log`);
    const options = [
      "--job-name=freshet-agents",
      `--nodes=${nodes}`,
      `--ntasks=${nodes}`,
      "--ntasks-per-node=1",
      "--export=ALL",
      "--cpu-bind=none",
      "--mpi=none",
      "--kill-on-bad-exit=0",
      "--wait=0",
      "--no-kill",
      // With one SIGINT, srun passes it on to the agents. With SIGTERM it would kill them.
      "--disable-status",
      `--output=${outputPattern(order.flags, `${job}-agent-%t.log`)}`,
    ];
    this.srun = spawn("srun", [...options, ...commandFor("slurm-agent", this.orderFile)], {
      env: stepEnvironment(process.env),
      stdio: ["ignore", "ignore", "inherit"],
      // Ctrl-C in an interactive allocation must reach us alone, so that the session stops before its agents do.
      detached: true,
    });
    this.ended = once(this.srun, "exit")
      .catch((error) => console.error(`freshet: cannot run srun: ${error.message}`))
      .finally(() => {
        this.running = false;
      });
  }

  /** `before` are the incarnations that were registered earlier, perhaps under the same names. */
  async joined(client: FreshetClient, before: ReadonlySet<string>): Promise<number> {
    for (const start = Date.now(); this.running; await pause(POLL_MS)) {
      const count = (await client.agents()).filter(
        ({ name, alive, incarnation }) => alive && !before.has(incarnation) && this.names.includes(name),
      ).length;
      if (count === this.names.length || (count > 0 && Date.now() - start > STRAGGLER_PATIENCE_MS)) return count;
    }
    throw this.failure();
  }

  failure(): Error {
    const lastWords = readIfThere(this.logOf(0))?.trimEnd().split("\n").slice(-5).join("\n") ?? "";
    return inputError(
      "every agent has ended",
      lastWords ? `The first one said:\n${lastWords}` : "See Slurm's reason.",
      {
        file: this.logOf(0),
      },
    );
  }

  async close(): Promise<void> {
    this.srun.kill("SIGINT");
    const deadline = setTimeout(() => this.srun.kill("SIGTERM"), STOP_GRACE_MS);
    await this.ended;
    clearTimeout(deadline);
    rmSync(this.orderFile, { force: true });
  }
}

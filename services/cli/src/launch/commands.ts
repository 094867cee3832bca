import { inputError } from "@freshet/input/problems";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addStackFlags, repeatable, setting, wholeNumber } from "../flags.ts";
import { underHeading } from "../help.ts";
import { addPlanningFlags } from "../planning/flags.ts";
import { addReuseFlags } from "../reuse/flags.ts";
import { addAgentFlags } from "../stack/agent-flags.ts";
import { addWorkflowFlags } from "../workflow-flags.ts";
import type { LaunchFlags } from "./flags.ts";
import { parseSlurmTime } from "./slurm-time.ts";

function timeLimit(text: string): string {
  if (parseSlurmTime(text) !== undefined) return text;
  throw new InvalidArgumentError("Give minutes, hours:minutes:seconds or days-hours, as Slurm does.");
}

async function launchOnSlurm(file: string | undefined, flags: LaunchFlags): Promise<void> {
  if (file !== undefined && flags.resume) throw inputError("a session is resumed without its file", "Leave out one.");
  if (flags.auto) return (await import("./auto/launcher.ts")).launchOnDemand({ file, flags });
  if (flags.maxJobs || flags.maxNodes || flags.idleTimeout)
    throw inputError("--max-jobs, --max-nodes and --idle-timeout are for jobs on demand", "Add --auto.");
  if (flags.here) return (await import("./job.ts")).runInAllocation({ file, flags });
  return (await import("./submit.ts")).queueJob({ file, flags });
}

export function addLaunchCommands(program: Command): void {
  const launch = program.command("launch").description("start agents on a batch system");
  const slurm = launch
    .command("slurm")
    .description("start an agent on each node of a Slurm allocation; with a workflow, run it and release the nodes")
    .argument("[file]", "a workflow or a physical graph")
    .option(
      "-N, --nodes <count>",
      "how many nodes to ask for; with --auto, the most in one job (default: 1)",
      wholeNumber(1),
    )
    .option("-t, --time <limit>", "the time limit, as Slurm writes it (default: the partition's)", timeLimit)
    .option("--partition <name>", "the Slurm partition")
    .option("--account <name>", "the account to charge")
    .option("--sbatch <option>", "any other option of sbatch, as in --sbatch=--qos=long (repeatable)", repeatable)
    .option("-w, --wait", "show the job's output, and exit as it does")
    .addOption(
      new Option("--here", "use the allocation that this command runs in").conflicts([
        "nodes",
        "time",
        "partition",
        "account",
        "sbatch",
      ]),
    )
    .addOption(
      new Option("--auto", "keep the stack here, and ask for jobs for as long as apps are waiting").conflicts("here"),
    )
    .option("--max-jobs <count>", "with --auto, the most jobs, queued or running (default: 4)", wholeNumber(1))
    .option("--max-nodes <count>", "with --auto, the most nodes in all those jobs", wholeNumber(1))
    .option("--idle-timeout <seconds>", "with --auto, when a job without work is let go (default: 120)", wholeNumber(1))
    .option(
      "--drain-before <seconds>",
      "how long before the time limit to wind down (default: a tenth of it, from 20 to 600)",
      wholeNumber(1),
    )
    .addOption(setting("--interface <name>", "the network interface to use on every node, such as ib0 (default: all)"))
    .addOption(setting("--nats <url>", "the NATS server of the stack to join, if it has one"))
    .addOption(setting("--nats-credentials <file>", "a NATS .creds file"))
    .addOption(new Option("--resume <session>", "go on with this session").conflicts("session"))
    .option("--session <id>", "the session's id (default: slurm-<job>, or with --auto a new one)")
    .option("--simulate", "swap every app and store for one that does nothing")
    .option("--keep-data", "keep every drop's data, also what would expire")
    .option("--json", "report the session as `run --json` does");
  addWorkflowFlags(addPlanningFlags(addReuseFlags(slurm)));
  underHeading(
    "Agents (Slurm is asked for --cores and --memory on each node, or else for whole nodes):",
    slurm,
    addAgentFlags,
  );
  addStackFlags(slurm).action(launchOnSlurm);

  launch
    .command("slurm-job <order>", { hidden: true })
    .action(async (order) => (await import("./job.ts")).runJob(order));
  launch
    .command("slurm-auto-job <order>", { hidden: true })
    .action(async (order) => (await import("./auto/job.ts")).runOnDemandJob(order));
  launch
    .command("slurm-agent <order>", { hidden: true })
    .action(async (order) => (await import("./agent.ts")).runAgent(order));
}

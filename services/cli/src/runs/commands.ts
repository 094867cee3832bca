import type { Command } from "commander";
import { addStackFlags, setting, wholeNumber } from "../flags.ts";
import { httpPortOption } from "../gateway/flags.ts";
import { HEADINGS, underHeading } from "../help.ts";
import { addPlanningFlags } from "../planning/flags.ts";
import { addReuseFlags } from "../reuse/flags.ts";
import { addAgentFlags } from "../stack/agent-flags.ts";
import { addWorkflowFlags } from "../workflow-flags.ts";

function addFollowFlags(command: Command, usualAgents: string): Command {
  command
    .option("--json", "print the session and every drop's state as JSON")
    .option("--dump <folder>", "write each completed data drop's bytes into this folder")
    .option("--detach", "print the session's id, and leave it running in the background")
    .option("--ui", "serve the web page while it runs")
    .addOption(httpPortOption());
  const agents = setting("--agents <count>", `run this many agents on this machine (default: ${usualAgents})`);
  underHeading(HEADINGS.agents, command, () => addAgentFlags(command.addOption(agents.argParser(wholeNumber(1, 256)))));
  return addStackFlags(command).hook("preAction", noteTypedAgentFlags);
}

/** Notes the agent flags that were typed. `FRESHET_*` variables do not count: a running stack has likely seen them. */
function noteTypedAgentFlags(command: Command): void {
  const typed = command.options.filter(
    (option) =>
      option.helpGroupHeading === HEADINGS.agents && command.getOptionValueSource(option.attributeName()) === "cli",
  );
  command.setOptionValue(
    "typedAgentFlags",
    typed.map(({ long }) => long),
  );
}

function addSubmissionFlags(command: Command): Command {
  command
    .option("--session <id>", "the session's id (default: the time, and a few random letters)")
    .option("--simulate", "swap every app and store for one that does nothing")
    .option("--keep-data", "keep every drop's data, also what would expire")
    .option("--no-second-copies", "do not copy data marked persist to another host")
    .option("--no-balance", "keep to the plan: let no idle agent take over apps that wait on a busy one");
  return addWorkflowFlags(addPlanningFlags(addReuseFlags(command)));
}

export function addRunCommands(program: Command): void {
  addFollowFlags(addSubmissionFlags(program.command("run")), "1")
    .description("run a workflow or a physical graph to its end")
    .argument("<file>", "an EAGLE graph, a physical graph, or a Pegasus workflow; - is standard input")
    .action(async (file, flags) => (await import("./run.ts")).run(file, flags));

  addFollowFlags(program.command("resume"), "as before")
    .description("go on with an interrupted, failed or cancelled session")
    .argument("<session>", "the session's id")
    .option("--accept-changes", "go on from files as they are, where a change to them cannot be undone")
    .action(async (session, flags) => (await import("./run.ts")).resume(session, flags));

  const submit = program
    .command("submit")
    .description("hand a workflow to a running stack, and print its session's id; if none is running, run it here")
    .summary("hand a workflow to a running stack, and print its session's id")
    .argument("[file]", "the workflow or physical graph (default: standard input)")
    .option("-P, --physical-graph <file>", "the same as the argument")
    .option("-s, --session-id <id>", "the same as --session")
    .option("-H, --host <host>", "with --port, the same as --server")
    .option("-p, --port <port>", "the scheduler's port", wholeNumber(1, 65_535))
    .option("-w, --wait", "follow the session to its end");
  addStackFlags(addSubmissionFlags(submit)).action(async (file, flags) =>
    (await import("./submit.ts")).submit(file, flags),
  );
}

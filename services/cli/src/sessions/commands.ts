import type { Command } from "commander";
import { addStackFlags, stateDirOption, wholeNumber } from "../flags.ts";
import { addComponentFlags } from "../stack/agent-flags.ts";

const SESSION_OR_NEWEST = "the session's id (default: the newest)";
const DROP = "a drop's oid, or its name if no other has it";

export function addSessionCommands(program: Command): void {
  addStackFlags(program.command("sessions"))
    .description("list the sessions, newest first")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./status.ts")).listSessions(flags));

  addStackFlags(program.command("status"))
    .description("show how far a session has got")
    .argument("[session]", SESSION_OR_NEWEST)
    .option("--drops", "list every drop")
    .option("--json", "print the session and every drop's state as JSON")
    .action(async (session, flags) => (await import("./status.ts")).showStatus(session, flags));

  addStackFlags(program.command("explain"))
    .description("say why something failed or was skipped, or what it waits for")
    .argument("[session]", SESSION_OR_NEWEST)
    .argument("[drop]", DROP)
    .action(async (session, drop, flags) => (await import("./explain.ts")).explain(session, drop, flags));

  addStackFlags(program.command("logs"))
    .description("print what apps wrote to their standard output and error")
    .argument("[session]", SESSION_OR_NEWEST)
    .argument("[drop]", "an app's oid or name (default: every app that printed something)")
    .option("--attempt <number>", "only this attempt, counted from 1", wholeNumber(1))
    .option("--stdout", "only standard output")
    .option("--stderr", "only standard error")
    .action(async (session, drop, flags) => (await import("./logs.ts")).showLogs(session, drop, flags));

  addComponentFlags(addStackFlags(program.command("cat")))
    .description("write a completed data drop's bytes to standard output; a directory comes as a tar archive")
    .argument("<session>", "the session's id")
    .argument("<drop>", DROP)
    .action(async (session, drop, flags) => (await import("./actions.ts")).cat(session, drop, flags));

  addStackFlags(program.command("cancel"))
    .description("stop a running session")
    .argument("<session>", "the session's id")
    .action(async (session, flags) => (await import("./actions.ts")).cancel(session, flags));

  program
    .command("recover")
    .description("bring a damaged record back, as of its last recovery point")
    .addOption(stateDirOption())
    .action(async (flags) => (await import("./recover.ts")).recover(flags));
}

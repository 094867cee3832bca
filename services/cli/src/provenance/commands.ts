import type { Command } from "commander";
import { addStackFlags } from "../flags.ts";

export function addProvenanceCommands(program: Command): void {
  addStackFlags(program.command("provenance"))
    .description("show a session's signature, or how a drop came to be: each attempt with its inputs and outputs")
    .argument("<session>", "the session's id")
    .argument("[drop]", "a drop's oid, or its name if no other has it")
    .option("--json", "print JSON; without a drop, for every drop")
    .action(async (session, drop, flags) => (await import("./show.ts")).showProvenance(session, drop, flags));

  addStackFlags(program.command("compare"))
    .description("name the first drop at which two sessions differ; exits with 1 if they do")
    .argument("<first>", "a session's id")
    .argument("<second>", "another session's id")
    .option("--json", "print JSON")
    .action(async (first, second, flags) => (await import("./compare.ts")).compareSessions(first, second, flags));
}

import type { Command } from "commander";
import { addComponentFlags } from "../stack/agent-flags.ts";
import { addGraphFlags, addOutputFlags, addSpecOutputFlags, addValueFlags } from "./flags.ts";

function readingCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("[file]", "the workflow (default: standard input)")
    .option("-L, --logical-graph <file>", "the same as the argument, as dlg names it");
}

export function addGraphCommands(program: Command): void {
  const unroll = readingCommand(program, "unroll", "print a workflow's physical graph template as DALiuGE drop specs");
  addGraphFlags(addSpecOutputFlags(unroll)).action(async (file, flags) =>
    (await import("./unroll.ts")).unroll(file, flags),
  );

  const fill = readingCommand(
    program,
    "fill",
    "print an EAGLE graph with its templates, configuration and settings applied",
  );
  addValueFlags(addOutputFlags(fill), "-p, --parameter").action(async (file, flags) =>
    (await import("./fill.ts")).fill(file, flags),
  );

  const validate = readingCommand(
    program,
    "validate",
    "check a workflow without running it, and list all that is wrong",
  );
  addComponentFlags(addGraphFlags(validate))
    .option("--no-classes", "do not check that the nodes can run on this machine")
    .option("--json", "print the findings as JSON")
    .action(async (file, flags) => (await import("./validate.ts")).validate(file, flags));
}

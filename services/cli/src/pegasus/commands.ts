import { type Command, Option } from "commander";
import { print } from "../output.ts";
import { PEGASUS_BIN } from "../pegasus-bin/installation.ts";

export function addPegasusCommands(program: Command): void {
  program
    .command("convert")
    .description("rewrite a Pegasus workflow or a WfFormat trace as DAX or as Pegasus 5 YAML")
    .argument("<file>", "the workflow; - is standard input")
    .addOption(
      new Option(
        "--to <format>",
        "the format to write; without it, the one that the output's name suggests, or else YAML (DAX if the input is YAML)",
      ).choices(["dax", "yaml"]),
    )
    .option("-o, --output <file>", "where to write (default: standard output)")
    .action(async (file, flags) => (await import("./convert.ts")).convert(file, flags));

  program
    .command("pegasus-bin")
    .description("print the folder of pegasus-plan and Pegasus's other commands, to put on PATH")
    .action(() => print(`${PEGASUS_BIN}\n`));

  // The scripts in that folder call this.
  program
    .command("pegasus", { hidden: true })
    .argument("<tool>")
    .argument("[words...]")
    .action(async (tool, words) => (await import("../pegasus-bin/tools.ts")).runTool(tool, words));
}

import { type Command, Option } from "commander";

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
}

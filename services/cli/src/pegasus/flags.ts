import type { PegasusOptions } from "@freshet/api/pegasus";
import type { Command } from "commander";
import { repeatable, type StackFlags } from "../flags.ts";
import { HEADINGS, underHeading } from "../help.ts";
import type { PegasusFlags } from "./flag-values.ts";

export function commaSeparated(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())].filter(Boolean);
}

/** The flags of every command that plans a Pegasus workflow. They mean what they do to `pegasus-plan`. */
export function addPegasusFlags(command: Command): Command {
  return underHeading(HEADINGS.pegasus, command, () =>
    command
      .option("--conf <file>", "Pegasus properties (default: ./pegasus.properties)")
      .option("-D, --define <key=value>", "set a Pegasus property (repeatable)", repeatable)
      .option(
        "--replicas <catalog>",
        "a replica catalog file or database, besides ./replicas.yml or rc.txt (repeatable)",
        repeatable,
      )
      .option(
        "--input-dir <folders>",
        "folders that hold input files under their logical names, with commas",
        commaSeparated,
      )
      .option("--cache <files>", "replica catalogs that win over all others, with commas", commaSeparated)
      .option("--inherited-rc-files <files>", "replica catalogs for what no other has, with commas", commaSeparated)
      .option("--transformations-dir <folder>", "holds programs that no catalog has (default: ./transformations)")
      .option("--cluster <styles>", "which jobs share a folder: label, whole or none (default: label)", commaSeparated)
      .option("--relative-dir <folder>", "what pegasus.dir.storage.deep adds to the output folder")
      .option("--output-dir <folder>", "where outputs go (default: the local site's storage, or ./wf-output)")
      .option("--sites <names>", "the sites at which jobs may run, with commas (default: any)", commaSeparated)
      .option(
        "--output-sites <names>",
        "the sites whose storage gets the outputs, with commas (default: local)",
        commaSeparated,
      )
      .option("--force", "run every job, even if its outputs exist")
      .option("--no-cleanup", "keep the jobs' folders and the intermediate files"),
  );
}

/**
 * Asks for planning, with the catalogs and properties of the current folder. `file` is the workflow's path: with it,
 * a remote stack is sent only the environment variables that the workflow and its catalogs refer to.
 */
export async function pegasusOptions(
  flags: PegasusFlags & Partial<StackFlags>,
  file?: string,
): Promise<Partial<PegasusOptions>> {
  return (await import("./options.ts")).gatherOptions(flags, file);
}

import { type Command, Option } from "commander";
import { addStackFlags, repeatable } from "../flags.ts";

type Actions = typeof import("./replica.ts");

/** Commander calls an action with its arguments, then its flags. */
function lazily(name: keyof Actions): (...args: unknown[]) => Promise<void> {
  return async (...args) => Reflect.apply((await import("./replica.ts"))[name], undefined, args);
}

function addConstraintFlags(command: Command): Command {
  return command
    .option("--where <key=pattern>", "only entries whose lfn, pfn, site or attribute matches (repeatable)", repeatable)
    .option("--regex", "patterns are regular expressions (default: % for any text, _ for one character)");
}

export function addReplicaCommands(program: Command): void {
  const replica = program.command("replica").description("read and change a replica catalog");
  const command = (usage: string, description: string): Command =>
    addStackFlags(replica.command(usage).description(description))
      .addOption(
        new Option("--catalog <path>", "a catalog file or a folder, in place of the stack's catalog").conflicts("conf"),
      )
      .option("--conf <file>", "the catalog that these Pegasus properties describe")
      .option("--json", "print JSON");

  command("insert <lfn> <pfn> [key=value...]", "register a copy of a file, or replace its attributes")
    .option("--site <name>", "where the copy is (default: local)")
    .action(lazily("insert"));

  command("lookup <lfn...>", "print the copies of files; - reads a name from each line of standard input")
    .option("--site <name>", "only copies at this site")
    .action(lazily("lookup"));

  addConstraintFlags(
    command("list [pattern]", "print the logical names that match, where % is any text and _ one character"),
  )
    .option("-l, --long", "print whole entries")
    .action(lazily("list"));

  command("delete <lfn> <pfn> [key=value...]", "forget one copy, if it has the attributes given")
    .option("--site <name>", "only at this site")
    .action(lazily("deleteCopy"));

  command("remove [lfn...]", "forget every copy of some files, or every copy with an attribute")
    .addOption(new Option("--site <name>", "only copies at this site").conflicts("attribute"))
    .option("--attribute <key=value>", "only copies with this attribute")
    .addOption(new Option("--all", "empty the catalog").conflicts(["site", "attribute"]))
    .action(lazily("remove"));

  command("import <source>", "add the entries of a catalog file (- for standard input), a folder or Pegasus's database")
    .option("--site <name>", "the site of entries that have none (default for a folder: local)")
    .option("--url-prefix <prefix>", "for a folder: what goes before each path (default: file://)")
    .option("--flat", "for a folder: name files without the folders that they are in")
    .action(lazily("importEntries"));

  addConstraintFlags(command("export [file]", "write the catalog to a file or to standard output"))
    .addOption(
      new Option("--format <name>", "the format to write; without it, yaml for a .yml file and text otherwise")
        .choices(["text", "yaml"])
        .conflicts("json"),
    )
    .action(lazily("exportEntries"));

  addStackFlags(program.command("statistics"))
    .description("show what a session's nodes used and asked for, and its jobs, retries and run times")
    .argument("[session]", "the session's id (default: the newest)")
    .helpGroup("Sessions:")
    .option("--sites", "show each site's gauges and counters over all Pegasus runs instead")
    .option("--json", "print JSON")
    .action(async (session, flags) => (await import("./statistics.ts")).showStatistics(session, flags));
}

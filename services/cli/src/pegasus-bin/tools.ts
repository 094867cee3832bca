import { inputError } from "@freshet/input/problems";
import { Command, Option } from "commander";
import { addStackFlags, repeatable, setting, wholeNumber } from "../flags.ts";
import { addPegasusFlags, commaSeparated } from "../pegasus/flags.ts";
import { addAgentFlags } from "../stack/agent-flags.ts";
import { PEGASUS_VERSION } from "./installation.ts";

/** `pegasus-plan`'s short and older flags, and the names that they have here. */
const PLAN_ALIASES = new Map(
  Object.entries({
    "-s": "--sites",
    "-o": "--output-sites",
    "--output": "--output-sites",
    "-O": "--output-dir",
    "-I": "--input-dir",
    "-t": "--transformations-dir",
    "-c": "--cache",
    "-C": "--cluster",
    "-f": "--force",
    "-n": "--no-cleanup",
    "--nocleanup": "--no-cleanup",
  }),
);

/** Flags that say how Pegasus would do its own work. They are taken, so that scripts run unchanged. */
function accepting(command: Command, ...flags: string[]): Command {
  for (const flag of flags) command.addOption(new Option(flag).hideHelp());
  return command;
}

function onSubmitDir(command: Command, description: string): Command {
  return addStackFlags(command).description(description).argument("[folder]", "the submit folder", ".");
}

const TOOLS: Record<string, (command: Command) => Command> = {
  plan: (command) =>
    accepting(
      addStackFlags(addPegasusFlags(command)),
      ...["-j, --job-prefix <prefix>", "--staging-site <sites>", "-r, --randomdir", "--force-replan", "-q, --quiet"],
      ...["-F, --forward <option>", "-X <option>", "--rescue <number>", "--deferred"],
    )
      .description("plan a workflow into a submit folder")
      .argument("[file]", "the workflow", "workflow.yml")
      .option("-d, --dax <file>", "the same as the argument")
      .option("--dir <folder>", "where submit folders are made", ".")
      .option("--relative-submit-dir <folder>", "the submit folder within that (default: --relative-dir, or a new one)")
      .option("-b, --basename <name>", "what the submit folder's files are named after")
      .option("-g, --group <name>", "a part of the submit folder's path", "pegasus")
      .addOption(
        new Option("--cleanup <strategy>", "none keeps all files").choices(["none", "leaf", "inplace", "constraint"]),
      )
      .option("--reuse <folders>", "earlier submit folders whose registered outputs count, with commas", commaSeparated)
      .option("-m, --output-map <file>", "ignored, with a warning")
      .option("-S, --submit", "start it, and return while it runs")
      .option("-J, --json", "print JSON")
      .action(async (file, flags) => (await import("./plan.ts")).plan(file, flags)),

  run: (command) =>
    accepting(
      onSubmitDir(command, "start a planned workflow, or go on with one that failed"),
      "--grid",
      "--nogrid",
      "-d, --debug <level>",
    )
      .option("-j, --json", "print JSON")
      .action(async (folder, flags) => (await import("./run.ts")).run(folder, flags)),

  monitor: (command) =>
    addAgentFlags(onSubmitDir(command, "what pegasus-run leaves in the background"))
      .addOption(setting("--agents <count>", "run this many agents").argParser(wholeNumber(1, 256)))
      .action(async (folder, flags) => (await import("./monitor.ts")).monitor(folder, flags)),

  status: (command) =>
    accepting(
      onSubmitDir(command, "show how far a workflow has got"),
      "-l, --long",
      "-d, --debug",
      "-D, --dirs",
      "-L, --legend",
      "--noqueue",
      "--nocolor",
      "--noutf8",
    )
      .option("-w, --watch [seconds]", "show it again and again until it ends")
      .option("-j, --jsonrv", "print JSON")
      .action(async (folder, flags) => (await import("./status.ts")).showStatus(folder, flags)),

  analyzer: (command) =>
    accepting(
      onSubmitDir(command, "say why a workflow failed"),
      "-T, --traverse-all",
      "-r, --recurse",
      "-q, --quiet",
      "-s, --summary",
      "-S, --strict",
      "-f, --files",
      "-p, --print <parts>",
      "-c, --conf <file>",
    )
      .option("-d, --dir <folder>", "the same as the argument")
      .option("-j, --json", "print JSON")
      .action(async (folder, flags) => (await import("./inspect.ts")).analyze(flags.dir ?? folder, flags)),

  statistics: (command) =>
    accepting(
      onSubmitDir(command, "show a workflow's jobs, retries and run times"),
      "-s, --statistics-level <levels>",
      "-t, --time-filter <unit>",
      "-i, --ignore-db-inconsistency",
      "-q, --quiet",
      "-c, --conf <file>",
    )
      .option("-o, --output <folder>", "where summary.txt is written (default: statistics, in the submit folder)")
      .action(async (folder, flags) => (await import("./inspect.ts")).statistics(folder, flags)),

  remove: (command) =>
    onSubmitDir(command, "stop a workflow").action(async (folder, flags) =>
      (await import("./inspect.ts")).remove(folder, flags),
    ),

  graphviz: (command) =>
    command
      .description("draw a workflow")
      .argument("<file>", "the workflow")
      .option("-s, --nosimplify", "keep the dependencies that others imply")
      .addOption(
        new Option("-l, --label <kind>", "what a job is called")
          .choices(["label", "xform", "id", "xform-id", "label-xform", "label-id"])
          .default("label"),
      )
      .option("-o, --output <file>", "where to write; a name that does not end in .dot or .gv needs Graphviz")
      .option("-r, --remove <name>", "leave out this transformation's jobs (repeatable)", repeatable)
      .option("-W, --width <inches>", "the drawing's width", wholeNumber(1))
      .option("-H, --height <inches>", "its height", wholeNumber(1))
      .option("-f, --files", "draw the files too")
      .action(async (file, flags) => (await import("./graphviz.ts")).draw(file, flags)),

  version: (command) =>
    command
      .description("print the release of Pegasus that these commands stand in for")
      .option("-f, --full", "add Freshet's own")
      .action(async (flags) => (await import("./config.ts")).showVersion(flags)),

  config: (command) =>
    command
      .description("print where things are")
      .option("--bin", "the folder of these commands")
      .option("--python", "the folder that holds Pegasus's Python API, if python3 has it")
      .option("--python-externals", "the same")
      .option("--sh-dump", "all of it, for a shell")
      .option("--python-dump", "all of it, for Python")
      .option("--noeoln", "leave out the last line break")
      .action(async (flags) => (await import("./config.ts")).showConfig(flags)),

  "rc-client": (command) =>
    addStackFlags(command)
      .description("read and change the replica catalog: insert, lookup, list, delete, remove or clear")
      .argument("[words...]", "a command (default: one on each line of standard input)")
      .option("-c, --conf <file>", "Pegasus properties (default: ./pegasus.properties)")
      .option("-D, --define <key=value>", "set a Pegasus property (repeatable)", repeatable)
      .option("-f, --file <file>", "run the commands in this file")
      .option("-i, --insert <file>", "add the entries in this file")
      .option("-d, --delete <file>", "forget the entries in this file")
      .option("-l, --lookup <file>", "print the entries for the names in this file")
      .action(async (words, flags) => (await import("./rc-client.ts")).rcClient(words, flags)),
};

/** Runs `pegasus-<tool>`. */
export async function runTool(tool: string, words: string[]): Promise<void> {
  if (!Object.hasOwn(TOOLS, tool)) throw inputError(`there is no pegasus-${tool}`, "See `freshet pegasus-bin`.");
  const command = new Command(`pegasus-${tool}`).version(PEGASUS_VERSION).exitOverride();
  TOOLS[tool](accepting(command, "-v, --verbose"));
  await command.parseAsync(tool === "plan" ? words.map((word) => spelledOut(word, command)) : words, { from: "user" });
}

/** `pegasus-plan` takes any start of a long flag that fits only one, and `--randomdir` may have a value attached. */
function spelledOut(word: string, { options }: Command): string {
  if (/^(--randomdir=|-r.)/.test(word)) return "--randomdir";
  const [, flag, value] = /^(--?[\w-]+)(=.*)?$/s.exec(word) ?? [];
  if (!flag) return word;
  const fitting = options.flatMap(({ long }) => (flag.startsWith("--") && long?.startsWith(flag) ? long : []));
  return `${PLAN_ALIASES.get(flag) ?? (fitting.length === 1 ? fitting[0] : flag)}${value ?? ""}`;
}

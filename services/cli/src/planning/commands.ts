import { type Command, Option } from "commander";
import { addStackFlags, wholeNumber } from "../flags.ts";
import { addGraphFlags, addSpecOutputFlags } from "../graphs/flags.ts";
import { addReuseFlags } from "../reuse/flags.ts";
import { addWorkflowFlags } from "../workflow-flags.ts";
import { addNodeFlags, addPlanningFlags } from "./flags.ts";

function pipingCommand(program: Command, name: string, description: string): Command {
  const command = program
    .command(name)
    .description(description)
    .argument("[file]", "the graph (default: standard input)")
    .option("-P, --physical-graph-template <file>", "the same as the argument, as dlg names it");
  return addSpecOutputFlags(command);
}

export function addPlanningCommands(program: Command): void {
  const partition = pipingCommand(program, "partition", "give each drop of a workflow one of the nodes #0, #1, ...")
    .alias("unroll-and-partition")
    .option("-L, --logical-graph <file>", "the same as the argument, as dlg unroll-and-partition names it")
    .option("--gojs <file>", "also write the partitioned graph as a GOJS model")
    .option("--metis <file>", "also write the graph as input for METIS");
  addGraphFlags(addPlanningFlags(addNodeFlags(partition))).action(async (file, flags) =>
    (await import("./partition.ts")).partition(file, flags),
  );

  const map = pipingCommand(program, "map", "give the partitions #0, #1, ... of a graph the names of real nodes")
    .option(
      "-N, --nodes <names>",
      "the islands' managers and then the nodes, with commas (default: the stack's agents)",
    )
    .option("-i, --islands <count>", "how many of the names are islands' managers (default: 1)", wholeNumber(1))
    .option("-H, --host <host>", "with --port, the same as --server")
    .option("-p, --port <port>", "the scheduler's port", wholeNumber(1, 65_535))
    .addOption(new Option("--co-host-dim", "accepted as dlg accepts it, to no effect").hideHelp());
  addStackFlags(map).action(async (file, flags) => (await import("./map.ts")).map(file, flags));

  const plan = program
    .command("plan")
    .description("show what would run, where and for how long")
    .argument("[file]", "the workflow (default: standard input)")
    .option("--id <plan>", "show a stored plan again; with its workflow, the apps have their names")
    .option("--simulate", "plan as for a simulated run, which needs no inputs or programs")
    .option("--json", "print the plan and its jobs as JSON")
    .option("--gantt <file>", "draw the schedule as SVG")
    .option("--dot [file]", "write the placed graph for Graphviz (default: standard output, instead of the plan)");
  addStackFlags(addWorkflowFlags(addPlanningFlags(addNodeFlags(addReuseFlags(plan))))).action(async (file, flags) =>
    (await import("./plan.ts")).plan(file, flags),
  );
}

import { VERSION } from "@freshet/installation/paths";
import { Command } from "commander";
import { addCompletionCommands } from "./completion/commands.ts";
import { addGatewayCommands } from "./gateway/commands.ts";
import { addGcCommand } from "./gc/commands.ts";
import { addGraphCommands } from "./graphs/commands.ts";
import { addHealthCommand } from "./health/commands.ts";
import { HELP } from "./help.ts";
import { addHostCommands } from "./hosts/commands.ts";
import { addIncludeDirCommand } from "./include-dir.ts";
import { addLaunchCommands } from "./launch/commands.ts";
import { addPaletteCommand } from "./palette/commands.ts";
import { addPegasusCommands } from "./pegasus/commands.ts";
import { addPlanningCommands } from "./planning/commands.ts";
import { addProvenanceCommands } from "./provenance/commands.ts";
import { addReplicaCommands } from "./replicas/commands.ts";
import { addRunCommands } from "./runs/commands.ts";
import { addServingCommands } from "./serving/commands.ts";
import { addSessionCommands } from "./sessions/commands.ts";

/** Each area declares its commands here and imports their code only when one runs, so that start-up stays quick. */
export function createProgram(): Command {
  const program = new Command("freshet")
    .description("Runs DALiuGE graphs and Pegasus workflows, on one machine or on a cluster.")
    .version(VERSION)
    .configureHelp(HELP)
    .showSuggestionAfterError()
    .exitOverride();
  program.commandsGroup("Running:");
  addRunCommands(program);
  program.commandsGroup("Sessions:");
  addSessionCommands(program);
  addProvenanceCommands(program);
  addGatewayCommands(program);
  addGcCommand(program);
  program.commandsGroup("Workflows and catalogs:");
  addGraphCommands(program);
  addPlanningCommands(program);
  addPegasusCommands(program);
  addReplicaCommands(program);
  program.commandsGroup("Stacks and agents:");
  addServingCommands(program);
  addLaunchCommands(program);
  addHealthCommand(program);
  addHostCommands(program);
  program.commandsGroup("Setting up:");
  addPaletteCommand(program);
  addIncludeDirCommand(program);
  addCompletionCommands(program);
  return program.helpCommand("help [command]", "show a command's flags");
}

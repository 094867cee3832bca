import type { Command } from "commander";
import { addStackFlags } from "../flags.ts";
import { addComponentFlags } from "../stack/agent-flags.ts";

export function addHostCommands(program: Command): void {
  addStackFlags(program.command("nodes"))
    .description("list the agents and their load")
    .option("--all", "also those that have been gone for more than a day")
    .option("--json", "print JSON, with all of them")
    .action(async (flags) => (await import("./nodes.ts")).listNodes(flags));

  addStackFlags(program.command("drain"))
    .description("let an agent finish its running apps, move its work and data to the others, and give it no more")
    .argument("<agent>", "its name, as `freshet nodes` lists it")
    .action(async (agent, flags) => (await import("./nodes.ts")).drain(agent, flags));

  addComponentFlags(addStackFlags(program.command("components")))
    .description("list the apps and stores, and whether they can run here")
    .option("--agent <name>", "ask this agent of the running stack")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./components.ts")).showComponents(flags));
}

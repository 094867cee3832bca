import { installedPath } from "@freshet/installation/paths";
import type { Command } from "commander";
import { print } from "./output.ts";

export function addIncludeDirCommand(program: Command): void {
  program
    .command("include-dir")
    .description("print the folder of the C headers for apps in shared libraries")
    .action(() => print(`${installedPath("services/node-agent/assets/include")}\n`));
}

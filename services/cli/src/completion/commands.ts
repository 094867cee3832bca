import { Argument, type Command } from "commander";
import { print } from "../output.ts";
import { SCRIPTS } from "./scripts.ts";

export function addCompletionCommands(program: Command): void {
  program
    .command("completion")
    .description("print the script that makes a shell complete these commands")
    .addArgument(new Argument("<shell>", "your shell").choices(Object.keys(SCRIPTS)))
    .action((shell: keyof typeof SCRIPTS) => print(SCRIPTS[shell]));

  program.command("complete [words...]", { hidden: true }).action(async (words: string[]) => {
    const candidates = (await import("./candidates.ts")).candidatesFor(program, words);
    await print(candidates.map(({ word, description }) => `${word}\t${description}\n`).join(""));
  });
}

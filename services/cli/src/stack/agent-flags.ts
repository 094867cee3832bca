import { parseSize } from "@freshet/input/sizes";
import { type Command, InvalidArgumentError } from "commander";
import { repeatable, setting, wholeNumber } from "../flags.ts";

/** What an agent has to work with. */
export interface AgentFlags {
  cores?: number;
  memory?: number;
  memoryBudget?: number;
  python?: string;
  plugin?: string[];
}

export function byteCount(text: string): number {
  const bytes = parseSize(text);
  if (bytes === undefined) throw new InvalidArgumentError("Give a size such as 512M or 16G.");
  return bytes;
}

/** The flags that decide which components there are. */
export function addComponentFlags(command: Command): Command {
  return command
    .addOption(setting("--python <interpreter>", "the Python that runs functions (default: python3)"))
    .addOption(
      setting("--plugin <file>", "a JavaScript module with apps or stores of your own (repeatable)").argParser(
        repeatable,
      ),
    );
}

export function addAgentFlags(command: Command): Command {
  return addComponentFlags(command)
    .addOption(
      setting("--cores <count>", "the cores that an agent's apps may hold (default: all)").argParser(wholeNumber(1)),
    )
    .addOption(setting("--memory <size>", "the memory that they may ask for (default: all)").argParser(byteCount))
    .addOption(
      setting(
        "--memory-budget <size>",
        "what memory drops may hold before they spill to disk (default: a quarter of it)",
      ).argParser(byteCount),
    );
}

import type { Command } from "commander";

export interface ReuseFlags {
  reuse?: boolean;
  rerun?: string[];
}

export function addReuseFlags(command: Command): Command {
  return command
    .option("--reuse", "take over earlier sessions' results, wherever the same work was done on the same inputs")
    .option(
      "--rerun <node>",
      "as --reuse, but run this node and what depends on it all the same; may be repeated",
      (node: string, earlier: string[] = []) => [...earlier, node],
    );
}

import { parseCounts } from "@freshet/input/counts";
import { parseSize } from "@freshet/input/sizes";
import { type Command, InvalidArgumentError } from "commander";
import { flagOf, repeatable, setting, wholeNumber } from "../flags.ts";
import { gpuChoice } from "./gpus.ts";

export function byteCount(text: string): number {
  const bytes = parseSize(text);
  if (bytes === undefined) throw new InvalidArgumentError("Give a size such as 512M or 16G.");
  return bytes;
}

/** A parser for a repeatable flag that takes `name=count`, or several such with commas between. */
export function resourceCounts(text: string, earlier: string[] = []): string[] {
  const all = [...earlier, text];
  if (text.includes("=") && parseCounts(all.join())) return all;
  throw new InvalidArgumentError("Give a name and a whole number, such as licence=2, and each name only once.");
}

interface AgentFlag {
  /** What the help calls its value. */
  readonly value: string;
  readonly description: string;
  parse(text: string, earlier: never): string | number | string[];
  /** It decides which components there are, so commands that only look at components take it too. */
  readonly choosesComponents?: true;
}

/** By the name that Commander gives each: `memoryBudget` is `--memory-budget`. */
const AGENT_FLAGS = {
  python: {
    value: "interpreter",
    description: "the Python that runs functions (default: python3)",
    parse: (text: string) => text,
    choosesComponents: true,
  },
  plugin: {
    value: "file",
    description: "a JavaScript module with apps or stores of your own (repeatable)",
    parse: repeatable,
    choosesComponents: true,
  },
  cores: {
    value: "count",
    description: "the cores that an agent's apps may hold (default: all)",
    parse: wholeNumber(1),
  },
  memory: { value: "size", description: "the memory that they may ask for (default: all)", parse: byteCount },
  memoryBudget: {
    value: "size",
    description: "what memory drops may hold before they spill to disk (default: a quarter of it)",
    parse: byteCount,
  },
  gpus: {
    value: "count|ids",
    description: "the GPUs that they may ask for (default: what CUDA_VISIBLE_DEVICES or the driver shows)",
    parse: gpuChoice,
  },
  resource: {
    value: "name=count",
    description: "something else that they may ask for, such as licence=2 (repeatable)",
    parse: resourceCounts,
  },
} as const satisfies Record<string, AgentFlag>;

type Name = keyof typeof AGENT_FLAGS;

/** What an agent has to work with. */
export type AgentFlags = { -readonly [N in Name]?: ReturnType<(typeof AGENT_FLAGS)[N]["parse"]> };

const DECLARED = Object.entries(AGENT_FLAGS) as [Name, AgentFlag][];

export function addComponentFlags(command: Command): Command {
  return addFlags(
    command,
    DECLARED.filter(([, flag]) => flag.choosesComponents),
  );
}

export function addAgentFlags(command: Command): Command {
  return addFlags(command, DECLARED);
}

/** The flags and values that set up another agent in the same way. */
export function agentArguments(flags: AgentFlags): [flag: string, value: string][] {
  return DECLARED.flatMap(([name]) =>
    [flags[name] ?? []].flat().map((value): [string, string] => [flagOf(name), String(value)]),
  );
}

function addFlags(command: Command, flags: [Name, AgentFlag][]): Command {
  for (const [name, { value, description, parse }] of flags) {
    command.addOption(
      setting(`${flagOf(name)} <${value}>`, description).argParser((text, earlier) => parse(text, earlier as never)),
    );
  }
  return command;
}

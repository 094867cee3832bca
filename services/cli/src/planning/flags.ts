import type { PlanningOptions } from "@freshet/api/planning";
import { ALGORITHM_PARAMS } from "@freshet/client/algorithm-params";
import { ALGORITHM_NAMES } from "@freshet/graph/algorithm-names";
import { type Command, InvalidArgumentError } from "commander";
import { wholeNumber } from "../flags.ts";
import { HEADINGS, underHeading } from "../help.ts";
import { byteCount, resourceCounts } from "../stack/agent-flags.ts";

export interface PlanningFlags {
  algorithm?: string;
  algorithmParam?: Partial<PlanningOptions>;
  seed?: number;
  timeBudget?: number;
  deadline?: number;
}

/** A parser for a flag that takes a number in a range. */
function numberFrom(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    const number = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(number) && number >= least && number <= most) return number;
    throw new InvalidArgumentError(
      `Give a number ${most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`}.`,
    );
  };
}

function algorithmParam(text: string, earlier: Partial<PlanningOptions> = {}): Partial<PlanningOptions> {
  const [name, ...value] = text.split("=");
  const param = ALGORITHM_PARAMS.get(name);
  if (param) {
    const parse = (param.whole ? wholeNumber : numberFrom)(param.least, param.most);
    return { ...earlier, ...param.toOptions(parse(value.join("="))) };
  }
  throw new InvalidArgumentError(
    `Give name=value, with one of these names: ${[...ALGORITHM_PARAMS.keys()].join(", ")}.`,
  );
}

/** The flags of every command that places a graph. */
export function addPlanningFlags(command: Command): Command {
  return underHeading(HEADINGS.placement, command, () =>
    command
      .option("-a, --algorithm <name>", `how to place the graph: ${ALGORITHM_NAMES.join(", ")} (default: auto)`)
      .option(
        "-A, --algorithm-param <name=value>",
        `an option of the algorithm: ${[...ALGORITHM_PARAMS.keys()].join(", ")} (repeatable)`,
        algorithmParam,
      )
      .option("--time-budget <seconds>", "search this long for a better placement", numberFrom(0))
      .option("--deadline <seconds>", "refuse a placement that is predicted to take longer", numberFrom(0))
      .option("--seed <number>", "the seed of the search for a placement (default: 0)", wholeNumber(0)),
  );
}

export function planningOptions(flags: PlanningFlags): PlanningOptions {
  const { algorithm = "", algorithmParam, seed, timeBudget, deadline = algorithmParam?.deadline } = flags;
  return { ...algorithmParam, algorithm, seed, timeBudget, deadline };
}

/** Nodes that are all alike, and exist only in the plan. */
export interface NodeFlags {
  partitions?: number;
  cores?: number;
  /** In bytes. */
  memory?: number;
  gpus?: number;
  resource?: string[];
  islands?: number;
  keepLocations?: boolean;
}

export function addNodeFlags(command: Command): Command {
  return command
    .option("-N, --partitions <nodes>", "how many nodes to plan for", wholeNumber(1))
    .option("--cores <count>", "the cores of each (default: 8)", wholeNumber(1))
    .option("--memory <size>", "the memory of each, such as 64G (default: no limit)", byteCount)
    .option("--gpus <count>", "the GPUs of each (default: no limit)", wholeNumber(1))
    .option("--resource <name=count>", "a named resource of each (repeatable; default: no limit)", resourceCounts)
    .option("-i, --islands <count>", "how many islands to group them into (default: 1)", wholeNumber(1))
    .option("--keep-locations", "merge the partitions that the graph already has, and form no new ones");
}

import type { PlanningOptions } from "@freshet/api/planning";
import type { ALGORITHM_NAMES } from "@freshet/graph/algorithm-names";
import { InputError } from "@freshet/input/problems";
import type { Algorithm } from "./algorithm.ts";
import { auto } from "./auto.ts";
import { dsc } from "./dsc.ts";
import { heft } from "./heft.ts";
import { mcts } from "./mcts.ts";
import { metis } from "./metis.ts";
import { minNumParts } from "./min-num-parts.ts";
import { mysarkar } from "./mysarkar.ts";
import { none } from "./none.ts";
import { pso } from "./pso.ts";
import { sa } from "./sa.ts";

export const ALGORITHMS: Readonly<Record<string, Algorithm>> = {
  auto,
  heft,
  metis,
  mysarkar,
  min_num_parts: minNumParts,
  dsc,
  pso,
  sa,
  mcts,
  none,
} satisfies Record<(typeof ALGORITHM_NAMES)[number], Algorithm>;

const RANGES: readonly [keyof PlanningOptions, string, number, number][] = [
  ["timeBudget", "the time budget", 0, 86_400],
  ["deadline", "the deadline", 0, 1e15],
  ["maxCpus", "max_cpu", 1, 2 ** 31 - 1],
  ["optimisticFactor", "the optimistic factor", 0, 1],
  ["topEdges", "topk", 1, 10_000],
  ["swarmSize", "the swarm size", 1, 10_000],
  ["maxImbalance", "the imbalance", 0, 1000],
];

export function algorithmName(options: PlanningOptions): string {
  return options.algorithm.toLowerCase() || "auto";
}

export function checkOptions(options: PlanningOptions): void {
  const faults = RANGES.flatMap(([key, name, least, most]) => {
    const value = Number(options[key] ?? least);
    return value >= least && value <= most ? [] : [[`${name} is ${value}`, `Give a number from ${least} to ${most}.`]];
  });
  if (!Object.hasOwn(ALGORITHMS, algorithmName(options))) {
    faults.push([`there is no algorithm "${options.algorithm}"`, `Use one of ${Object.keys(ALGORITHMS).join(", ")}.`]);
  }
  if (faults.length > 0)
    throw new InputError(faults.map(([message, remedy]) => ({ file: "", place: "", message, remedy })));
}

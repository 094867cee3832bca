import type { PlanningOptions } from "@freshet/api/planning";

/** An option of the planner, as DALiuGE's tools give it. */
export interface AlgorithmParam {
  readonly least: number;
  readonly most?: number;
  readonly whole?: boolean;
  toOptions(value: number): Partial<PlanningOptions>;
}

/** DALiuGE has two names for it. 0 balances the islands' workloads, and 1 their numbers of nodes. */
const ISLAND_BALANCE: AlgorithmParam = {
  least: 0,
  most: 1,
  whole: true,
  toOptions: (condition) => ({ islandsByWorkload: condition === 0 }),
};

const BY_NAME = {
  min_goal: { least: 0, most: 1, whole: true, toOptions: (goal) => ({ minimiseVolume: goal === 1 }) },
  ptype: { least: 0, most: 1, whole: true, toOptions: (type) => ({ recursiveBisection: type === 1 }) },
  max_load_imb: { least: 0, most: 100, toOptions: (balance) => ({ maxImbalance: (101 - balance) / 10 }) },
  max_cpu: { least: 1, most: 1_000_000, whole: true, toOptions: (maxCpus) => ({ maxCpus }) },
  max_mem: { least: 1, toOptions: (mebibytes) => ({ maxMemoryBytes: mebibytes * 2 ** 20 }) },
  time_greedy: { least: 0, most: 100, toOptions: (greed) => ({ optimisticFactor: 1 - greed / 100 }) },
  optimistic_factor: { least: 0, most: 1, toOptions: (optimisticFactor) => ({ optimisticFactor }) },
  deadline: { least: 0, toOptions: (deadline) => ({ deadline }) },
  topk: { least: 1, most: 10_000, whole: true, toOptions: (topEdges) => ({ topEdges }) },
  swarm_size: { least: 1, most: 10_000, whole: true, toOptions: (swarmSize) => ({ swarmSize }) },
  island_type: ISLAND_BALANCE,
  bal_cond: ISLAND_BALANCE,
} satisfies Record<string, AlgorithmParam>;

export type AlgorithmParamName = keyof typeof BY_NAME;

/** By DALiuGE's names, in its units. */
export const ALGORITHM_PARAMS: ReadonlyMap<string, AlgorithmParam> = new Map(Object.entries(BY_NAME));

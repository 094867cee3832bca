/** The placement algorithms, for menus and help. The first is the default. */
export const ALGORITHM_NAMES = [
  "auto",
  "heft",
  "metis",
  "mysarkar",
  "min_num_parts",
  "dsc",
  "pso",
  "sa",
  "mcts",
  "none",
] as const;

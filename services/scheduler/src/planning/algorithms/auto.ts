import { listSchedule } from "../list-scheduling.ts";
import { bottomLevels } from "../paths.ts";
import { isWeighted, reversed, type TaskGraph } from "../task-graph.ts";
import { better, budgetOf, judge, type Problem, type Solution } from "./algorithm.ts";
import { dsc } from "./dsc.ts";
import { heft, listed } from "./heft.ts";
import { balance } from "./merging.ts";
import { refine } from "./refinement.ts";

// Work is counted in simulated tasks, of which a core does some five million a second.
const WORK = { search: 1.1e6, candidates: 1e7, perSecondOfRun: 2e4, perSecondToGain: 5e4 };
const STEPS_PER_TASK = 100;
const SHARE_OF_RESTARTS = 0.3;
// Searching a large graph takes seconds, which the last thousandth of a prediction is not worth.
const LARGE_GRAPH_TASKS = 100_000;
const LARGE_GRAPH_SLACK = 1.001;

const CANDIDATES: readonly ((problem: Problem) => Solution)[] = [
  (problem) => judge(problem, balance(problem, problem.groups)),
  dsc,
  (problem) => listed(problem, problem.priority),
  (problem) => listed(problem, bottomLevels(problem.tasks, 1)),
];

/** The best of several heuristics as the simulation judges them, improved by a search. */
export function auto(problem: Problem): Solution {
  const { tasks, hosts, lowerBound } = problem;
  // Without weights a prediction is a guess, and whole chains spread evenly are worth more than a better guess.
  if (!isWeighted(tasks)) return { ...dsc(problem), partitions: undefined };

  const simulationWork = tasks.size + tasks.after.task.length / 8;
  const stepsPerSchedule = 2 + hosts.length / 4;
  // A list schedule places a group by its first task alone, so where there are groups, balancing is always tried.
  const least = problem.groups.count < tasks.size ? 1 : 0;
  const affordable = Math.max(least, Math.floor(WORK.candidates / (simulationWork * stepsPerSchedule)));
  const isHurried = tasks.size >= LARGE_GRAPH_TASKS && !problem.options.timeBudget;
  const goodEnough = isHurried ? lowerBound * LARGE_GRAPH_SLACK : lowerBound;
  let best = heft(problem);
  for (const candidate of CANDIDATES.slice(0, affordable)) {
    if (best.makespan > goodEnough) best = better(best, candidate(problem));
  }

  // The run waits for the search, which must therefore take much less than it could save.
  const mostToGain = best.makespan - lowerBound;
  const work = Math.min(WORK.search, WORK.perSecondOfRun * best.makespan, WORK.perSecondToGain * mostToGain);
  const budget = budgetOf(problem, Math.min(Math.floor(work / simulationWork), STEPS_PER_TASK * tasks.size));
  const directions = [tasks, reversed(tasks)];
  for (let round = 0; best.makespan > goodEnough && budget.fraction < SHARE_OF_RESTARTS; round++) {
    if (budget.step(best.makespan, stepsPerSchedule)) {
      best = better(best, restart(problem, directions[round % 2]));
    }
  }
  const { hostOf, makespan } = best.makespan > goodEnough && budget.fraction < 1 ? refine(problem, best, budget) : best;
  return { hostOf, makespan };
}

/** A list schedule with shaken ranks. Run backwards, it lines up the end of the graph and not its start. */
function restart(problem: Problem, direction: TaskGraph): Solution {
  const { groups, hosts, random } = problem;
  const noise = random.next() ** 2;
  const rank = bottomLevels(direction, random.next());
  for (let task = 0; task < rank.length; task++) rank[task] += noise * random.next() * direction.duration[task];
  return judge(problem, listSchedule(direction, groups, hosts, rank));
}

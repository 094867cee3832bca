import type { PlanningOptions } from "@freshet/api/planning";
import type { Placement } from "@freshet/graph/plan";
import { inputError } from "@freshet/input/problems";
import type { Solution } from "./algorithms/algorithm.ts";
import { ALGORITHMS, algorithmName } from "./algorithms/registry.ts";
import type { Progress } from "./budget.ts";
import { requiredGroups } from "./groups.ts";
import { totalCores } from "./hosts.ts";
import { leavesChoice, type Outline } from "./outline.ts";
import { bottomLevels, lowerBound, maximum, priorities, startOrder } from "./paths.ts";
import { Random } from "./random.ts";
import { Simulation } from "./simulation.ts";
import { buildTaskGraph, type TaskGraph } from "./task-graph.ts";
import { dataMoved } from "./traffic.ts";

export interface Solved {
  tasks: TaskGraph;
  /** Per task, the longest path of work from its start on. */
  level: Float64Array;
  solution: Solution;
  placement: Placement;
}

/** Plans on the calling thread. */
export async function solve(
  outline: Outline,
  options: PlanningOptions,
  report: (progress: Progress) => void,
): Promise<Solved> {
  const { hosts } = outline;
  const algorithm = algorithmName(options);
  const tasks = buildTaskGraph(outline);
  const level = bottomLevels(tasks, 0);
  const bound = lowerBound(tasks, hosts, maximum(level));
  const deadline = options.deadline ?? Infinity;
  if (deadline < maximum(level)) {
    throw missed(deadline, `the critical path takes ${seconds(maximum(level))}`, "Allow more time.");
  }
  if (deadline < bound) {
    throw missed(
      deadline,
      `the work takes at least ${seconds(bound)} on ${totalCores(hosts)} cores`,
      "Allow more time, or add nodes.",
    );
  }

  const priority = priorities(tasks, level, outline.oids);
  // The algorithms keep the plain priorities, since they count on a task's being above those of its successors.
  const order = startOrder(tasks, priority, outline.preferences);
  const simulation = new Simulation(tasks, hosts, order);
  const problem = { tasks, hosts, options, level, priority, lowerBound: bound, simulation, report };
  const chosen = leavesChoice(outline)
    ? await ALGORITHMS[algorithm]({
        ...problem,
        groups: requiredGroups(outline, tasks),
        random: new Random(options.seed ?? 0),
      })
    : { hostOf: tasks.dropOf.map((drop) => Math.max(0, outline.pins.hostOf[drop])) };
  const makespan = simulation.run(chosen.hostOf);
  if (deadline < makespan) {
    const finding = `the best plan that ${algorithm} found takes ${seconds(makespan)} (none can beat ${seconds(bound)})`;
    throw missed(deadline, finding, "Allow more time, add nodes, or search for longer with --time-budget.");
  }

  const columns = dropColumns(outline, tasks, chosen.hostOf, order, simulation);
  const placement = {
    ...columns,
    algorithm,
    hosts: hosts.map((host) => host.name),
    makespan,
    lowerBound: bound,
    dataMoved: dataMoved(outline, columns.hostOf),
  };
  return { tasks, level, solution: { ...chosen, makespan }, placement };
}

function seconds(value: number): string {
  return `${Number(value.toFixed(3))} s`;
}

function missed(deadline: number, finding: string, remedy: string): Error {
  return inputError(`the deadline is ${seconds(deadline)}, but ${finding}`, remedy);
}

/** From tasks back to drops. A data drop starts and ends at the moment when it is complete. */
function dropColumns(
  { links }: Outline,
  { size, dropOf, taskOf }: TaskGraph,
  hostOfTask: Int32Array,
  priorityOfTask: Float64Array,
  simulation: Simulation,
): Pick<Placement, "hostOf" | "priority" | "start" | "end"> {
  const hostOf = new Int32Array(taskOf.length);
  const priority = new Float64Array(taskOf.length);
  const start = new Float64Array(taskOf.length);
  const end = new Float64Array(taskOf.length);
  for (let drop = 0; drop < taskOf.length; drop++) hostOf[drop] = hostOfTask[taskOf[drop]];
  for (let task = 0; task < size; task++) {
    priority[dropOf[task]] = priorityOfTask[task];
    start[dropOf[task]] = simulation.start[task];
    end[dropOf[task]] = simulation.end[task];
  }
  for (let link = 0; link < links.source.length; link++) {
    const data = links.target[link];
    if (dropOf[taskOf[data]] !== data) start[data] = end[data] = end[links.source[link]];
  }
  return { hostOf, priority, start, end };
}

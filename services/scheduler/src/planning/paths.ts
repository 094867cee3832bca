import { countIn } from "@freshet/input/counts";
import { memoryOf, totalCores } from "./hosts.ts";
import { NONE } from "./pins.ts";
import type { PlanningHost } from "./planner.ts";
import type { TaskGraph } from "./task-graph.ts";

/**
 * Per task, the longest path from its start to the end of the graph. An edge adds `share` of its cost, unless `partOf`
 * puts both its ends in one part.
 */
export function bottomLevels(tasks: TaskGraph, share: number, partOf?: Int32Array): Float64Array {
  const { order, after, duration } = tasks;
  const level = new Float64Array(tasks.size);
  // The part of a task's level that is left once it has ended.
  const tail = new Float64Array(tasks.size);
  for (let index = order.length - 1; index >= 0; index--) {
    const task = order[index];
    let longest = 0;
    for (let at = after.start[task]; at < after.start[task + 1]; at++) {
      const next = after.task[at];
      const cost = partOf && partOf[task] === partOf[next] ? 0 : share * after.cost[at];
      const rest = after.streams[at] ? Math.max(tail[next], level[next] - duration[task]) : level[next];
      if (cost + rest > longest) longest = cost + rest;
    }
    tail[task] = longest;
    level[task] = duration[task] + longest;
  }
  return level;
}

/** Per task, the longest path of work that must be done before it can start. */
export function topLevels({ size, order, before, duration }: TaskGraph): Float64Array {
  const level = new Float64Array(size);
  for (const task of order) {
    for (let at = before.start[task]; at < before.start[task + 1]; at++) {
      const input = before.task[at];
      level[task] = Math.max(level[task], level[input] + (before.streams[at] ? 0 : duration[input]));
    }
  }
  return level;
}

/** The tasks on a longest path of work, given the bottom levels without transfers. */
export function criticalTasks({ after }: TaskGraph, level: Float64Array): number[] {
  const path: number[] = [];
  for (let task = level.indexOf(maximum(level)); task !== NONE; ) {
    path.push(task);
    const next = after.task.subarray(after.start[task], after.start[task + 1]);
    task = next.reduce((best, other) => (best === NONE || level[other] > level[best] ? other : best), NONE);
  }
  return path;
}

export function maximum(values: Float64Array): number {
  let most = 0;
  for (let index = 0; index < values.length; index++) if (values[index] > most) most = values[index];
  return most;
}

/** No placement beats the critical path, or the work spread over all there is of any one resource. */
export function lowerBound(tasks: TaskGraph, hosts: readonly PlanningHost[], criticalPath: number): number {
  let coreSeconds = 0;
  let byteSeconds = 0;
  for (let task = 0; task < tasks.size; task++) {
    coreSeconds += tasks.duration[task] * tasks.cpus[task];
    byteSeconds += tasks.duration[task] * tasks.memory[task];
  }
  const memory = hosts.reduce((sum, host) => sum + memoryOf(host), 0);
  return Math.max(criticalPath, coreSeconds / totalCores(hosts), byteSeconds / memory, scarceBound(tasks, hosts));
}

function scarceBound({ scarce, duration }: TaskGraph, hosts: readonly PlanningHost[]): number {
  if (!scarce) return 0;
  const secondsOf = new Map<number, number>();
  for (const [task, kind] of scarce.kindOf.entries()) {
    if (kind !== NONE) secondsOf.set(kind, (secondsOf.get(kind) ?? 0) + duration[task]);
  }
  const total = (offered: (host: PlanningHost) => number): number =>
    hosts.reduce((sum, host) => sum + offered(host), 0);
  const bounds = new Map<string, number>();
  for (const [kind, seconds] of secondsOf) {
    const add = (key: string, amount: number, size: number): void => {
      bounds.set(key, (bounds.get(key) ?? 0) + (seconds * amount) / size);
    };
    const { gpus, resources, limited } = scarce.kinds[kind];
    const allGpus = total((host) => host.gpus ?? 0);
    if (gpus > 0) add("GPUs", gpus, allGpus);
    for (const name in limited) add(`session ${name}`, limited[name], scarce.limits[name]);
    for (const name in resources) {
      const size = total((host) => countIn(host.resources, name));
      add(`host ${name}`, resources[name], size);
    }
  }
  return Math.max(0, ...bounds.values());
}

/** The longer the path of work below a task, the sooner it starts. Given oids, equal paths go by those. */
export function priorities({ dropOf }: TaskGraph, level: Float64Array, oids?: readonly string[]): Float64Array {
  if (!oids) return level;
  const byOid = (a: number, b: number): number => (oids[dropOf[a]] < oids[dropOf[b]] ? -1 : 1);
  const sorted = Array.from(level.keys()).sort((a, b) => level[b] - level[a] || byOid(a, b));
  const priority = new Float64Array(level.length);
  for (const [position, task] of sorted.entries()) priority[task] = level.length - position;
  return priority;
}

/** The order in which ready tasks start: by what the user prefers, and among equals by `priority`. */
export function startOrder({ dropOf }: TaskGraph, priority: Float64Array, preferences?: Float64Array): Float64Array {
  if (!preferences) return priority;
  const sorted = Array.from(priority.keys()).sort(
    (a, b) => preferences[dropOf[a]] - preferences[dropOf[b]] || priority[a] - priority[b],
  );
  const order = new Float64Array(priority.length);
  for (const [position, task] of sorted.entries()) order[task] = position + 1;
  return order;
}

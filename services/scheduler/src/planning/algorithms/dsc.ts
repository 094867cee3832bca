import { Heap } from "@freshet/graph/heap";
import { Grouping, type Groups } from "../groups.ts";
import { bottomLevels } from "../paths.ts";
import { NONE } from "../pins.ts";
import { degrees } from "../task-graph.ts";
import type { Problem, Solution } from "./algorithm.ts";
import { merge } from "./merging.ts";

/** Dominant Sequence Clustering (Yang and Gerasoulis, 1994). */
export function dsc(problem: Problem): Solution {
  return merge(problem, clusterSequences(problem));
}

/**
 * Takes the free task on the longest path, and appends it to the cluster of the input that arrives last if it starts
 * sooner there. A cluster runs one task at a time, and is kept clear for a more urgent task that is partly free.
 */
function clusterSequences({ tasks, groups }: Problem): Groups {
  const { before, after, duration } = tasks;
  const grouping = Grouping.from(groups);
  const below = bottomLevels(tasks, 1);
  const arrival = new Float64Array(tasks.size);
  const lastInput = new Int32Array(tasks.size).fill(NONE);
  const end = new Float64Array(tasks.size);
  const clusterEnd = new Float64Array(tasks.size);
  const unmet = degrees(before);
  const urgency = (task: number): number => arrival[task] + below[task];
  const free = new Heap();
  const partlyFree = new Heap();

  function startIn(cluster: number, task: number): number {
    let start = clusterEnd[cluster];
    for (let at = before.start[task]; at < before.start[task + 1]; at++) {
      const input = before.task[at];
      start = Math.max(start, end[input] + (grouping.find(input) === cluster ? 0 : before.cost[at]));
    }
    return start;
  }

  function isKeptClear(cluster: number, task: number): boolean {
    while (partlyFree.size > 0 && unmet[partlyFree.top] === 0) partlyFree.pop();
    if (partlyFree.size === 0) return false;
    const rival = partlyFree.top;
    return urgency(rival) > urgency(task) && grouping.find(lastInput[rival]) === cluster;
  }

  for (let task = 0; task < tasks.size; task++) if (unmet[task] === 0) free.push(-below[task], task);
  while (free.size > 0) {
    const task = free.pop();
    let start = arrival[task];
    if (lastInput[task] !== NONE) {
      const cluster = grouping.find(lastInput[task]);
      const sooner = startIn(cluster, task);
      if (sooner < start && grouping.canJoin(cluster, task) && !isKeptClear(cluster, task)) {
        grouping.join(cluster, task);
        start = sooner;
      }
    }
    end[task] = start + duration[task];
    const cluster = grouping.find(task);
    clusterEnd[cluster] = Math.max(clusterEnd[cluster], end[task]);
    for (let at = after.start[task]; at < after.start[task + 1]; at++) {
      const next = after.task[at];
      if (end[task] + after.cost[at] > arrival[next]) {
        arrival[next] = end[task] + after.cost[at];
        lastInput[next] = task;
      }
      (--unmet[next] === 0 ? free : partlyFree).push(-urgency(next), next);
    }
  }
  return grouping.finish();
}

import type { Demand } from "@freshet/graph/demand";
import { Heap } from "@freshet/graph/heap";
import { type Groups, hostsOfTasks, hostsOpenTo } from "./groups.ts";
import { scarceShare } from "./hosts.ts";
import { NONE } from "./pins.ts";
import type { PlanningHost } from "./planner.ts";
import { degrees, type TaskGraph } from "./task-graph.ts";
import { Timeline } from "./timeline.ts";

const SCARCE_PARTS = 1_000_000;

/**
 * Takes the tasks by descending rank and gives each the host where it ends first, in a gap if one fits. Of hosts that
 * tie, the one with the most of its input wins, and then the least loaded. Returns a host per task.
 */
export function listSchedule(
  tasks: TaskGraph,
  groups: Groups,
  hosts: readonly PlanningHost[],
  rank: Float64Array,
): Int32Array {
  const { after, duration, cpus, memory, scarce } = tasks;
  const hostOfGroup = new Int32Array(groups.count).fill(NONE);
  const timelines = hosts.map((host) => new Timeline(host));
  // A host's GPUs and named resources count as one pool here, which is enough to spread their users.
  const pools = scarce ? hosts.map((host) => new Timeline({ ...host, memoryBytes: SCARCE_PARTS })) : [];
  const load = new Float64Array(hosts.length);
  const inputs = new Inputs(tasks, groups.groupOf, hostOfGroup, hosts.length);
  const { local } = inputs;
  const fullUntil = new Float64Array(hosts.length);
  const unmet = degrees(tasks.before);
  const free = new Heap();
  for (let task = 0; task < tasks.size; task++) if (unmet[task] === 0) free.push(-rank[task], task);
  while (free.size > 0) {
    const task = free.pop();
    const group = groups.groupOf[task];
    const demand = scarce?.kinds[scarce.kindOf[task]];
    inputs.gather(task);
    let best = hostOfGroup[group];
    let start = Infinity;
    const candidates = best === NONE ? hostsOpenTo(groups, group) : [best];
    for (let index = 0; index < candidates.length; index++) {
      const host = candidates[index];
      let ready = Math.max(inputs.readyOn(host), cpus[task] > 0 ? fullUntil[host] : 0);
      if (demand) ready = pools[host].earliest(ready, duration[task], 0, partsOf(demand, hosts[host]), start);
      if (ready > start) continue;
      const winsTie = index === 0 || (local[host] - local[best] || load[best] - load[host]) > 0;
      if (ready === start && !winsTie) continue;
      const at = timelines[host].earliest(ready, duration[task], cpus[task], memory[task], start);
      if (at > start || (at === start && !winsTie)) continue;
      best = host;
      start = at;
    }
    // Data waits for an app of its group to choose the host.
    if (duration[task] > 0) hostOfGroup[group] = best;
    inputs.start[task] = start;
    timelines[best].reserve(start, start + duration[task], cpus[task], memory[task]);
    if (demand) pools[best].reserve(start, start + duration[task], 0, partsOf(demand, hosts[best]));
    fullUntil[best] = timelines[best].fullUntil;
    load[best] += (duration[task] * cpus[task]) / hosts[best].cores;
    for (let at = after.start[task]; at < after.start[task + 1]; at++) {
      if (--unmet[after.task[at]] === 0) free.push(-rank[after.task[at]], after.task[at]);
    }
  }
  for (let group = 0; group < groups.count; group++) {
    if (hostOfGroup[group] === NONE) hostOfGroup[group] = hostsOpenTo(groups, group)[0];
  }
  return hostsOfTasks(groups, hostOfGroup);
}

function partsOf(demand: Demand, host: PlanningHost): number {
  return Math.floor(scarceShare(demand, host) * SCARCE_PARTS);
}

/** When one task's inputs can be on each host, found in one pass over its edges. */
class Inputs {
  readonly start: Float64Array;
  /** Per host, the transfer cost that running there saves. */
  readonly local: Float64Array;
  /** When the last input ends; when the last can arrive elsewhere, and whence; and the last from any other host. */
  private produced = 0;
  private latest = 0;
  private latestHost = NONE;
  private runnerUp = 0;

  constructor(
    private readonly tasks: TaskGraph,
    private readonly groupOf: Int32Array,
    private readonly hostOfGroup: Int32Array,
    hostCount: number,
  ) {
    this.start = new Float64Array(tasks.size);
    this.local = new Float64Array(hostCount);
  }

  gather(task: number): void {
    const { before, duration } = this.tasks;
    this.local.fill(0);
    this.produced = 0;
    this.latest = 0;
    this.latestHost = NONE;
    this.runnerUp = 0;
    for (let at = before.start[task]; at < before.start[task + 1]; at++) {
      const input = before.task[at];
      const host = this.hostOfGroup[this.groupOf[input]];
      const end = this.start[input] + (before.streams[at] ? 0 : duration[input]);
      this.produced = Math.max(this.produced, end);
      if (host === NONE) continue;
      this.local[host] += before.cost[at];
      const arrival = end + before.cost[at];
      if (host !== this.latestHost) this.runnerUp = Math.max(this.runnerUp, Math.min(arrival, this.latest));
      if (arrival > this.latest) {
        this.latest = arrival;
        this.latestHost = host;
      }
    }
  }

  readyOn(host: number): number {
    return Math.max(this.produced, host === this.latestHost ? this.runnerUp : this.latest);
  }
}

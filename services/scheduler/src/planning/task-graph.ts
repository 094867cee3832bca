import { type Demand, scarceKey } from "@freshet/graph/demand";
import { topologicalOrder } from "@freshet/graph/topology";
import type { Counts } from "@freshet/input/counts";
import { inputError } from "@freshet/input/problems";
import type { Outline } from "./outline.ts";
import { NONE } from "./pins.ts";

// What stands in for a weight of zero: about what starting an app costs, and an event between hosts.
const NOMINAL_RUN = 0.001;
const NOMINAL_TRANSFER = 0.000_25;

/** One side of every task's edges. Those of task t are at positions `start[t]` up to `start[t + 1]`. */
export interface Edges {
  readonly start: Int32Array;
  /** The task at the other end. */
  readonly task: Int32Array;
  /** Seconds of delay when the two tasks are on different hosts. */
  readonly cost: Float64Array;
  /** 1 where the later task starts with the earlier one, and ends no sooner. */
  readonly streams: Uint8Array;
}

/** What tasks need besides cores and memory. */
export interface Scarce {
  readonly kinds: readonly Demand[];
  /** Per task, an index into `kinds`, or NONE if it needs no GPU and no named resource. */
  readonly kindOf: Int32Array;
  readonly limits: Counts;
}

/**
 * The graph that the algorithms see. Apps are tasks, and a data drop that simply lies with its one producer is folded
 * into edges. Any other data drop is a task of no duration, so that many producers and consumers do not multiply.
 */
export interface TaskGraph {
  readonly size: number;
  /** Ascending, so ties by task are ties by drop. */
  readonly dropOf: Int32Array;
  /** Per drop, its own task or the one that it lies with. */
  readonly taskOf: Int32Array;
  /** Above zero for an app, and only for an app. */
  readonly duration: Float64Array;
  readonly cpus: Int32Array;
  readonly memory: Float64Array;
  /** Left out if no task needs any. */
  readonly scarce?: Scarce;
  readonly before: Edges;
  readonly after: Edges;
  /** Every task after those that it waits for. */
  readonly order: Int32Array;
}

export function buildTaskGraph(outline: Outline): TaskGraph {
  const { isApp, weights, demands } = outline;
  const ownerOf = findOwners(outline);
  const taskOf = new Int32Array(isApp.length);
  let size = 0;
  for (let drop = 0; drop < taskOf.length; drop++) if (ownerOf[drop] === NONE) taskOf[drop] = size++;
  const dropOf = new Int32Array(size);
  const duration = new Float64Array(size);
  const cpus = new Int32Array(size);
  const memory = new Float64Array(size);
  for (let drop = 0; drop < taskOf.length; drop++) {
    if (ownerOf[drop] !== NONE) {
      taskOf[drop] = taskOf[ownerOf[drop]];
      continue;
    }
    const task = taskOf[drop];
    const demand = demands.kinds[demands.kindOf[drop]];
    dropOf[task] = drop;
    if (isApp[drop]) duration[task] = weights[drop] > 0 ? weights[drop] : NOMINAL_RUN;
    cpus[task] = demand.cpus;
    memory[task] = demand.memoryBytes;
  }
  const { source, target } = outline.links;
  const after = collectEdges(outline, taskOf, size, source, target);
  const before = collectEdges(outline, taskOf, size, target, source);
  const order = orderTasks(size, before, after);
  return { size, dropOf, taskOf, duration, cpus, memory, scarce: scarceOf(outline, dropOf), before, after, order };
}

function scarceOf({ demands: { kinds, kindOf, limits } }: Outline, dropOf: Int32Array): Scarce | undefined {
  const keys = kinds.map(scarceKey);
  if (!keys.some(Boolean)) return undefined;
  const example = new Map(keys.map((key, kind) => [key, key ? kind : NONE]));
  return { kinds, kindOf: dropOf.map((drop) => example.get(keys[kindOf[drop]]) as number), limits };
}

/** Per data drop that can be folded away, the app that it lies with: its one producer, or a root's one consumer. */
function findOwners({ isApp, links, pins, forceOf }: Outline): Int32Array {
  const SEVERAL = -2;
  const producer = new Int32Array(isApp.length).fill(NONE);
  const consumer = new Int32Array(isApp.length).fill(NONE);
  for (let link = 0; link < links.source.length; link++) {
    const from = links.source[link];
    const to = links.target[link];
    producer[to] = producer[to] === NONE && isApp[from] ? from : SEVERAL;
    consumer[from] = consumer[from] === NONE && isApp[to] ? to : SEVERAL;
  }
  const follows = (labels: Int32Array, drop: number, app: number): boolean =>
    labels[drop] === NONE || labels[drop] === labels[app];
  for (let drop = 0; drop < isApp.length; drop++) {
    const app = producer[drop] === NONE ? consumer[drop] : producer[drop];
    const folds =
      !isApp[drop] &&
      app >= 0 &&
      follows(pins.hostOf, drop, app) &&
      follows(pins.partitionOf, drop, app) &&
      follows(forceOf, drop, app);
    producer[drop] = folds ? app : NONE;
  }
  return producer;
}

function collectEdges(outline: Outline, taskOf: Int32Array, size: number, near: Int32Array, far: Int32Array): Edges {
  const { isApp, weights, links } = outline;
  const start = new Int32Array(size + 1);
  for (let link = 0; link < near.length; link++) {
    if (taskOf[near[link]] !== taskOf[far[link]]) start[taskOf[near[link]] + 1]++;
  }
  for (let task = 0; task < size; task++) start[task + 1] += start[task];
  const next = start.slice(0, size);
  const task = new Int32Array(start[size]);
  const cost = new Float64Array(start[size]);
  const streams = new Uint8Array(start[size]);
  for (let link = 0; link < near.length; link++) {
    if (taskOf[near[link]] === taskOf[far[link]]) continue;
    const at = next[taskOf[near[link]]]++;
    const data = isApp[links.source[link]] ? links.target[link] : links.source[link];
    task[at] = taskOf[far[link]];
    cost[at] = weights[data] > 0 ? weights[data] : NOMINAL_TRANSFER;
    streams[at] = links.streaming[link];
  }
  return { start, task, cost, streams };
}

function orderTasks(size: number, before: Edges, after: Edges): Int32Array {
  const order = topologicalOrder({ size, upstream: before, downstream: { start: after.start, drop: after.task } });
  if (order.length < size) throw inputError("the graph has a cycle", "Find it with `freshet validate`.");
  return order;
}

/** Whether the graph says how long any of its apps takes. */
export function isWeighted({ duration }: TaskGraph): boolean {
  return duration.some((seconds) => seconds > 0 && seconds !== NOMINAL_RUN);
}

export function degrees({ start }: Edges): Int32Array {
  const counts = new Int32Array(start.length - 1);
  for (let task = 0; task < counts.length; task++) counts[task] = start[task + 1] - start[task];
  return counts;
}

/** The same graph with time running backwards. */
export function reversed(tasks: TaskGraph): TaskGraph {
  return { ...tasks, before: tasks.after, after: tasks.before, order: tasks.order.toReversed() };
}

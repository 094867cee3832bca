import { isApp, nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import { neighbours, type Topology, topologicalOrder } from "@freshet/graph/topology";
import type { Bar, Layer, Span, State, Timeline, TimelineQuery, Track } from "./model.ts";

const MOST_BARS = 3_000;
const MOST_CRITICAL_BARS = 300;
const MOST_LANES = 64;
const SLICES = 240;
const SHORTEST_SPAN = 0.001;

/** Per drop, seconds from the start of the run. The start is NaN for an app that has not started. */
export interface Times {
  start: Float64Array;
  end: Float64Array;
}

export interface ActualTimes extends Times {
  states: readonly State[];
  /** When the run started, and when it was last resumed, in milliseconds since the epoch. */
  origin: number;
  deployedAt: number;
  /** Above 1 once the run has been resumed or recovered. */
  epoch: number;
}

export interface PlannedGraph {
  graph: PhysicalGraph;
  topology: Topology;
  placement: Placement;
}

/** The app that ended last, the one upstream that ended last before it, and so on. */
export function criticalPath({ graph, topology }: PlannedGraph, { start, end }: Times): number[] {
  const NONE = -1;
  const before = new Int32Array(topology.size).fill(NONE);
  const ran = (drop: number): boolean => isApp(graph, drop) && !Number.isNaN(start[drop]);
  const later = (a: number, b: number): number => (a === NONE || (b !== NONE && end[b] >= end[a]) ? b : a);
  let last = NONE;
  for (const drop of topologicalOrder(topology)) {
    for (const above of neighbours(topology.upstream, drop))
      before[drop] = later(before[drop], ran(above) ? above : before[above]);
    if (ran(drop)) last = later(last, drop);
  }
  const path = [];
  for (let app = last; app !== NONE; app = before[app]) path.push(app);
  return path.reverse();
}

/** The mean number of apps that run in each slice of the span, or with `weightOf`, of what they hold. */
export function loadOf(
  apps: number[],
  { start, end }: Times,
  { from, to }: Span,
  weightOf: (app: number) => number = () => 1,
): number[] {
  const load = new Float64Array(SLICES);
  const scale = SLICES / (to - from);
  for (const app of apps) {
    const left = Math.max(0, (start[app] - from) * scale);
    const right = Math.min(SLICES, (end[app] - from) * scale);
    for (let slice = Math.floor(left); slice < right; slice++)
      load[slice] += weightOf(app) * (Math.min(right, slice + 1) - Math.max(left, slice));
  }
  return Array.from(load, (value) => Number(value.toPrecision(3)));
}

/** Undefined if more apps overlap than there can be lanes. */
function inLanes(bars: Bar[]): Track | undefined {
  const busyUntil: number[] = [];
  for (const bar of bars.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const free = busyUntil.findIndex((until) => until <= bar.from);
    bar.lane = free < 0 ? busyUntil.length : free;
    if (bar.lane >= MOST_LANES) return undefined;
    busyUntil[bar.lane] = bar.to;
  }
  return { bars, lanes: Math.max(1, busyUntil.length) };
}

function tracksOf(
  { graph, placement }: PlannedGraph,
  times: Times & Partial<ActualTimes>,
  span: Span,
  path: number[],
): Track[] {
  const { start, end, states } = times;
  const byHost = placement.hosts.map((): number[] => []);
  let total = 0;
  for (let drop = 0; drop < start.length; drop++) {
    if (!isApp(graph, drop) || !(start[drop] <= span.to && end[drop] >= span.from)) continue;
    byHost[placement.hostOf[drop]].push(drop);
    total++;
  }
  const critical = new Set(path);
  const barOf = (drop: number): Bar => ({
    drop,
    name: nameOf(graph, drop),
    state: states?.[drop] ?? "waiting",
    from: start[drop],
    to: end[drop],
    lane: 0,
    critical: critical.has(drop),
  });
  return byHost.map((apps) => {
    const whole = total <= MOST_BARS ? inLanes(apps.map(barOf)) : undefined;
    if (whole) return whole;
    const longest = apps.filter((app) => critical.has(app)).sort((a, b) => end[b] - start[b] - (end[a] - start[a]));
    return { bars: longest.slice(0, MOST_CRITICAL_BARS).map(barOf), lanes: 1, load: loadOf(apps, times, span) };
  });
}

/** A plan that was made for a recovery begins then, and gives no time to the apps that were over. */
function plannedTimes({ start, end, createdAt = 0 }: Placement, actual?: ActualTimes): Times {
  if (!actual || actual.epoch <= 1) return { start, end };
  const delay = (Math.max(createdAt, actual.deployedAt) - actual.origin) / 1000;
  const wasOver = (drop: number): boolean =>
    actual.states[drop] !== "running" && !Number.isNaN(actual.start[drop]) && actual.end[drop] <= delay;
  return {
    start: start.map((time, drop) => (wasOver(drop) ? Number.NaN : time + delay)),
    end: end.map((time) => time + delay),
  };
}

export const lengthOf = (times?: Times): number => times?.end.reduce((most, end) => Math.max(most, end), 0) ?? 0;

/** A Gantt chart whose size does not grow with the graph's. Without `actual` it shows the plan alone. */
export function timelineOf(planned: PlannedGraph, actual: ActualTimes | undefined, query: TimelineQuery): Timeline {
  const { placement } = planned;
  const plan = plannedTimes(placement, actual);
  const layers = new Map<Layer, Times>();
  if (query.only !== "actual" || !actual) layers.set("planned", plan);
  if (query.only !== "planned" && actual) layers.set("actual", actual);
  const whole = Math.max(...[...layers.values()].map(lengthOf));
  const { from = 0 } = query;
  const span = { from, to: Math.max(query.to ?? whole, from + SHORTEST_SPAN) };

  const hosts: Timeline["hosts"] = placement.hosts.map((name) => ({ name }));
  const critical = { apps: 0, seconds: 0 };
  for (const [layer, times] of layers) {
    const path = criticalPath(planned, times);
    for (const [host, track] of tracksOf(planned, times, span, path).entries()) hosts[host][layer] = track;
    critical.apps = path.length;
    critical.seconds = path.reduce((sum, app) => sum + times.end[app] - times.start[app], 0);
  }
  const lengths = { plannedSeconds: lengthOf(plan), actualSeconds: lengthOf(actual) };
  return {
    ...span,
    ...lengths,
    hosts,
    critical,
    algorithm: placement.algorithm,
    replanned: plan.end !== placement.end,
  };
}

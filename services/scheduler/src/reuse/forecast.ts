import { randomUUID } from "node:crypto";
import { ReuseForecast_Action as Action, type ReuseForecast } from "@freshet/api/reuse";
import type { Agent, SessionOptions } from "@freshet/api/session";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { PathLayout, Placement } from "@freshet/graph/plan";
import { buildTopology } from "@freshet/graph/topology";
import { collect, mapEach, streamOf } from "@freshet/rpc/streams";
import type { Disks } from "../paths/disks.ts";
import { Inspection } from "../paths/inspection.ts";
import { namedPins } from "../planning/pins.ts";
import type { Fleet } from "../sessions/fleet.ts";
import { encodeShare, ShareCutter } from "../sessions/shares.ts";

const MOST_AGENTS_ASKED = 8;
/** An agent that does not see an input cannot tell, so the most telling answer counts. */
const MOST_TELLING = [Action.REUSE, Action.SKIP, Action.RUN, Action.UNSPECIFIED];

export interface ForecastRequest {
  readonly graph: PhysicalGraph;
  readonly options: SessionOptions;
  readonly agents: readonly Agent[];
  readonly fleet: Fleet;
  readonly signal?: AbortSignal;
}

/** What a run with reuse would do with each app of a graph that has not been submitted. */
export async function forecastGraph(request: ForecastRequest): Promise<ReuseForecast[]> {
  const { graph, agents, fleet, signal } = request;
  const inspection = new Inspection(`forecast-${randomUUID()}`, agents, (agent) => fleet.clientOf(agent), signal);
  const topology = buildTopology(graph);
  const pinOf = namedPins(graph, agents);
  const layout = await inspection.decideLayout({ graph, topology: () => topology, pinOf, date: new Date() });
  return forecast(request, layout, inspection.disks);
}

/** Asks the agents that have the graph's inputs, since only they can hash them. */
export async function forecast(request: ForecastRequest, layout: PathLayout, disks: Disks): Promise<ReuseForecast[]> {
  const holders = new Set(
    layout.paths.flatMap(({ existed, path }) => (existed ? disks.hostsWith(path).slice(0, 1) : [])),
  );
  const hosts = holders.size > 0 ? [...holders].slice(0, MOST_AGENTS_ASKED) : [0];
  const [first, ...others] = await Promise.all(hosts.map((host) => ask(request, request.agents[host], layout)));
  const rank = ({ action }: ReuseForecast): number => MOST_TELLING.indexOf(action);
  return first.map((app, at) => others.reduce((best, other) => (rank(other[at]) < rank(best) ? other[at] : best), app));
}

async function ask(
  { graph, options, fleet, signal }: ForecastRequest,
  agent: Agent,
  layout: PathLayout,
): Promise<ReuseForecast[]> {
  const size = graph.oids.length;
  if (size === 0) return [];
  const whole = {
    hosts: [agent.name],
    hostOf: new Int32Array(size),
    priority: new Float64Array(size),
    layout,
  } as Placement;
  const header = { session: `forecast-${randomUUID()}`, options, hosts: [agent] };
  const shares = mapEach(encodeShare(new ShareCutter(graph, whole).cut(0), whole), (share) => ({ share }));
  const answers = fleet.clientOf(agent).forecastApps(streamOf<object>([{ share: header }], shares), { signal });
  return (await collect(answers)).flatMap(({ apps }) => apps);
}

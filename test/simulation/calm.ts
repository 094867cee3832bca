import { DropState } from "@freshet/api/graph";
import { type DeepPartial, type SessionOptions, SessionState } from "@freshet/api/session";
import { GraphBuilder } from "@freshet/graph/builder";
import type { Params, PhysicalGraph } from "@freshet/graph/graph";
import { hasEnded } from "@freshet/graph/states";
import type { Planner } from "@freshet/scheduler/planning/planner";
import { Random } from "../support/random.ts";
import { Clock } from "./clock.ts";
import { CLASSES, expectedOutcome } from "./workflow.ts";
import { type Conditions, SCHEDULERS, SESSION, World } from "./world.ts";

const LONGEST_RUN_MS = 3_600_000;

export interface Chains {
  count: number;
  length: number;
  msOf(chain: number, step: number): number;
  /** Further parameters of a chain's apps, and the host that they are pinned to. */
  paramsOf?(chain: number): Params;
  pinOf?(chain: number): string | undefined;
}

/** Independent chains of apps without weights. Each drop's `iid` is the number of its chain. */
export function chains({ count, length, msOf, paramsOf, pinOf }: Chains): PhysicalGraph {
  const builder = new GraphBuilder();
  const store = builder.addTemplate({ isApp: false, dropclass: CLASSES.file, name: "", params: {} });
  for (let chain = 0; chain < count; chain++) {
    const node = pinOf?.(chain);
    const iid = String(chain);
    for (let step = 0, input = -1; step < length; step++) {
      const params = { number: chain, ms: msOf(chain, step), ...paramsOf?.(chain) };
      const template = builder.addTemplate({ isApp: true, dropclass: CLASSES.app, name: "", params });
      const app = builder.addDrop(`app${chain}.${step}`, template, {
        iid,
        location: node ? { node, island: "" } : undefined,
      });
      if (step > 0) builder.addLink(input, app);
      input = builder.addDrop(`data${chain}.${step}`, store, { iid });
      builder.addLink(app, input);
    }
  }
  return builder.build();
}

/** Deals whole chains out to the first so many hosts in turn. */
export function dealtTo(hostCount: number): Planner {
  return async ({ graph, hosts }) => {
    const names = hosts.map(({ name }) => name);
    const hostOf = Int32Array.from(graph.iids, (chain) => names.indexOf(`agent-${Number(chain) % hostCount}`));
    const zeros = new Float64Array(hostOf.length);
    const figures = { makespan: 0, lowerBound: 0, dataMoved: 0, priority: zeros, start: zeros, end: zeros };
    return { algorithm: "dealt", hosts: names, hostOf, ...figures };
  };
}

export interface CalmRun {
  /** On the simulation's clock. */
  seconds: number;
  fetchedBytes: number;
  epochs: number;
  /** The methods that were called. */
  calls: Set<string>;
  /** By oid, the agent that ran each attempt of an app. */
  ranOn: Map<string, string[]>;
}

/** Runs a graph without faults. Throws unless every drop ends as it should. */
export async function runCalmly(
  graph: PhysicalGraph,
  { agents, options, ...conditions }: Conditions & { agents: number; options?: DeepPartial<SessionOptions> },
): Promise<CalmRun> {
  const clock = new Clock();
  const uninstall = clock.install();
  try {
    const world = new World(graph, new Random(1), conditions);
    const { catalog } = world;
    const calls = new Set<string>();
    world.network.onCall = (method) => calls.add(method);
    world.start(SCHEDULERS[0]);
    for (let agent = 0; agent < agents; agent++) world.start(`agent-${agent}`);
    await clock.run(2_000);
    const began = clock.now;
    void world.schedulerFor({ name: "user", dead: false }).deploySession({ session: SESSION, options });
    await clock.run(LONGEST_RUN_MS, () => hasEnded(catalog.state));

    const records = graph.oids.map((_, drop) => catalog.view.ledger.recordOf(drop));
    const expected = expectedOutcome(graph);
    const wrong = records.find(
      ({ state, content }, drop) =>
        !expected[drop].states.includes(state) || (content && content.checksum !== expected[drop].value),
    );
    const hasFailed = records.some(({ state }) => state === DropState.ERROR);
    if (wrong || world.errors.length > 0 || catalog.state !== (hasFailed ? SessionState.FAILED : SessionState.FINISHED))
      throw new Error(`the run went wrong: ${wrong?.oid ?? world.errors[0] ?? catalog.session.error}`);
    return {
      seconds: (clock.now - began) / 1000,
      fetchedBytes: [...world.agents.values()].reduce((sum, { stores }) => sum + stores.fetchedBytes, 0),
      epochs: catalog.session.epoch,
      calls,
      ranOn: new Map(
        records.filter(({ isApp }) => isApp).map(({ oid, attempts }) => [oid, attempts.map(({ node }) => node)]),
      ),
    };
  } finally {
    uninstall();
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import type { DropRecord } from "@freshet/api/session";
import { type WorkCatalogServiceClient, WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { indexByOid, isApp, type Params, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { readGraph } from "@freshet/graph/record-reader";
import { settingsOf } from "@freshet/graph/settings";
import { isFinal } from "@freshet/graph/states";
import { buildTopology, neighbours, type Topology } from "@freshet/graph/topology";
import { collect } from "@freshet/rpc/streams";

const POLL_MS = 50;

interface Whole {
  readonly graph: PhysicalGraph;
  readonly topology: Topology;
  readonly dropOf: ReadonlyMap<string, number>;
}

/** Tells a class about any drop of its session. An agent holds only its share of the graph, so this asks the record. */
export class Neighbours {
  /** By a node's parameters, which last as long as its session does here. */
  private readonly graphs = new WeakMap<Params, Promise<Whole>>();

  constructor(private readonly host: Host) {}

  async describe(context: AppContext, oid: string): Promise<object> {
    const catalog = this.host.settings.connect(WorkCatalogServiceDefinition);
    const whole = await this.graphOf(catalog, context);
    const drop = whole.dropOf.get(oid) as number;
    let record = await recordOf(catalog, context.session, oid);
    // The record is a moment behind the agents.
    while (!isFinal(record.state) && mustHaveEnded(whole, drop, context)) {
      await sleep(POLL_MS, undefined, { signal: context.signal });
      record = await recordOf(catalog, context.session, oid);
    }
    const { agents } = await catalog.listAgents({});
    const { name, node, state, content, endedAt } = record;
    const template = templateOf(whole.graph, drop);
    return {
      ...template,
      ...relationsOf(whole, drop),
      name,
      node,
      state,
      settings: settingsOf(template),
      island: agents.find((agent) => agent.name === node)?.island ?? "",
      size: content?.size ?? 0,
      location: content?.location ?? "",
      endedAt: endedAt / 1000,
    };
  }

  private graphOf(catalog: WorkCatalogServiceClient, { params, session }: AppContext): Promise<Whole> {
    let whole = this.graphs.get(params);
    if (!whole) {
      whole = readGraph(catalog, session).then((graph) => ({
        graph,
        topology: buildTopology(graph),
        dropOf: indexByOid(graph),
      }));
      this.graphs.set(params, whole);
      // The caller gets the failure, and the next one asks again.
      whole.catch(() => this.graphs.delete(params));
    }
    return whole;
  }
}

async function recordOf(catalog: WorkCatalogServiceClient, session: string, oid: string): Promise<DropRecord> {
  const pages = await collect(catalog.listDrops({ session, names: [oid] }));
  return pages.flatMap(({ drops }) => drops).find((drop) => drop.oid === oid) as DropRecord;
}

/** A completed input has ended, and so have its producers and children. */
function mustHaveEnded({ graph, topology }: Whole, drop: number, { inputs }: AppContext): boolean {
  const near = new Set([drop, ...neighbours(topology.downstream, drop)].map((each) => graph.oids[each]));
  return inputs.some(({ oid, completed }) => completed && near.has(oid));
}

/** The oids of a drop's neighbours, under DALiuGE's names for them. */
function relationsOf({ graph, topology }: Whole, drop: number): Record<string, string[]> {
  function linked(side: Topology["upstream"], ofApps: boolean, streaming?: 0 | 1): string[] {
    const oids = new Set<string>();
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      const fits = streaming === undefined || graph.links.streaming[side.link[at]] === streaming;
      if (fits && isApp(graph, side.drop[at]) === ofApps) oids.add(graph.oids[side.drop[at]]);
    }
    return [...oids];
  }
  const { upstream, downstream } = topology;
  const ofApp = isApp(graph, drop);
  return {
    producers: linked(upstream, true),
    consumers: linked(downstream, true, 0),
    streamingConsumers: linked(downstream, true, 1),
    inputs: linked(upstream, false, 0),
    streamingInputs: linked(upstream, false, 1),
    outputs: linked(downstream, false),
    children: ofApp ? [] : linked(upstream, false),
    parents: ofApp ? [] : linked(downstream, false),
  };
}

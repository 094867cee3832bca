import { DropState } from "@freshet/api/graph";
import type { SessionResources } from "@freshet/api/node_agent";
import type { DropPath } from "@freshet/api/paths";
import type { Agent, SessionOptions } from "@freshet/api/session";
import {
  type ByPosition,
  type DropArray,
  type DropIndex,
  FIRST_POSITION,
  type SharePosition,
} from "@freshet/graph/drop-numbers";
import { labelOf, nameOf, type PhysicalGraph } from "@freshet/graph/graph";
import type { PathLayout } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";
import { type Adjacency, buildTopology, neighbours, type Topology } from "@freshet/graph/topology";
import type { Registry } from "../components/registry.ts";
import type { Shape } from "../core/protocol.ts";
import type { Rules } from "../core/rules.ts";
import type { DataDrop, DataNode } from "../data/data-plane.ts";
import { type AppNode, type Node, resolveNode } from "./nodes.ts";
import type { ShareTable } from "./share-table.ts";

const NONE: readonly SharePosition[] = [];

const MEMORY_CLASS = "dlg.data.drops.memory.InMemoryDROP";

export interface ShareParts {
  session: string;
  options: SessionOptions;
  graph: PhysicalGraph;
  /** Per drop, its index in the session's whole graph; ascending. */
  indexes: Int32Array;
  hosts: Pick<Agent, "name" | "address">[];
  hostOf: Int32Array;
  priority: Float64Array;
  table: StateTable;
  layout: PathLayout;
  /** Left out of a share that only answers for its data. */
  resources?: SessionResources;
}

/** One host's part of a graph in one epoch: its own drops and their direct neighbours. */
export class Share implements Shape {
  readonly parts: ShareParts;
  readonly graph: PhysicalGraph;
  readonly table: ShareTable;
  readonly indexes: ByPosition<DropIndex>;
  readonly topology: Topology<SharePosition>;
  readonly templateOf: ByPosition<number>;
  /** Per drop, its host as an index into `parts.hosts`. */
  readonly hostOf: ByPosition<number>;
  readonly priority: ByPosition<number>;
  readonly rules: readonly Rules[];
  readonly own: ByPosition<number>;
  readonly streaming: Uint8Array;
  readonly nodes: readonly Node[];
  /** Per remote data drop, 1 once this host has a copy. */
  readonly fetched: ByPosition<number>;
  /** Whether any drop is another host's. */
  hasRemoteDrops: boolean;
  readonly hasStreams: boolean;
  /** Per template, whether its drops are files or folders. */
  readonly isOnDisk: readonly boolean[];
  readonly paths: ReadonlyMap<DropIndex, DropPath>;

  /** With `forRunning` false the share only answers for its data, and loads no app. */
  static async resolve(parts: ShareParts, self: string, registry: Registry, forRunning = true): Promise<Share> {
    const { graph, hosts, hostOf } = parts;
    const host = hosts.findIndex(({ name }) => name === self);
    const own = new Uint8Array(hostOf.length);
    const usedHere = new Uint8Array(graph.templates.length);
    for (let drop = FIRST_POSITION; drop < own.length; drop++) {
      if (hostOf[drop] === host) own[drop] = usedHere[graph.templateOf[drop]] = 1;
    }
    const nodes: Node[] = [];
    for (const [index, template] of graph.templates.entries()) {
      // What a Python class made is read like any memory drop, with no need for that class or its interpreter.
      const isPlainMemory =
        !forRunning && !template.isApp && !registry.has(template.dropclass) && !isStored(parts, index);
      const known = isPlainMemory ? { ...template, dropclass: MEMORY_CLASS } : template;
      const runsHere = forRunning && usedHere[index] === 1;
      nodes.push(await resolveNode(known, registry, parts.options, runsHere, parts.resources?.limits));
    }
    return new Share(parts, own, nodes);
  }

  private constructor(parts: ShareParts, own: Uint8Array, nodes: Node[]) {
    const { graph } = parts;
    this.parts = parts;
    this.graph = graph;
    this.table = parts.table as StateTable & ShareTable;
    this.indexes = parts.indexes as DropArray<DropIndex>;
    this.hostOf = parts.hostOf;
    this.priority = parts.priority;
    this.topology = buildTopology(graph) as Topology<SharePosition>;
    this.templateOf = graph.templateOf;
    this.nodes = nodes;
    this.rules = nodes.map((node) => node.rules);
    this.own = own;
    this.hasRemoteDrops = own.includes(0);
    this.fetched = new Uint8Array(own.length);
    this.streaming = graph.links.streaming.map((streams, link) => {
      const target = streams ? this.nodeOf(graph.links.target[link] as SharePosition) : undefined;
      return target?.isApp && target.component.streaming ? 1 : 0;
    });
    this.hasStreams = this.streaming.includes(1);
    this.isOnDisk = nodes.map((node) => !node.isApp && (node.store.kind === "file" || node.store.kind === "directory"));
    this.paths = new Map(parts.layout.paths.map((path) => [path.drop as DropIndex, path]));
  }

  nodeOf(drop: SharePosition): Node {
    return this.nodes[this.templateOf[drop]];
  }

  oidOf(drop: SharePosition): string {
    return this.graph.oids[drop];
  }

  labelOf(drop: SharePosition): string {
    return labelOf(this.graph, drop);
  }

  /** The positions of the drops that pass a test, in order. */
  dropsWhere(test: (drop: SharePosition) => boolean): SharePosition[] {
    const drops: SharePosition[] = [];
    for (let drop = FIRST_POSITION; drop < this.own.length; drop++) if (test(drop)) drops.push(drop);
    return drops;
  }

  appNodeOf(drop: SharePosition): AppNode {
    return this.nodeOf(drop) as AppNode;
  }

  /** The drop with this index in the whole graph, if the share has it. */
  dropAt(index: DropIndex): SharePosition | undefined {
    const { indexes } = this.parts;
    if (indexes[index] === index) return index as number as SharePosition;
    let low = 0;
    for (let high = indexes.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (indexes[middle] < index) low = middle + 1;
      else high = middle;
    }
    return indexes[low] === index ? (low as SharePosition) : undefined;
  }

  dropsAt(indexes: readonly DropIndex[] = []): SharePosition[] {
    return indexes.flatMap((index) => this.dropAt(index) ?? []);
  }

  /** Takes note that drops which are not this host's have moved. */
  rehome(drops: readonly SharePosition[], home: Pick<Agent, "name" | "address">): void {
    const { hosts } = this.parts;
    const known = hosts.findIndex(({ name }) => name === home.name);
    const host = known >= 0 ? known : hosts.push(home) - 1;
    for (const drop of drops) this.hostOf[drop] = host;
  }

  /** Whether the drop is data of this host's that has completed and not expired. */
  holdsData(drop: SharePosition): boolean {
    const { states, expired } = this.table;
    return this.own[drop] === 1 && states[drop] === DropState.COMPLETED && !expired[drop] && !this.nodeOf(drop).isApp;
  }

  hasStreamingInputs(app: SharePosition): boolean {
    const { start, link } = this.topology.upstream;
    for (let at = start[app]; this.hasStreams && at < start[app + 1]; at++) if (this.streaming[link[at]]) return true;
    return false;
  }

  /** The files and folders among a drop's neighbours on one side, leaving out those that it reads as streams. */
  filesBeside(side: Adjacency<SharePosition>, drop: SharePosition): readonly SharePosition[] {
    let files: Set<SharePosition> | undefined;
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      if (!this.isOnDisk[this.templateOf[side.drop[at]]] || this.streaming[side.link[at]]) continue;
      files ??= new Set();
      files.add(side.drop[at]);
    }
    return files ? [...files] : NONE;
  }

  /** Whether an input has completed, and can be read on this host. */
  isAtHand(input: SharePosition): boolean {
    return this.table.states[input] === DropState.COMPLETED && (this.own[input] === 1 || this.fetched[input] === 1);
  }

  /** Whether the app streams, or writes to another host. */
  dependsOnOthersWhileRunning(app: SharePosition): boolean {
    return (
      this.hasStreamingInputs(app) || neighbours(this.topology.downstream, app).some((output) => !this.own[output])
    );
  }

  dataDrop(drop: SharePosition): DataDrop {
    return new SharedDataDrop(this, drop);
  }
}

/** Whether any of a node's drops has completed at a path or a URL. */
function isStored({ graph, table }: ShareParts, template: number): boolean {
  return graph.templateOf.some((each, drop) => each === template && !!table.contentOf(drop as SharePosition)?.location);
}

/** Works its lists out only when asked, since a drop can have a million consumers. */
class SharedDataDrop implements DataDrop {
  readonly index: DropIndex;
  readonly oid: string;
  readonly iid: string;
  readonly name: string;
  readonly node: DataNode;
  readonly home: string | undefined;
  private readonly share: Share;
  private readonly drop: SharePosition;

  constructor(share: Share, drop: SharePosition) {
    const { graph, hosts, hostOf } = share.parts;
    this.share = share;
    this.drop = drop;
    this.index = share.indexes[drop];
    this.oid = graph.oids[drop];
    this.iid = graph.iids[drop];
    this.name = nameOf(graph, drop);
    this.node = share.nodeOf(drop) as DataNode;
    this.home = share.own[drop] ? undefined : hosts[hostOf[drop]].address;
  }

  get path(): DropPath | undefined {
    return this.share.paths.get(this.index);
  }

  get mayExpire(): boolean {
    const { expireAfterUse, lifespan } = this.share.nodeOf(this.drop).rules;
    return expireAfterUse || Number.isFinite(lifespan);
  }

  get hasRemoteProducers(): boolean {
    return neighbours(this.share.topology.upstream, this.drop).some((producer) => !this.share.own[producer]);
  }

  get producers(): DropIndex[] {
    const { start, drop } = this.share.topology.upstream;
    const producers: DropIndex[] = [];
    for (let at = start[this.drop]; at < start[this.drop + 1]; at++) producers.push(this.share.indexes[drop[at]]);
    return producers.length > 1 ? [...new Set(producers)] : producers;
  }

  get streamingConsumers(): DropIndex[] {
    const { topology, streaming, indexes, hasStreams } = this.share;
    const { start, drop, link } = topology.downstream;
    const consumers: DropIndex[] = [];
    for (let at = start[this.drop]; hasStreams && at < start[this.drop + 1]; at++) {
      if (streaming[link[at]]) consumers.push(indexes[drop[at]]);
    }
    return consumers;
  }

  get keepsWrites(): boolean {
    return neighbours(this.share.topology.downstream, this.drop).some((consumer) => {
      const node = this.share.nodeOf(consumer);
      return node.isApp && node.component.keepsWrites === true;
    });
  }

  get ordinaryConsumers(): number {
    const { start } = this.share.topology.downstream;
    return start[this.drop + 1] - start[this.drop] - this.streamingConsumers.length;
  }
}

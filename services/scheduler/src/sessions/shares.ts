import type { DeployShareRequest } from "@freshet/api/node_agent";
import type { DropPath, PathWait } from "@freshet/api/paths";
import { PlanChunk } from "@freshet/api/session";
import { type Change, inBatches } from "@freshet/graph/changes";
import { encodeGraph } from "@freshet/graph/chunks";
import { CHUNK_ROWS, columnChunk } from "@freshet/graph/columns";
import { type DropArray, type DropIndex, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import { type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import { encodeLayout, NO_PATHS, type PathLayout, type Placement } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";

/** A host's own drops and their neighbours, with the links that have an end on that host. */
export interface Share {
  graph: PhysicalGraph;
  /** Per drop, its index in the whole graph; ascending. */
  indexes: DropArray<DropIndex>;
  /** The hosts that it has drops of, as indexes into the placement's, and per drop an index into these. */
  hosts: number[];
  hostOf: Int32Array;
  /** The paths of its drops, and the waits of its own apps. */
  layout: PathLayout;
}

/** Cuts a graph into shares, in time that does not grow with the number of hosts. */
export class ShareCutter {
  private readonly graph: PhysicalGraph;
  private readonly hostOf: Int32Array;
  private readonly dropsOf: DropIndex[][];
  private readonly linksOf: number[][];
  private readonly positionOf: Record<DropIndex, SharePosition>;
  private readonly pathOf: Map<DropIndex, DropPath>;
  private readonly waitsOf: PathWait[][];

  constructor(graph: PhysicalGraph, { hosts, hostOf, layout = NO_PATHS, weights = graph.weights }: Placement) {
    this.pathOf = new Map(layout.paths.map((path) => [path.drop as DropIndex, path]));
    this.waitsOf = hosts.map(() => []);
    for (const wait of layout.waits) this.waitsOf[hostOf[wait.app]].push(wait);
    this.graph = { ...graph, weights };
    this.hostOf = hostOf;
    this.dropsOf = hosts.map(() => []);
    this.linksOf = hosts.map(() => []);
    this.positionOf = new Int32Array(hostOf.length) as DropArray<SharePosition>;
    for (let drop = 0 as DropIndex; drop < hostOf.length; drop++) this.dropsOf[hostOf[drop]].push(drop);
    const { source, target } = endsOf(graph);
    for (let link = 0; link < source.length; link++) {
      const from = hostOf[source[link]];
      const to = hostOf[target[link]];
      this.linksOf[from].push(link);
      if (to === from) continue;
      this.linksOf[to].push(link);
      this.dropsOf[from].push(target[link]);
      this.dropsOf[to].push(source[link]);
    }
  }

  hasDrops(host: number): boolean {
    return this.dropsOf[host].length > 0;
  }

  cut(host: number): Share {
    const { graph, positionOf } = this;
    const links = new Int32Array(this.linksOf[host]);
    const indexes = new Int32Array(this.dropsOf[host])
      .sort()
      .filter((drop, at, all) => at === 0 || drop !== all[at - 1]) as DropArray<DropIndex>;
    const hosts = new Subset([...this.dropsOf.keys()]);
    const paths = this.pathOf.size > 0 ? [...indexes].flatMap((drop) => this.pathOf.get(drop) ?? []) : [];
    const layout = { paths, waits: this.waitsOf[host] };
    const placed = {
      layout,
      indexes,
      hosts: hosts.values,
      hostOf: indexes.map((drop) => hosts.add(this.hostOf[drop])),
    };
    if (indexes.length === graph.oids.length && links.length === graph.links.source.length) return { graph, ...placed };

    for (let position = FIRST_POSITION; position < indexes.length; position++) positionOf[indexes[position]] = position;
    const { source, target } = endsOf(graph);
    const templates = new Subset(graph.templates);
    const ports = new Subset(graph.ports);
    const part: PhysicalGraph = {
      templates: templates.values,
      ports: ports.values,
      locations: [],
      oids: Array.from(indexes, (drop) => graph.oids[drop]),
      iids: Array.from(indexes, (drop) => graph.iids[drop]),
      templateOf: indexes.map((drop) => templates.add(graph.templateOf[drop])),
      locationOf: new Int32Array(indexes.length).fill(UNPLACED),
      weights: pick(graph.weights, indexes),
      links: {
        source: links.map((link) => positionOf[source[link]]),
        target: links.map((link) => positionOf[target[link]]),
        sourcePort: links.map((link) => ports.add(graph.links.sourcePort[link])),
        targetPort: links.map((link) => ports.add(graph.links.targetPort[link])),
        streaming: new Uint8Array(links.map((link) => graph.links.streaming[link])),
      },
    };
    return { graph: part, ...placed };
  }
}

/** Where an epoch starts from, if not from nothing. */
export interface Progress {
  table: StateTable;
  remade: ReadonlySet<DropIndex>;
}

/** A share as the messages that follow a DeployShare call's header. */
export function* encodeShare(
  { graph, indexes, hostOf, layout }: Share,
  placement: Placement,
  progress?: Progress,
): Generator<Partial<DeployShareRequest>> {
  for (const chunk of encodeGraph(graph)) yield { graph: chunk };
  for (const plan of encodeLayout(layout)) yield { plan };
  const priority = pick(placement.priority, indexes);
  for (let row = 0; row < indexes.length; row += CHUNK_ROWS) {
    yield {
      indexes: columnChunk(indexes, row),
      plan: { ...PlanChunk.create(), hostOf: columnChunk(hostOf, row), priority: columnChunk(priority, row) },
      remade: progress ? [...indexes.subarray(row, row + CHUNK_ROWS)].filter((drop) => progress.remade.has(drop)) : [],
    };
  }
  if (progress) for (const states of inBatches(touched(progress.table, indexes))) yield { states };
}

function endsOf({ links }: PhysicalGraph): Record<"source" | "target", DropArray<DropIndex>> {
  return { source: links.source as DropArray<DropIndex>, target: links.target as DropArray<DropIndex> };
}

function* touched(table: StateTable, indexes: DropArray<DropIndex>): Generator<Change> {
  for (const drop of indexes) if (table.isTouched(drop)) yield table.changeOf(drop);
}

function pick(column: Float64Array, indexes: DropArray<DropIndex>): Float64Array {
  const picked = new Float64Array(indexes.length);
  for (let at = 0; at < indexes.length; at++) picked[at] = column[indexes[at]];
  return picked;
}

/** The entries of a table that a share uses, numbered afresh. */
class Subset<T> {
  readonly values: T[] = [];
  private readonly all: readonly T[];
  private readonly renumbered = new Map<number, number>();

  constructor(all: readonly T[]) {
    this.all = all;
  }

  add(index: number): number {
    if (!this.renumbered.has(index)) this.renumbered.set(index, this.values.push(this.all[index]) - 1);
    return this.renumbered.get(index) as number;
  }
}

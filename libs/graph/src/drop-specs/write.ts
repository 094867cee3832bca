import { type DropTemplate, type PhysicalGraph, UNPLACED } from "../graph.ts";
import { type Adjacency, buildTopology, degree, type Topology } from "../topology.ts";
import { EscapedColumn, JsonBytes, Pieces } from "./json-bytes.ts";
import { isOrdering } from "./ordering.ts";
import { type DropSpec, STRUCTURAL_KEYS } from "./templates.ts";

const PIECE_BYTES = 1 << 20;

const { raw } = Pieces;
const [FIRST_LINE, NEXT_LINE, OID, IID, NAME] = ["\n", ",\n", '{"oid":"', '","iid":"', '","name":"'].map((text) =>
  raw(text),
);
/** What precedes a list's first entry, what precedes a later one, and what ends the list. */
const PLAIN_LIST = raw('"', '","', '"]');
const NAMED_LIST = raw('{"', '"},{"', '"}]');
const PORT = raw('":"');

export interface WriteOptions {
  /** Spreads each spec over several lines. */
  indent?: boolean;
  /** Ends the list with empty reproducibility data, without which `dlg partition` and `dlg map` lose the last drop. */
  reprodata?: boolean;
  /** Each piece overwrites the one before. For a reader that is done with it by then, this spares the collector much work. */
  reuse?: boolean;
}

/** The graph as DALiuGE's JSON list, a drop to a line, in pieces. An ordering drop is written as the link it stands for. */
export function* writeDropSpecs(
  graph: PhysicalGraph,
  { indent, reprodata, reuse }: WriteOptions = {},
): Generator<Uint8Array> {
  const writer = new SpecWriter(graph, buildTopology(graph));
  const out = new JsonBytes(PIECE_BYTES + (PIECE_BYTES >> 4)).add(raw("["));
  let separator = FIRST_LINE;
  for (let drop = 0; drop < graph.oids.length; drop++) {
    if (writer.isHidden(drop)) continue;
    out.add(separator);
    separator = NEXT_LINE;
    if (indent) out.add(raw(JSON.stringify([writer.object(drop)], null, 2).slice(2, -2)));
    else writer.write(drop, out);
    if (out.length >= PIECE_BYTES) yield out.take(reuse);
  }
  if (reprodata) out.add(separator).add(raw("{}"));
  yield out.add(raw("\n]\n")).take();
}

/** What is worked out once for all instances of a template. */
interface Shared {
  /** The end of each spec. */
  tail: Pieces;
  /** For a file of a logical graph, the start of the key by which DALiuGE names it. Without, copies share one file. */
  fileKey?: Pieces;
  isApp: boolean;
  isContainer: boolean;
  isOrdering: boolean;
  namedByOid: boolean;
  /** DALiuGE reads `ports` and `rank` for some kinds of app only, and they would swell every other spec. */
  needsPorts: boolean;
  needsRank: boolean;
}

function share(template: DropTemplate, index: number): Shared {
  const { isApp, dropclass, name, params } = template;
  // A node of a logical graph may really have no name.
  const namedByOid = name === "" && params.lg_key === undefined;
  const rest = Object.fromEntries(Object.entries(params).filter(([key]) => key === "uid" || !STRUCTURAL_KEYS.has(key)));
  const spec = { ...(!namedByOid && { name }), categoryType: isApp ? "Application" : "Data", dropclass, ...rest };
  return {
    tail: raw(`,${JSON.stringify(spec).slice(1)}`),
    fileKey:
      params.lg_key && /(File|Directory)DROP$/.test(dropclass) ? raw(`","humanReadableKey":"${index}_`) : undefined,
    isApp,
    isContainer: !isApp && /container/i.test(dropclass),
    isOrdering: isOrdering(template),
    namedByOid,
    needsPorts: isApp && (params.category === "Branch" || dropclass.includes("Branch")),
    needsRank: isApp && /dynlib|mpi/i.test(dropclass),
  };
}

/** The keys under which one side of a drop lists its plain links, its streams, and a container's links. */
type SideKeys = readonly (Pieces | undefined)[];

function sideKeys(plain: string, streaming: string, nesting: string): SideKeys {
  return [plain, streaming, nesting].map((key) => (key ? raw(`,"${key}":[`) : undefined));
}

const APP_IN = sideKeys("inputs", "streamingInputs", "");
const APP_OUT = sideKeys("outputs", "", "");
const DATA_IN = sideKeys("producers", "", "children");
// A container lists its children, which is enough: `parent` could name only one container.
const DATA_OUT = sideKeys("consumers", "streamingConsumers", "");

class SpecWriter {
  private readonly shared: Shared[] = [];
  private readonly graph: PhysicalGraph;
  private readonly topology: Topology;
  private readonly oids: EscapedColumn;
  private readonly iids: EscapedColumn;
  private readonly ports: EscapedColumn;
  private readonly locations: Pieces[] = [];
  /** Consecutive drops mostly weigh the same. */
  private lastWeight?: { value: number; text: Pieces };

  constructor(graph: PhysicalGraph, topology: Topology) {
    this.graph = graph;
    this.topology = topology;
    this.oids = new EscapedColumn(graph.oids);
    this.iids = new EscapedColumn(graph.iids);
    this.ports = new EscapedColumn(graph.ports);
  }

  isHidden(drop: number): boolean {
    if (!this.sharedBy(drop).isOrdering) return false;
    return degree(this.topology.upstream, drop) === 1 && degree(this.topology.downstream, drop) === 1;
  }

  object(drop: number): DropSpec {
    const out = new JsonBytes(1024);
    this.write(drop, out);
    return JSON.parse(out.take().toString());
  }

  write(drop: number, out: JsonBytes): void {
    const { iids, weights, locationOf, links } = this.graph;
    const shared = this.sharedBy(drop);
    this.oids.write(drop, out.add(OID));
    if (shared.namedByOid) this.oids.write(drop, out.add(NAME));
    if (shared.fileKey) this.iids.write(drop, out.add(shared.fileKey));
    this.iids.write(drop, out.add(IID));
    const value = weights[drop];
    if (this.lastWeight?.value !== value) this.lastWeight = { value, text: raw(`","weight":${JSON.stringify(value)}`) };
    out.add(this.lastWeight.text);
    if (locationOf[drop] !== UNPLACED) out.add(this.locationText(locationOf[drop]));
    this.writeSide(this.topology.upstream, drop, links.targetPort, shared.isApp ? APP_IN : DATA_IN, out);
    this.writeSide(this.topology.downstream, drop, links.sourcePort, shared.isApp ? APP_OUT : DATA_OUT, out);
    if (shared.needsPorts) this.writeOutputPorts(drop, out);
    if (shared.needsRank && /^\d+(-\d+)*$/.test(iids[drop]))
      out.add(raw(`,"rank":[${iids[drop].split("-").map(Number)}]`));
    out.add(shared.tail);
  }

  private sharedBy(drop: number): Shared {
    const template = this.graph.templateOf[drop];
    this.shared[template] ??= share(this.graph.templates[template], template);
    return this.shared[template];
  }

  private locationText(index: number): Pieces {
    const { node, island } = this.graph.locations[index];
    this.locations[index] ??= raw(`,${JSON.stringify({ node, island: island || undefined }).slice(1, -1)}`);
    return this.locations[index];
  }

  private neighbour(side: Adjacency, at: number): number {
    const drop = side.drop[at];
    return this.isHidden(drop) ? side.drop[side.start[drop]] : drop;
  }

  /** Which of `keys` lists a link. */
  private listOf(link: number, keys: SideKeys): number {
    const { source, target, streaming } = this.graph.links;
    if (this.sharedBy(target[link]).isContainer && !this.sharedBy(source[link]).isApp) return 2;
    return streaming[link] === 1 && keys[1] ? 1 : 0;
  }

  private writeSide(side: Adjacency, drop: number, portOf: Int32Array, keys: SideKeys, out: JsonBytes): void {
    const { ports } = this.graph;
    const end = side.start[drop + 1];
    // DALiuGE cannot read a list that has both forms of entry.
    let named = false;
    let usedLists = 0;
    for (let at = side.start[drop]; at < end; at++) {
      named ||= ports[portOf[side.link[at]]] !== "";
      usedLists |= 1 << this.listOf(side.link[at], keys);
    }
    for (let list = 0; list < keys.length; list++) {
      const key = keys[list];
      if ((usedLists & (1 << list)) === 0 || !key) continue;
      out.add(key);
      const marks = named ? NAMED_LIST : PLAIN_LIST;
      let mark = 0;
      for (let at = side.start[drop]; at < end; at++) {
        if (usedLists !== 1 << list && this.listOf(side.link[at], keys) !== list) continue;
        this.oids.write(this.neighbour(side, at), out.add(marks, mark));
        if (named) this.ports.write(portOf[side.link[at]], out.add(PORT));
        mark = 1;
      }
      out.add(marks, 2);
    }
  }

  private writeOutputPorts(drop: number, out: JsonBytes): void {
    const side = this.topology.downstream;
    const entries = [];
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      const name = this.graph.ports[this.graph.links.sourcePort[side.link[at]]];
      entries.push({ name, oid: this.graph.oids[this.neighbour(side, at)], direction: "output" });
    }
    out.add(raw(`,"ports":${JSON.stringify(entries)}`));
  }
}

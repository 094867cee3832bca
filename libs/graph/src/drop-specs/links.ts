import type { NamedLink } from "@freshet/api/graph";
import type { Json } from "../graph.ts";
import { asObject } from "../params.ts";
import type { DropSpec } from "./templates.ts";
import { textOf } from "./text.ts";

interface Relation {
  key: string;
  /** Whether the drop that declares the link is its source. */
  outward: boolean;
  streaming: boolean;
  /** Whether it joins a container and its child, both of them data. */
  nesting: boolean;
}

const RELATIONS: readonly Relation[] = [
  { key: "inputs", outward: false, streaming: false, nesting: false },
  { key: "streamingInputs", outward: false, streaming: true, nesting: false },
  { key: "outputs", outward: true, streaming: false, nesting: false },
  { key: "producers", outward: false, streaming: false, nesting: false },
  { key: "consumers", outward: true, streaming: false, nesting: false },
  { key: "streamingConsumers", outward: true, streaming: true, nesting: false },
  { key: "children", outward: false, streaming: false, nesting: true },
  { key: "parent", outward: true, streaming: false, nesting: true },
];

/** The keys under which a spec lists its links. */
export const LINK_KEYS: ReadonlySet<string> = new Set(RELATIONS.map(({ key }) => key));

/** Marks a spec whose `{"oid": "port"}` links a parser has turned into `["oid", "port"]`. Users may not write those. */
export const LINKS_AS_PAIRS = Symbol("links as pairs");

export interface SpecTable {
  declarations: Declarations;
  oids: readonly string[];
  isApp: readonly boolean[];
  dropOf: ReadonlyMap<string, number>;
  complain(drop: number, message: string, remedy: string): void;
  /** Takes a link whose other end is not among the specs. */
  dangling(drop: number, key: string, link: NamedLink): void;
}

export interface Link {
  source: number;
  target: number;
  sourcePort?: string;
  targetPort?: string;
  streaming: boolean;
  /** Another link between the same drops, into another port. */
  parallel?: Link;
}

/** The links that either end declares. Apps declare first, so their lists decide the order. */
export function readLinks(table: SpecTable): Link[] {
  const size = table.oids.length;
  const links: Link[] = [];
  const known = new LinkIndex(size);

  function declare(drop: number, { key, outward, streaming, nesting }: Relation, oid: string, port: string): void {
    const other = table.dropOf.get(oid);
    if (other === undefined) {
      const own = table.oids[drop];
      const ends = outward
        ? { source: own, target: oid, sourcePort: port, targetPort: "" }
        : { source: oid, target: own, sourcePort: "", targetPort: port };
      table.dangling(drop, key, { ...ends, streaming });
      return;
    }
    if (nesting && (table.isApp[drop] || table.isApp[other])) {
      table.complain(drop, `"${key}" joins an app and data ("${oid}")`, "Only data drops can be in a container.");
      return;
    }
    const [source, target] = outward ? [drop, other] : [other, drop];
    let link = known.get(source, target);
    if (!link) {
      link = { source, target, streaming };
      links.push(link);
      known.add(link);
    }
    const end = outward ? "sourcePort" : "targetPort";
    while (link[end] !== undefined && link[end] !== port && link.parallel) link = link.parallel;
    if (!outward && table.isApp[drop] && !table.isApp[other] && port !== "" && (link.targetPort || port) !== port) {
      link.parallel = { source, target, streaming, targetPort: port };
      links.push(link.parallel);
      return;
    }
    link[end] ||= port;
    link.streaming ||= streaming;
  }

  const { drops, relations, oids, ports } = table.declarations;
  for (const appsTurn of [true, false]) {
    for (let at = 0; at < drops.length; at++) {
      if (table.isApp[drops[at]] === appsTurn) declare(drops[at], relations[at], oids[at], ports[at]);
    }
  }
  return links;
}

/** What the specs say of their links, in columns, so that a spec need not be kept until its neighbours are known. */
export class Declarations {
  readonly drops: number[] = [];
  readonly relations: Relation[] = [];
  readonly oids: string[] = [];
  readonly ports: string[] = [];

  note(drop: number, spec: DropSpec, complain: SpecTable["complain"]): void {
    let lookup: Map<string, string> | undefined;
    for (const relation of RELATIONS) {
      const list = spec[relation.key];
      if (list === undefined || list === null) continue;
      for (const entry of Array.isArray(list) ? list : [list]) {
        if (Array.isArray(entry) && LINKS_AS_PAIRS in spec) {
          this.add(drop, relation, entry[0] as string, entry[1]);
        } else if (typeof entry === "string" || typeof entry === "number") {
          lookup ??= portLookup(spec.ports);
          this.add(drop, relation, String(entry), lookup.get(`${relation.outward ? "output" : "input"} ${entry}`));
        } else if (asObject(entry)) {
          for (const [oid, port] of Object.entries(entry as DropSpec)) this.add(drop, relation, oid, port);
        } else {
          const message = `its ${relation.key} hold ${JSON.stringify(entry).slice(0, 60)}`;
          complain(drop, message, 'Give each link as "oid" or as {"oid": "port"}.');
        }
      }
    }
  }

  /** The oids that stand among some app's inputs or outputs. */
  namedByApps(): Set<string> {
    return new Set(this.oids.filter((_, at) => /puts$/.test(this.relations[at].key)));
  }

  private add(drop: number, relation: Relation, oid: string, port: Json | undefined): void {
    this.drops.push(drop);
    this.relations.push(relation);
    this.oids.push(oid);
    this.ports.push(typeof port === "string" ? port : "");
  }
}

const NO_PORTS = new Map<string, string>();

/** The port names in a spec's `ports`, by direction and the oid at the other end. */
function portLookup(ports: Json | undefined): Map<string, string> {
  if (!Array.isArray(ports)) return NO_PORTS;
  const names = new Map<string, string>();
  for (const port of ports.map(asObject)) {
    if (typeof port?.name === "string") names.set(`${textOf(port.direction)} ${textOf(port.oid)}`, port.name);
  }
  return names;
}

/** Links by their ends. Most drops have one link out, which is found without hashing. */
class LinkIndex {
  private readonly first: (Link | undefined)[];
  private readonly further = new Map<number, Link>();

  constructor(size: number) {
    this.first = new Array(size).fill(undefined);
  }

  get(source: number, target: number): Link | undefined {
    const first = this.first[source];
    return !first || first.target === target ? first : this.further.get(source * this.first.length + target);
  }

  add(link: Link): void {
    if (this.first[link.source]) this.further.set(link.source * this.first.length + link.target, link);
    else this.first[link.source] = link;
  }
}

import { textOf } from "@freshet/graph/drop-specs/text";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { type Findings, quoted } from "../findings.ts";
import type {
  Configuration,
  JsonObject,
  LinkEnd,
  LogicalGraph,
  LogicalLink,
  LogicalNode,
  Side,
} from "../logical-graph.ts";
import { entriesIn } from "./fields.ts";

const DEEPEST_NESTING = 64;

export interface Port {
  name: string;
  /** The embedded app that a link leaving by this port starts at, and that one arriving ends at. */
  leaves?: Side;
  arrives?: Side;
}

/** A node as a reader found it, before its references are followed. */
export interface NodeEntry {
  node: LogicalNode;
  parent: string;
  /** Further ids by which the file refers to it, or to an app embedded in it. */
  aliases: { id: string; side?: Side }[];
  ports: Map<string, Port>;
}

export interface LinkEntry extends Pick<LogicalLink, "loopAware" | "closesLoop"> {
  from: string;
  fromPort: string;
  to: string;
  toPort: string;
}

type Directory = Map<string, { entry: NodeEntry; side?: Side }>;

/** Follows the ids that nodes and links hold. Whatever refers to nothing is reported and left out. */
export function assemble(
  document: JsonObject,
  nodes: NodeEntry[],
  links: LinkEntry[],
  findings: Findings,
): LogicalGraph {
  const directory: Directory = new Map();
  const entries = nodes.filter((entry, position) => {
    const { node } = entry;
    const earlier = directory.get(node.id)?.entry.node;
    if (earlier) {
      findings.problem(node, `it has the same id as ${quoted(earlier)}`, "Delete one of them and add it again.");
    } else if (node.id === "") {
      findings.problem(`node ${position + 1} ${quoted(node)}`, "it has no id", 'Give it an "id" of its own.');
    } else directory.set(node.id, { entry });
    return directory.get(node.id)?.entry === entry;
  });
  for (const entry of entries) {
    for (const { id, side } of entry.aliases) if (id && !directory.has(id)) directory.set(id, { entry, side });
  }
  nest(entries, directory, findings);
  return {
    nodes: entries.map((entry) => entry.node),
    links: links.flatMap((link, position) => follow(link, position, directory, findings)),
    configurations: readConfigurations(document.graphConfigurations),
    activeConfiguration: textOf(document.activeGraphConfigId),
  };
}

function nest(entries: NodeEntry[], directory: Directory, findings: Findings): void {
  for (const { node, parent } of entries) {
    node.parent = directory.get(parent)?.entry.node;
    if (parent && !node.parent) {
      const message = `its construct (${parent}) is not in the graph, so it stands alone`;
      findings.warning(node, message, "Move it into the construct that it belongs in.");
    }
  }
  for (const { node } of entries) {
    let ancestor = node.parent;
    for (let depth = 1; ancestor && ancestor !== node && depth <= DEEPEST_NESTING; depth++) ancestor = ancestor.parent;
    if (!ancestor) continue;
    const message = ancestor === node ? "it is inside itself" : `it is inside more than ${DEEPEST_NESTING} constructs`;
    findings.problem(node, message, "Move it to the construct that it belongs in.");
    node.parent = undefined;
  }
}

function follow(link: LinkEntry, position: number, directory: Directory, findings: Findings): LogicalLink[] {
  function endAt(id: string, portId: string, way: "leaves" | "arrives"): LinkEnd | undefined {
    const found = directory.get(id);
    const port = found?.entry.ports.get(`${way}\0${portId}`) ?? found?.entry.ports.get(portId);
    return found && { node: found.entry.node, port: port?.name ?? "", side: found.side ?? port?.[way] };
  }
  const from = endAt(link.from, link.fromPort, "leaves");
  const to = endAt(link.to, link.toPort, "arrives");
  if (from && to) return [{ from, to, loopAware: link.loopAware, closesLoop: link.closesLoop }];
  const message = from
    ? `it has a link to "${link.to}", which is not in the graph`
    : `it has a link from "${link.from}", which is not in the graph`;
  findings.problem((from ?? to)?.node ?? `link ${position + 1}`, message, "Remove the link, or restore that node.");
  return [];
}

export function readConfigurations(table: Json | undefined): Configuration[] {
  return entriesIn(table).map(([key, raw]) => ({
    id: textOf(key, raw.id),
    name: textOf(asObject(raw.modelData)?.name, raw.name),
    values: entriesIn(raw.nodes).flatMap(([node, { fields }]) =>
      entriesIn(fields).map(([field, { value }]) => ({ node, field, value: value ?? null })),
    ),
  }));
}

/** The ports among the fields of a node and of its embedded apps. */
export function portsInFields(node: LogicalNode): Map<string, Port> {
  const ports = new Map<string, Port>();
  for (const side of ["output", "input", undefined] as const) {
    for (const { id, name, usage } of (side ? node.apps[side] : node)?.fields.toReversed() ?? []) {
      const port = { name, leaves: side, arrives: side };
      if (id) ports.set(id, port);
      // Some editors gave several fields one id. Then the first that faces the link's way is meant.
      if (id && usage.includes("Input")) ports.set(`arrives\0${id}`, port);
      if (id && usage.includes("Output")) ports.set(`leaves\0${id}`, port);
    }
  }
  return ports;
}

/** The objects in one of a document's collections. Anything else there is a problem. */
export function objectsIn(document: JsonObject, key: string, findings: Findings): [string, JsonObject][] {
  const collection = document[key] ?? [];
  const objects = entriesIn(collection);
  if (typeof collection !== "object" || Object.keys(collection).length > objects.length) {
    findings.problem(key, "it must hold objects only", "Save the graph from EAGLE again.");
  }
  return objects;
}

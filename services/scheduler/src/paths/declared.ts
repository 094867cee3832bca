import { isApp, nameOf, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { asObject, paramValue } from "@freshet/graph/params";
import {
  type DropIdentity,
  differsByInstance,
  fillPlaceholders,
  givenPath,
  type PathKind,
  pathKindOf,
} from "@freshet/graph/paths";
import { degree, type Topology } from "@freshet/graph/topology";

const PYTHON_FUNCTION = /\.(PyFuncApp|PyMemberApp)$/;

/** What the graph alone says of the path of a File or Directory drop. */
export interface Declared {
  readonly kind: PathKind;
  /** With its placeholders filled in. Empty if the graph names none. */
  readonly path: string;
  readonly perInstance: boolean;
  /** The input whose path the producer hands on to this drop, in order to update it in place. */
  readonly handedFrom?: number;
}

export function identityOf(graph: PhysicalGraph, drop: number): DropIdentity {
  return { index: drop, oid: graph.oids[drop], name: nameOf(graph, drop) };
}

/** The drops that the model of paths has to know of: all but those that are alone at a generated name. */
export function declaredPaths(graph: PhysicalGraph, topology: () => Topology, date: string): Map<number, Declared> {
  const declared = new Map<number, Declared>();
  const kinds = graph.templates.map(({ isApp, dropclass }) => (isApp ? undefined : pathKindOf(dropclass)));
  if (!kinds.some(Boolean)) return declared;
  const own = graph.templates.map(({ params }, at) => (kinds[at] ? givenPath(kinds[at], params) : ""));
  const hasFolders = kinds.includes("folder");
  if (!own.some(Boolean) && !hasFolders && graph.ports.every((port) => port === "")) return declared;

  for (let drop = 0; drop < graph.oids.length; drop++) {
    const template = graph.templateOf[drop];
    const kind = kinds[template];
    if (!kind) continue;
    const { params } = graph.templates[template];
    const namesItself = paramValue(params, kind === "file" ? "filepath" : "dirname") !== undefined;
    const passed = namesItself
      ? undefined
      : throughPort(graph, topology(), drop, (input) => kinds[graph.templateOf[input]]);
    const given = typeof passed === "string" ? givenPath(kind, params, passed) : own[template];
    const handedFrom = typeof passed === "number" && given === "" ? passed : undefined;
    const isShared = kind === "folder" && degree(topology().upstream, drop) > 1;
    if (given === "" && handedFrom === undefined && !isShared) continue;
    const path = fillPlaceholders(given, identityOf(graph, drop), date);
    declared.set(drop, { kind, path, perInstance: differsByInstance(given), handedFrom });
  }
  return declared;
}

/** What a producer passes to the drop: the text of its parameter, or the input that arrives at the same port. */
function throughPort(
  graph: PhysicalGraph,
  { upstream }: Topology,
  drop: number,
  kindOf: (drop: number) => PathKind | undefined,
): string | number | undefined {
  const { ports, links } = graph;
  for (let at = upstream.start[drop]; at < upstream.start[drop + 1]; at++) {
    const app = upstream.drop[at];
    const port = links.sourcePort[upstream.link[at]];
    if (ports[port] === "" || !isApp(graph, app)) continue;
    const { dropclass, params } = templateOf(graph, app);
    const setsPath = ["filepath", "dirname"].includes(ports[links.targetPort[upstream.link[at]]]);
    const argument = asObject(asObject(params.applicationArgs)?.[ports[port]]);
    // A function is given one path for a port that is both input and output, so it can only work in place.
    const worksInPlace = PYTHON_FUNCTION.test(dropclass) && argument?.encoding === "path";
    const value = setsPath ? paramValue(params, ports[port]) : undefined;
    if (worksInPlace || (setsPath && value === undefined)) {
      for (let input = upstream.start[app]; input < upstream.start[app + 1]; input++) {
        if (links.targetPort[upstream.link[input]] === port && kindOf(upstream.drop[input]))
          return upstream.drop[input];
      }
    }
    if (typeof value === "string") return value;
  }
  return undefined;
}

import { definingParameters } from "../defining-parameters.ts";
import { type DropTemplate, nameOf, type PhysicalGraph, templateOf } from "../graph.ts";
import { givenPath, pathKindOf } from "../paths.ts";
import type { Adjacency, Topology } from "../topology.ts";

/** These are signed, but only say where an app runs, or where it stands in the graph. */
const PLACING = new Set(["exclusive_force", "rank", "loop_ctx"]);

const ofTemplate = new WeakMap<DropTemplate, string>();

/**
 * What the graph says of an app's work, as a JSON object of texts by what to call each: its component, its parameters
 * and its ports. The agent that asks and the catalog that answers both take it from here, from a share or a whole graph.
 */
export function definitionOf(graph: PhysicalGraph, { upstream, downstream }: Topology, app: number): string {
  const template = templateOf(graph, app);
  if (!ofTemplate.has(template)) {
    const parameters = [...definingParameters(template)].filter(([name]) => !PLACING.has(name));
    const entries = parameters.map(([name, json]) => [name === "command" ? name : `parameter ${name}`, json]);
    ofTemplate.set(template, JSON.stringify(Object.fromEntries([["component", template.dropclass], ...entries])));
  }
  const inputs = JSON.stringify(portsOf(graph, upstream, app, "inputs"));
  const outputs = JSON.stringify(portsOf(graph, downstream, app, "outputs"));
  return `${ofTemplate.get(template)?.slice(0, -1)},"input ports":${inputs},"output ports":${outputs}}`;
}

function portsOf(graph: PhysicalGraph, side: Adjacency, app: number, kind: "inputs" | "outputs"): string {
  const { sourcePort, targetPort, streaming } = graph.links;
  const ports: string[] = [];
  for (let at = side.start[app]; at < side.start[app + 1]; at++) {
    const link = side.link[at];
    const port = graph.ports[(kind === "inputs" ? targetPort : sourcePort)[link]];
    const store = templateOf(graph, side.drop[at]).dropclass.replace(/^(?:dlg|dfms)\..*\./, "");
    const suffix = kind === "outputs" ? suffixOf(graph, side.drop[at]) : "";
    ports.push(`${port && `${port}: `}${store}${suffix}${streaming[link] ? " streamed" : ""}`);
  }
  return ports.join(", ");
}

/** Many programs choose the format of what they write by the ending of its name. */
function suffixOf(graph: PhysicalGraph, output: number): string {
  const { dropclass, params } = templateOf(graph, output);
  const kind = pathKindOf(dropclass);
  if (!kind) return "";
  const path = givenPath(kind, params);
  const name = path === "" || path.endsWith("/") ? nameOf(graph, output) : path;
  return /(?:\.[A-Za-z]\w{0,7})+$/.exec(name)?.[0].replace(/^/, " ") ?? "";
}

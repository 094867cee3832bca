import type { NamedLink } from "@freshet/api/graph";
import { InputError, type Problem } from "@freshet/input/problems";
import { GraphBuilder } from "../builder.ts";
import { type DropTemplate, dropLabel, type Json, type Location, labelOf, type PhysicalGraph } from "../graph.ts";
import { asNumber, asObject } from "../params.ts";
import { buildTopology, describeCycle, findCycles } from "../topology.ts";
import { withEnvironment } from "./environment.ts";
import { Declarations, readLinks } from "./links.ts";
import { ORDERING_TEMPLATE, orderingOid } from "./ordering.ts";
import { type DropSpec, namedTemplates, needsNeighbours, TemplateTable } from "./templates.ts";
import { textOf } from "./text.ts";

/** Problems in a list of drop specs, with the templates that could be read. */
export class DropSpecError extends InputError {
  readonly templates: readonly DropTemplate[];

  constructor(problems: readonly Problem[], templates: readonly DropTemplate[]) {
    super(problems);
    this.templates = templates;
  }
}

export interface ReadOptions {
  /** For one part of a graph: links to oids that it lacks are added here, instead of being problems. */
  outsideLinks?: NamedLink[];
}

/** Reads DALiuGE's JSON list of drop specs. Throws a DropSpecError that lists every problem. */
export function readDropSpecs(list: Iterable<Json>, file: string, { outsideLinks }: ReadOptions = {}): PhysicalGraph {
  const problems: Problem[] = [];
  const builder = new GraphBuilder();
  const table = new TemplateTable();
  const declarations = new Declarations();
  const names: string[] = [];
  const locations: (Location | undefined)[] = [];
  const oids: string[] = [];
  const isApp: boolean[] = [];
  const dropOf = new Map<string, number>();
  const unreadable = new Set<string>();

  const undecided: [DropSpec, string][] = [];

  let position = 0;
  for (const entry of entriesOf(list)) {
    position++;
    const spec = asObject(entry);
    const oid = typeof spec?.oid === "number" ? String(spec.oid) : spec?.oid;
    if (!spec || typeof oid !== "string" || oid === "" || oid.includes("\0")) {
      const message = spec ? "it has no usable oid" : "it is not a drop spec";
      const remedy = 'Give each drop as an object whose "oid" is a text without NUL characters.';
      problems.push({ file, place: `entry ${position}`, message, remedy });
    } else if (needsNeighbours(spec)) undecided.push([spec, oid]);
    else add(spec, oid);
  }
  const namedAsData = undecided.length > 0 ? declarations.namedByApps() : undefined;
  for (const [spec, oid] of undecided)
    add({ ...spec, categoryType: namedAsData?.has(oid) ? "Data" : "Application" }, oid);
  for (const template of table.templates) builder.addTemplate(template);

  function add(spec: DropSpec, oid: string): void {
    if (dropOf.has(oid)) {
      const remedy = "Give every drop an oid of its own.";
      problems.push({
        file,
        place: placeOf(textOf(spec.name), oid),
        message: "an earlier drop has the same oid",
        remedy,
      });
      return;
    }
    const template = table.indexOf(spec, oid);
    if (template === undefined) {
      const remedy =
        'Give it a dropclass that `freshet components` lists, or the categoryType "Application" or "Data".';
      problems.push({ file, place: placeOf(textOf(spec.name), oid), message: "it is neither an app nor data", remedy });
      unreadable.add(oid);
      return;
    }
    const location = locationOf(spec);
    const drop = builder.addDrop(oid, template, {
      iid: textOf(spec.iid, "0"),
      weight: Math.max(0, asNumber(spec.weight ?? spec.tw ?? spec.dw) ?? 0),
      location,
    });
    dropOf.set(oid, drop);
    names.push(table.templates[template].name);
    locations.push(location);
    oids.push(oid);
    isApp.push(table.templates[template].isApp);
    declarations.note(drop, spec, complain);
  }
  function complain(drop: number, message: string, remedy: string): void {
    problems.push({ file, place: placeOf(names[drop], oids[drop]), message, remedy });
  }
  function dangling(drop: number, key: string, link: NamedLink): void {
    const other = link.source === oids[drop] ? link.target : link.source;
    if (outsideLinks) outsideLinks.push(link);
    else if (!unreadable.has(other)) {
      complain(drop, `"${key}" names "${other}", which is not in the graph`, "Add that drop, or remove the link.");
    }
  }
  const links = readLinks({ declarations, oids, isApp, dropOf, complain, dangling });
  const orderings = links.filter(({ source, target }) => isApp[source] && isApp[target]);
  for (const link of links)
    if (!isApp[link.source] || !isApp[link.target]) builder.addLink(link.source, link.target, link);
  if (orderings.length > 0) builder.addTemplate(ORDERING_TEMPLATE);
  for (const link of orderings) {
    const oid = orderingOid(oids[link.source], oids[link.target]);
    if (dropOf.has(oid))
      complain(link.source, `its link to an app needs the oid "${oid}"`, "Rename the drop that has it.");
    const between = builder.addDrop(oid, table.templates.length, { location: locations[link.source] });
    builder.addLink(link.source, between, { ...link, streaming: false });
    builder.addLink(between, link.target, link);
  }

  const graph = withEnvironment(builder.build());
  for (const cycle of findCycles(buildTopology(graph))) {
    const drops = cycle.filter((drop) => drop < oids.length);
    const message = `it is on a cycle: ${describeCycle(drops.map((drop) => labelOf(graph, drop)))}`;
    complain(drops[0], message, "Remove one of these links.");
  }
  if (problems.length > 0) throw new DropSpecError(problems, namedTemplates(graph));
  return graph;
}

/** The drops alone: DALiuGE's tools put the graph's name before them and its reproducibility data after. */
function* entriesOf(list: Iterable<Json>): Generator<Json> {
  let seen = 0;
  let body = 0;
  let last: Json = null;
  for (const entry of list) {
    if (seen++ === 0 && typeof entry === "string") continue;
    if (body++ > 0) yield last;
    last = entry;
  }
  const final = asObject(last);
  const isTrailer = final && ["oid", "categoryType", "dropclass", "type"].every((key) => final[key] === undefined);
  if (body === 1 && Array.isArray(last)) yield* entriesOf(last);
  else if (body > 0 && !isTrailer) yield last;
}

function locationOf({ node, island }: DropSpec): Location | undefined {
  return textOf(node) ? { node: textOf(node), island: textOf(island) } : undefined;
}

function placeOf(name: string, oid: string): string {
  return `drop ${dropLabel({ name, oid })}`;
}

import { isApp, nameOf, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { neighbours, type Topology } from "@freshet/graph/topology";

/** More boxes than this cannot be read, nor laid out at once. */
const MOST_GROUPS = 120;
/** What follows this in a key tells boxes apart, but is no part of their name. */
const DETAIL = "\0";

/** Which drops share a box. */
export interface Grouping {
  groupOf: Int32Array;
  /** `template` is set where the group is exactly that template's drops. */
  groups: { name: string; isApp: boolean; dropclass: string; template?: number }[];
  /** Some boxes hold several logical nodes. */
  merged: boolean;
}

const withoutDigits = (name: string): string => name.replace(/\d+/g, "#");
/** The apps that stage a Pegasus workflow's files have names such as `stage-in:river.txt`. */
const withoutFile = (name: string): string => name.replace(/^(stage-(?:in|out)):.*/s, "$1");
const lastPart = (dropclass: string): string => dropclass.slice(dropclass.lastIndexOf(".") + 1);

/** Ever coarser names, under which apps are merged until the boxes are few enough. */
const NAMINGS: ((name: string, dropclass: string) => string)[] = [
  (name) => name,
  withoutDigits,
  (name) => /^[\p{L} -]+/u.exec(name)?.[0] ?? "others",
  (_, dropclass) => lastPart(dropclass),
  () => "apps",
];

/** The first drop of each drop's logical node. A template without a name is no logical node: each of its drops is one. */
function leadersOf({ templates, templateOf }: PhysicalGraph): Int32Array {
  const first = new Int32Array(templates.length).fill(-1);
  return templateOf.map((template, drop) => {
    if (templates[template].name === "" && templates[template].params.lg_key === undefined) return drop;
    if (first[template] < 0) first[template] = drop;
    return first[template];
  });
}

/** The drawn node that a drop came from, if any. In a Scatter with items, one node has a template for each item. */
function drawnNodeOf(graph: PhysicalGraph, drop: number): string | undefined {
  const { name, dropclass, params } = templateOf(graph, drop);
  return params.lg_key === undefined ? undefined : `node:${name}${DETAIL}${dropclass}${DETAIL}${params.lg_key}`;
}

/** Undefined if the keys are too many. */
function groupBy(
  leaders: Int32Array,
  keyOf: (leader: number) => string,
): { groupOf: Int32Array; keys: string[] } | undefined {
  const groups = new Map<string, number>();
  const groupOf = new Int32Array(leaders.length);
  for (let drop = 0; drop < leaders.length; drop++) {
    if (leaders[drop] !== drop) {
      groupOf[drop] = groupOf[leaders[drop]];
      continue;
    }
    const key = keyOf(drop);
    if (!groups.has(key) && groups.set(key, groups.size).size > MOST_GROUPS) return undefined;
    groupOf[drop] = groups.get(key) as number;
  }
  return { groupOf, keys: [...groups.keys()] };
}

/** Data goes with the app that makes it, or else with the first that reads it, since files' names follow no rule. */
function mergedKey(graph: PhysicalGraph, topology: Topology, naming: (typeof NAMINGS)[number], drop: number): string {
  const named = (app: number): string => naming(nameOf(graph, app), templateOf(graph, app).dropclass);
  if (isApp(graph, drop)) return `app:${named(drop)}`;
  const [producer] = neighbours(topology.upstream, drop);
  const [consumer] = neighbours(topology.downstream, drop);
  if (producer !== undefined) return `data:from ${named(producer)}`;
  return consumer === undefined ? "data:unlinked" : `data:for ${named(consumer)}`;
}

/**
 * Keys under which apps of one name share a box, as a Pegasus workflow's jobs of one transformation do. The data beside
 * such a box is shared too, where it is linked alike. Nodes that were drawn in EAGLE stay as they were drawn.
 */
function keysByName(graph: PhysicalGraph, topology: Topology, leaders: Int32Array): (leader: number) => string {
  const isDrawn = (drop: number): boolean => templateOf(graph, drop).params.lg_key !== undefined;
  const called = (app: number): string => withoutFile(nameOf(graph, app));
  const nodesCalled = new Map<string, number>();
  for (let drop = 0; drop < leaders.length; drop++) {
    if (leaders[drop] !== drop || !isApp(graph, drop) || isDrawn(drop)) continue;
    nodesCalled.set(called(drop), (nodesCalled.get(called(drop)) ?? 0) + 1);
  }
  const isShared = (app?: number): boolean => app !== undefined && (nodesCalled.get(called(app)) ?? 0) > 1;
  return (drop) => {
    const drawn = drawnNodeOf(graph, drop);
    if (drawn) return drawn;
    if (isApp(graph, drop)) return `app:${called(drop)}`;
    const [producer] = neighbours(topology.upstream, drop);
    const consumers = neighbours(topology.downstream, drop);
    if (!isShared(producer) && !isShared(consumers.at(0))) return String(drop);
    const readers = [...new Set(Array.from(consumers, (app) => called(app)))].sort();
    const linking = JSON.stringify([readers, consumers.length > 1]);
    return `${mergedKey(graph, topology, withoutFile, drop)}${DETAIL}${linking}`;
  };
}

/** A box for each logical node. Physical graphs and Pegasus workflows may have one per drop, and those are merged. */
export function groupDrops(graph: PhysicalGraph, topology: Topology): Grouping {
  const leaders = leadersOf(graph);
  let found = groupBy(leaders, keysByName(graph, topology, leaders));
  let merged = false;
  for (const naming of NAMINGS) found ??= groupBy(leaders, (drop) => mergedKey(graph, topology, naming, drop));
  const { groupOf, keys } = found as NonNullable<typeof found>;

  const groups: Grouping["groups"] = [];
  for (let drop = 0; drop < leaders.length; drop++) {
    if (leaders[drop] !== drop) continue;
    const template = templateOf(graph, drop);
    const [name, dropclass] = [nameOf(graph, drop), lastPart(template.dropclass)];
    const group = groups[groupOf[drop]];
    if (!group) {
      const isWhole = template.name !== "" || template.params.lg_key !== undefined;
      groups.push({ name, isApp: template.isApp, dropclass, template: isWhole ? graph.templateOf[drop] : undefined });
      continue;
    }
    merged ||= drawnNodeOf(graph, drop) !== keys[groupOf[drop]];
    group.template = undefined;
    if (group.dropclass !== dropclass) group.dropclass = "";
    if (group.name === name) continue;
    const pattern = withoutDigits(name);
    group.name =
      withoutDigits(group.name) === pattern ? pattern : keys[groupOf[drop]].split(DETAIL)[0].replace(/^\w+:/, "");
  }
  return { groupOf, groups, merged };
}

import { textOf } from "@freshet/graph/drop-specs/text";
import { asBoolean } from "@freshet/graph/params";
import type { Findings } from "../findings.ts";
import {
  type Component,
  type Field,
  type JsonObject,
  type LogicalGraph,
  type LogicalNode,
  newField,
} from "../logical-graph.ts";
import { assemble, type NodeEntry, objectsIn, type Port, portsInFields } from "./assembly.ts";
import { entriesIn, readFields } from "./fields.ts";

/** Every generation that has a `nodeDataArray`: today's OJS, its forerunners, and the plain GoJS model. */
export function readOjs(document: JsonObject, findings: Findings): LogicalGraph {
  const nodes = objectsIn(document, "nodeDataArray", findings).map(([, raw]) => readNode(raw));
  const links = objectsIn(document, "linkDataArray", findings).map(([, raw]) => ({
    from: textOf(raw.from),
    fromPort: textOf(raw.fromPort),
    to: textOf(raw.to),
    toPort: textOf(raw.toPort),
    loopAware: asBoolean(raw.loop_aware ?? raw.loopAware) ?? false,
    closesLoop: asBoolean(raw.closesLoop) ?? false,
  }));
  return assemble(document, withoutReferencedApps(nodes), links, findings);
}

/** Ports from before they were fields. The two local lists have swapped roles over time, so a link's direction decides. */
const PORT_LISTS: Record<string, Omit<Port, "name">> = {
  inputPorts: { arrives: "input" },
  outputPorts: {},
  inputLocalPorts: { leaves: "input", arrives: "output" },
  outputLocalPorts: { leaves: "input", arrives: "output" },
};

interface OjsEntry extends NodeEntry {
  raw: JsonObject;
}

function readNode(raw: JsonObject): OjsEntry {
  const node: LogicalNode = {
    id: textOf(raw.id, raw.key, raw.oid),
    // Editors always write a name, even an empty one. A graph that is written by hand need not.
    name: textOf(raw.name, raw.text, raw.name === undefined && raw.fields === undefined ? raw.id : ""),
    category: textOf(raw.category),
    categoryType: textOf(raw.categoryType, asBoolean(raw.isData) ? "Data" : ""),
    fields: [
      ...fieldsInKeys(raw),
      ...readFields(raw.fields),
      ...readFields(raw.applicationArgs ?? raw.applicationParams, "ApplicationArgument"),
    ],
    isGroup: asBoolean(raw.isGroup) ?? false,
    namedByField: raw.id !== undefined,
    apps: {},
  };
  const aliases: NodeEntry["aliases"] = [{ id: textOf(raw.key) }, { id: textOf(raw.oid) }];
  for (const side of ["input", "output"] as const) {
    const app = readApp(raw, side) ?? (side === "output" ? readApp(raw, "exit") : undefined);
    if (!app) continue;
    node.apps[side] = { ...app, namedByField: node.namedByField };
    aliases.push({ id: app.id, side });
  }
  const ports = portsInFields(node);
  for (const [list, sides] of Object.entries(PORT_LISTS)) {
    for (const [, port] of entriesIn(raw[list])) {
      const id = textOf(port.Id, port.id);
      if (id) ports.set(id, { name: textOf(port.IdText, port.text, port.name), ...sides });
    }
  }
  return { raw, node, parent: textOf(raw.parentId, raw.group), aliases, ports };
}

function readApp(raw: JsonObject, prefix: string): Component | undefined {
  const category = textOf(raw[`${prefix}ApplicationType`], prefix === "input" ? raw.application : "", "None");
  if (category === "None") return undefined;
  return {
    id: textOf(raw[`${prefix}ApplicationId`], raw[`${prefix}ApplicationKey`]),
    name: textOf(raw[`${prefix}ApplicationName`], raw[`${prefix}AppName`]),
    category,
    categoryType: "Application",
    fields: readFields(raw[`${prefix}AppFields`] ?? raw.appFields),
  };
}

/** The AppRef variant lists embedded apps as nodes, which their construct names by key. */
function withoutReferencedApps(entries: OjsEntry[]): OjsEntry[] {
  const byId = new Map(entries.map((entry) => [entry.node.id, entry]));
  const referenced = new Set<OjsEntry>();
  for (const entry of entries) {
    for (const side of ["input", "output"] as const) {
      const app = byId.get(textOf(entry.raw[`${side}ApplicationRef`]));
      if (!app || app === entry || app.node.id === "") continue;
      referenced.add(app);
      entry.node.apps[side] = app.node;
      entry.aliases.push({ id: app.node.id, side });
      for (const [id, { name }] of app.ports) entry.ports.set(id, { name, leaves: side, arrives: side });
    }
  }
  return entries.filter((entry) => !referenced.has(entry));
}

const DRAWING_KEYS = new Set(["id", "key", "oid", "name", "text", "category", "categoryType", "isGroup", "group"])
  .add("parentId")
  .add("loc")
  .add("size");

/** The GoJS model has no field list: parameters are keys of the node. Later, two flags stayed there for a while. */
function fieldsInKeys(raw: JsonObject): Field[] {
  const isPlain = raw.fields === undefined;
  return Object.entries(raw).flatMap(([key, value]): Field[] => {
    const isParameter = isPlain
      ? !DRAWING_KEYS.has(key) && (typeof value !== "object" || key === "items")
      : (key === "streaming" || key === "precious") && asBoolean(value) === true;
    if (!isParameter) return [];
    function save(changed: Field["value"]): void {
      raw[key] = changed;
    }
    return [{ ...newField(key === "precious" ? "persist" : key, value), type: "Unknown", save }];
  });
}

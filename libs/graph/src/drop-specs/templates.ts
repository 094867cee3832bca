import type { DropTemplate, Json, PhysicalGraph } from "../graph.ts";
import { CONTAINER_CLASS, classOfStorage, currentClass, isDataClass } from "./classes.ts";
import { textOf } from "./text.ts";

export type DropSpec = { [key: string]: Json };

/** Keys that the graph holds in its own columns, or that differ from one instance of a node to the next. */
export const STRUCTURAL_KEYS: ReadonlySet<string> = new Set([
  ...["oid", "uid", "iid", "rank", "loop_ctx", "loop_cxt", "node", "island", "weight", "reprodata", "humanReadableKey"],
  ...["inputs", "outputs", "consumers", "producers", "streamingInputs", "streamingConsumers", "children", "parent"],
  ...["ports", "name", "categoryType", "dropclass"],
]);

const OLDER_KEYS: ReadonlySet<string> = new Set(["type", "nm", "app", "appclass", "dataclass", "tw", "dw"]);

type Kind = Pick<DropTemplate, "isApp" | "dropclass">;

/** What kind of drop a spec describes, or undefined if it does not say. */
function kindOf(spec: DropSpec): Kind | undefined {
  const { dropclass } = spec;
  switch (textOf(spec.categoryType, spec.type).toLowerCase()) {
    case "application":
    case "app":
    case "service":
    case "serviceapp":
      return { isApp: true, dropclass: textOf(dropclass, spec.appclass, spec.app) };
    case "socket":
      return { isApp: true, dropclass: "dlg.apps.socket_listener.SocketListenerApp" };
    case "container":
      return { isApp: false, dropclass: textOf(dropclass, spec.container, CONTAINER_CLASS) };
    case "data":
    case "plain": {
      const storage = textOf(spec.storage, "file");
      return { isApp: false, dropclass: textOf(dropclass, spec.dataclass) || (classOfStorage(storage) ?? storage) };
    }
    case "":
      return impliedKind(spec);
    default:
      return undefined;
  }
}

/** The classes of DALiuGE and Freshet show their kind by their module. For others, the links may show it. */
function impliedKind(spec: DropSpec): Kind | undefined {
  const dropclass = textOf(spec.dropclass, spec.appclass, spec.app, spec.dataclass);
  const has = (...keys: string[]): boolean => keys.some((key) => spec[key] !== undefined);
  if (dropclass === "") {
    return has("storage") ? kindOf({ ...spec, categoryType: "Data" }) : undefined;
  }
  if (isDataClass(dropclass)) return { isApp: false, dropclass };
  if (/^(dlg\.apps|freshet)\./.test(currentClass(dropclass))) return { isApp: true, dropclass };
  const isApp = has("appclass", "app", "inputs", "outputs", "streamingInputs");
  const isData = has("dataclass", "producers", "consumers", "streamingConsumers");
  return isApp === isData ? undefined : { isApp, dropclass };
}

/** Whether the spec names a class of the user's and nothing that shows its kind, so that only others' links can. */
export function needsNeighbours(spec: DropSpec): boolean {
  return spec.categoryType === undefined && spec.type === undefined && textOf(spec.dropclass) !== "" && !kindOf(spec);
}

/** The templates, for messages that have no graph at hand: one without a name gets its first drop's oid. */
export function namedTemplates({ templates, templateOf, oids }: PhysicalGraph): DropTemplate[] {
  const named = [...templates];
  for (const [drop, index] of templateOf.entries()) {
    if (named[index].name === "") named[index] = { ...named[index], name: oids[drop] };
  }
  return named;
}

/** Gives specs that are equal, apart from their structural keys, one template. */
export class TemplateTable {
  readonly templates: DropTemplate[] = [];
  /** Large graphs mostly repeat a few specs in turn, which are then found without being serialised. */
  private readonly recent: Seen[] = [];
  private misses = 0;
  private readonly indexes = new Map<string, number>();

  /** Undefined for a spec that is neither an app nor data. */
  indexOf(spec: DropSpec, oid: string): number | undefined {
    const kind = kindOf(spec);
    if (!kind) return undefined;
    const given = textOf(spec.name, spec.nm, oid);
    const name = given === oid ? "" : given;
    // Without either key, a spec is of today's form, in which `app` or `type` may be a function's argument.
    const isOlder = spec.categoryType === undefined && (spec.type !== undefined || spec.dropclass === undefined);
    const keys: string[] = [];
    for (const key in spec) if (!STRUCTURAL_KEYS.has(key) && !(isOlder && OLDER_KEYS.has(key))) keys.push(key);
    // Few graphs have uids of their own, so they get no column.
    if (typeof spec.uid === "string" && spec.uid !== oid) keys.push("uid");
    const known = this.recent.find((each) => isSame(each, kind, name, keys, spec));
    if (known) return known.index;
    const entries = keys.map((key): [string, Json] => [key, spec[key]]);
    const identity = JSON.stringify([kind.isApp, kind.dropclass, name, entries]);
    let index = this.indexes.get(identity);
    if (index === undefined) {
      const params = Object.fromEntries(entries);
      index = this.templates.push({ isApp: kind.isApp, dropclass: currentClass(kind.dropclass), name, params }) - 1;
      this.indexes.set(identity, index);
    }
    this.recent[this.misses++ % RECENT] = { ...kind, name, keys, spec, index };
    return index;
  }
}

const RECENT = 4;

interface Seen extends Kind {
  name: string;
  keys: string[];
  spec: DropSpec;
  index: number;
}

/** A quick test, which takes specs with nested values for different. */
function isSame(seen: Seen, kind: Kind, name: string, keys: string[], spec: DropSpec): boolean {
  if (seen.dropclass !== kind.dropclass || seen.isApp !== kind.isApp || seen.name !== name) return false;
  return seen.keys.length === keys.length && keys.every((key) => seen.spec[key] === spec[key]);
}

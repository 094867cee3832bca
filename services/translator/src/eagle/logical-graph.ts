import type { Json } from "@freshet/graph/graph";
import { asBoolean } from "@freshet/graph/params";

export type JsonObject = { [key: string]: Json };

/** A parameter of a node, a port, or both. */
export interface Field {
  id: string;
  name: string;
  value: Json;
  /** The value's JSON as it was written, where parsing has lost something. See values/exact-numbers.ts. */
  exact?: string;
  defaultValue: Json;
  type: string;
  /** ApplicationArgument, ComponentParameter, ConstraintParameter or ConstructParameter. */
  parameterType: string;
  /** NoPort, InputPort, OutputPort or InputOutput. */
  usage: string;
  encoding?: string;
  positional: boolean;
  precious: boolean;
  /** Writes a value into the document that the field was read from. */
  save(value: Json): void;
}

export interface Component {
  id: string;
  name: string;
  category: string;
  categoryType: string;
  fields: Field[];
  /** Whether a field called `name` names its drops. Today's DALiuGE keeps both under one key, and apps rely on it. */
  namedByField?: boolean;
  /** The construct that it is a part of, such as its embedded app. */
  partOf?: LogicalNode;
}

/** Which of a construct's two embedded apps. */
export type Side = "input" | "output";

/** What a Scatter makes its copies for. */
export interface Items {
  /** What the nodes inside call one of them: `item`, unless the Scatter says otherwise. */
  readonly name: string;
  readonly values: readonly Json[];
  /** Whether they are the paths that a pattern has matched. */
  readonly areFiles: boolean;
}

export interface LogicalNode extends Component {
  items?: Items;
  isGroup: boolean;
  parent?: LogicalNode;
  apps: Partial<Record<Side, Component>>;
}

export interface LinkEnd {
  node: LogicalNode;
  /** The port's name; empty where the file gives none. */
  port: string;
  /** Set where the file says which embedded app the port is on. */
  side?: Side;
}

export interface LogicalLink {
  from: LinkEnd;
  to: LinkEnd;
  loopAware: boolean;
  closesLoop: boolean;
}

export interface Configuration {
  id: string;
  name: string;
  values: { node: string; field: string; value: Json }[];
}

/** What a file of any generation reads into. Its nodes nest without cycles, and its links have both ends. */
export interface LogicalGraph {
  nodes: LogicalNode[];
  links: LogicalLink[];
  configurations: Configuration[];
  activeConfiguration: string;
}

/** Every node, and every app embedded in one. */
export function componentsOf({ nodes }: LogicalGraph): Component[] {
  return nodes.flatMap((node) => [node, ...Object.values(node.apps)]);
}

export function* ancestorsOf(node: LogicalNode): Generator<LogicalNode> {
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent) yield ancestor;
}

/** Some releases of EAGLE saved a field's label, such as "Group start", as its name. */
export function plainName(name: string): string {
  return name.trim().toLowerCase().replaceAll(" ", "_");
}

/** The value, or else the default, of the first of these fields that has one. Of namesakes, the last counts. */
export function settingOf({ fields }: Component, ...names: string[]): Json | undefined {
  for (const name of names) {
    const field =
      fields.findLast((each) => each.name === name) ?? fields.findLast((each) => plainName(each.name) === name);
    const value = [field?.value, field?.defaultValue].find((each) => (each ?? "") !== "");
    if (value !== undefined) return value;
  }
  return undefined;
}

export function flagOf(component: Component, name: string): boolean {
  return asBoolean(settingOf(component, name)) ?? false;
}

/** The name of the last port that faces this way, for links that the file implies but does not draw. */
export function lastPort({ fields }: Component, usage: "InputPort" | "OutputPort"): string {
  return fields.findLast((field) => field.usage === usage || field.usage === "InputOutput")?.name ?? "";
}

/** A field that the translator adds. */
export function newField(name: string, value: Json): Field {
  return {
    ...{ id: "", name, value, defaultValue: "", type: "String", parameterType: "ComponentParameter" },
    ...{ usage: "NoPort", positional: false, precious: false, save() {} },
  };
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type Params = Readonly<Record<string, Json | undefined>>;

/** What the instances of one logical node share. */
export interface DropTemplate {
  readonly isApp: boolean;
  readonly dropclass: string;
  /** Empty when each instance is named by its oid. */
  readonly name: string;
  /** The keys of a DALiuGE drop spec that do not vary between instances, such as `command` and `applicationArgs`. */
  readonly params: Params;
}

export interface Location {
  readonly node: string;
  readonly island: string;
}

export const UNPLACED = -1;

/**
 * Links in columns. A link runs from an app to its output or from data to its consumer; one from data to data makes
 * the target a container of the source. An app's inputs, and its outputs, are in the order of their links.
 */
export interface Links {
  readonly source: Int32Array;
  readonly target: Int32Array;
  /** Indexes into `ports`: what the port is called at either end. */
  readonly sourcePort: Int32Array;
  readonly targetPort: Int32Array;
  /** 1 where the target consumes the source while it is written. */
  readonly streaming: Uint8Array;
}

/** A physical graph, or its template while nothing is placed. A drop is an index into the per-drop columns. */
export interface PhysicalGraph {
  readonly templates: readonly DropTemplate[];
  readonly ports: readonly string[];
  readonly locations: readonly Location[];

  readonly oids: readonly string[];
  /** DALiuGE's instance ids: a drop's position in its constructs, as in `0-3-1`. */
  readonly iids: readonly string[];
  readonly templateOf: Int32Array;
  /** An index into `locations`, or UNPLACED. */
  readonly locationOf: Int32Array;
  /** Seconds to run an app, or to move a data drop between hosts. */
  readonly weights: Float64Array;

  readonly links: Links;
}

export function templateOf(graph: PhysicalGraph, drop: number): DropTemplate {
  return graph.templates[graph.templateOf[drop]];
}

export function isApp(graph: PhysicalGraph, drop: number): boolean {
  return templateOf(graph, drop).isApp;
}

export function nameOf(graph: PhysicalGraph, drop: number): string {
  return templateOf(graph, drop).name || graph.oids[drop];
}

/** A drop as messages name it. */
export function dropLabel({ name, oid }: { name: string; oid: string }): string {
  return name === oid || name === "" ? `"${oid}"` : `"${name}" (${oid})`;
}

export function labelOf(graph: PhysicalGraph, drop: number): string {
  return dropLabel({ name: nameOf(graph, drop), oid: graph.oids[drop] });
}

export function indexByOid(graph: PhysicalGraph): Map<string, number> {
  const index = new Map<string, number>();
  for (let drop = 0; drop < graph.oids.length; drop++) index.set(graph.oids[drop], drop);
  return index;
}

import type { ConstructKind } from "./categories.ts";
import type { Findings } from "./findings.ts";
import type { Component, Items } from "./logical-graph.ts";

/**
 * A repetition: what is in it exists `size` times for each instance of its parent. Instances are numbered with the
 * outermost scope changing slowest, so those that share an outer instance are consecutive.
 */
export interface Scope {
  readonly kind: ConstructKind | "MPI" | "graph";
  readonly node: Pick<Component, "id" | "name">;
  readonly parent?: Scope;
  readonly steps: Step[];
  /** Gives the size. It is called once the parent and the scopes in `needs` are measured. */
  measure(): number;
  readonly needs: Scope[];
  size: number;
  /** The instances in the whole graph. */
  total: number;
  /** For a GroupBy, the Scatters whose indexes make up its own, slowest first. */
  keys?: Scope[];
  /** For a Scatter, what its copies are made for, if it has more than a count. */
  items?: Items;
}

/** A node that becomes one drop per instance of its scope. */
export interface Step {
  readonly component: Component;
  readonly scope: Scope;
  readonly isApp: boolean;
  readonly inputs: Wire[];
  readonly outputs: Wire[];
}

/** An ExclusiveForce, which exists once for each instance of its scope. */
export interface Force {
  readonly id: string;
  readonly scope: Scope;
}

/** Which instances of two steps are linked. */
export interface Pairing {
  readonly count: number;
  each(link: (source: number, target: number) => void): void;
}

export interface Wire {
  readonly source: Step;
  readonly target: Step;
  readonly sourcePort: string;
  readonly targetPort: string;
  readonly loopAware?: boolean;
  readonly closesLoop?: boolean;
  /** The Loop whose next iteration it leads to. */
  repeats?: Scope;
  /** A construct's own rule, called once sizes are known. Without one, nesting decides. */
  pair?: () => Pairing;
}

/** A logical graph whose constructs have been expanded into scopes, steps and wires. Nothing is multiplied yet. */
export class Outline {
  readonly scopes: Scope[] = [];
  readonly steps: Step[] = [];
  readonly wires: Wire[] = [];
  /** The ExclusiveForce that each step was drawn in, if any. */
  readonly forces = new Map<Step, Force>();
  readonly root: Scope = this.addScope("graph", { id: "", name: "" }, undefined, () => 1);
  readonly findings: Findings;

  constructor(findings: Findings) {
    this.findings = findings;
  }

  addScope(kind: Scope["kind"], node: Scope["node"], parent: Scope | undefined, measure: () => number): Scope {
    const scope = { kind, node, parent, measure, steps: [], needs: [], size: 1, total: 1 };
    this.scopes.push(scope);
    return scope;
  }

  addStep(component: Component, scope: Scope, isApp: boolean): Step {
    const step = { component, scope, isApp, inputs: [], outputs: [] };
    this.steps.push(step);
    homeOf(step).steps.push(step);
    return step;
  }

  addWire(wire: Wire): void {
    this.wires.push(wire);
    wire.source.outputs.push(wire);
    wire.target.inputs.push(wire);
  }
}

/** The construct that a step was drawn in. An MPI app has a scope of its own within it, for its ranks. */
export function homeOf({ scope }: Step): Scope {
  return scope.kind === "MPI" ? (scope.parent as Scope) : scope;
}

/** A scope and those around it, innermost first. */
export function chainOf(scope: Scope): Scope[] {
  const chain = [];
  for (let each: Scope | undefined = scope; each; each = each.parent) chain.push(each);
  return chain;
}

export function isWithin(inner: Scope, outer: Scope): boolean {
  return chainOf(inner).includes(outer);
}

export function commonScope(a: Scope, b: Scope): Scope {
  const around = chainOf(b);
  return chainOf(a).find((scope) => around.includes(scope)) as Scope;
}

/** The index in `outer` of an instance of `inner`. */
export function indexIn(outer: Scope, inner: Scope, instance: number): number {
  return Math.floor(instance / (inner.total / outer.total)) % outer.size;
}

import { quoted } from "../findings.ts";
import type { LogicalNode } from "../logical-graph.ts";
import { chainOf, isWithin, type Outline, type Pairing, type Scope, type Step, type Wire } from "../outline.ts";
import { toAllWithin } from "../pairing.ts";
import type { Arrival } from "./construct.ts";

/** A width that no input exceeds. */
export const ALL = Number.MAX_SAFE_INTEGER;

/** Cuts the instances of its inputs into batches, with one instance of its scope for each. */
export class Batches {
  readonly scope: Scope;
  readonly arrivals: Arrival[] = [];
  private readonly around: Scope;
  private readonly outline: Outline;
  private readonly givenWidth: number | undefined;

  constructor(node: LogicalNode, around: Scope, outline: Outline, width: number | undefined) {
    this.around = around;
    this.outline = outline;
    this.givenWidth = width;
    this.scope = outline.addScope("Gather", node, around, () =>
      this.arrivals.reduce((most, { source }) => Math.max(most, this.batchesOf(source)), 1),
    );
  }

  /** Without a count, DALiuGE takes one input at a time. It knows no items, whose number the author cannot know. */
  get width(): number {
    const isOfItems = ({ source }: Arrival): boolean =>
      chainOf(source.scope).some((scope) => scope.items && !isWithin(this.around, scope));
    return this.givenWidth ?? (this.arrivals.some(isOfItems) ? ALL : 1);
  }

  receive(arrival: Arrival): void {
    this.arrivals.push(arrival);
    this.scope.needs.push(arrival.source.scope);
  }

  private instancesOf(source: Step): number {
    return isWithin(source.scope, this.around) ? source.scope.total / this.around.total : 1;
  }

  private batchesOf(source: Step): number {
    return Math.ceil(this.instancesOf(source) / this.width);
  }

  /** Wires every input to a step in the scope. */
  feed(target: Step, port?: string): void {
    for (const arrival of this.arrivals) {
      const pair = this.ruleFor(arrival.source, target);
      this.outline.addWire({ ...arrival, target, targetPort: port ?? arrival.targetPort, pair });
    }
  }

  /** An input from further out than the Gather itself is not cut up. */
  ruleFor(source: Step, target: Step): Wire["pair"] {
    return isWithin(source.scope, this.around) ? () => this.pair(source, target) : undefined;
  }

  private pair(source: Step, target: Step): Pairing {
    const { scope, width } = this;
    if (this.batchesOf(source) < scope.size) {
      const message = `it reaches only ${this.batchesOf(source)} of the ${scope.size} instances of ${quoted(scope.node)}`;
      this.outline.findings.warning(source.component, message, "To reach them all, link it to a node in the Gather.");
    }
    const instances = this.instancesOf(source);
    return toAllWithin(scope, target, source.scope.total, (from) => {
      return Math.floor(from / instances) * scope.size + Math.floor((from % instances) / width);
    });
  }
}

import { asNumber } from "@freshet/graph/params";
import { isAppComponent } from "../categories.ts";
import { type Component, type LogicalNode, type Side, settingOf } from "../logical-graph.ts";
import type { Outline, Scope, Step, Wire } from "../outline.ts";

/** A link, as the construct at one of its ends sees it. */
export interface Crossing {
  side: Side;
  /** Whether the other end is in the construct. */
  inside: boolean;
  other: LogicalNode;
}

/** A wire whose target is still to be chosen. */
export type Arrival = Omit<Wire, "target">;

/** What a node has been expanded into. */
export interface Expansion {
  /** Where the nodes drawn in it go. */
  readonly scope: Scope;
  /** Where the data nodes beside it that it writes go, if it multiplies them. */
  readonly products?: Scope;
  /** Wires a link that ends at the node. */
  receive(arrival: Arrival, crossing: Crossing): void;
  /** Gives `deliver` the steps that a link from the node starts at, now or on `depart`. */
  send(crossing: Crossing, deliver: (source: Step, rule?: (target: Step) => Wire["pair"]) => void): void;
  /** Sends what had to wait until every link had arrived. */
  depart?(): void;
  /** Adds the wires that the construct implies, once those drawn are there. */
  finish?(): void;
}

/** Expands a node that was drawn in `around`. */
export type Rule = (node: LogicalNode, around: Scope, outline: Outline) => Expansion;

/** What may stand in place of a count. */
const OTHER_COUNTS = new Map([
  ["num_of_copies", ", or its items to a pattern of files or a JSON list"],
  ["num_of_inputs", ', or to "all"'],
]);

/** A whole number of at least 1 from the first of these fields. If there is none, that is a problem, and it is 1. */
export function countOf(component: Component, names: string[], { findings }: Outline, fallback?: number): number {
  const given = settingOf(component, ...names) ?? fallback;
  const count = asNumber(given);
  if (count !== undefined && Number.isInteger(count) && count >= 1) return count;
  const message =
    given === undefined
      ? `this ${component.category} has no count`
      : `${names[0]} cannot be ${JSON.stringify(given).slice(0, 60)}`;
  const otherwise = OTHER_COUNTS.get(names[0]) ?? "";
  findings.problem(component, message, `Set its ${names[0]} to a whole number of at least 1${otherwise}.`);
  return 1;
}

/** Adds an app or a data node. An MPI app has one drop per rank. */
export function addComponent(component: Component, scope: Scope, outline: Outline): Step {
  if (component.category.toLowerCase() !== "mpi") return outline.addStep(component, scope, isAppComponent(component));
  const ranks = countOf(component, ["num_of_procs"], outline, 1);
  return outline.addStep(
    component,
    outline.addScope("MPI", component, scope, () => ranks),
    true,
  );
}

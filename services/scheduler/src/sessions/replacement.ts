import { PlanningOptions } from "@freshet/api/planning";
import type { Agent, SessionOptions } from "@freshet/api/session";
import { type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";
import { isFinal } from "@freshet/graph/states";
import type { Planner } from "../planning/planner.ts";

export interface Replacement {
  graph: PhysicalGraph;
  /** With the resets of the recovery applied. */
  table: StateTable;
  before: Placement;
  anchored: Uint8Array;
  /** The agents that take work, and the draining ones that keep what is anchored to them. */
  working: readonly Agent[];
  lingering: readonly Agent[];
  options: SessionOptions;
  /** As in a PlanningRequest. */
  together: Int32Array | undefined;
}

/** Places what is left of a graph. What is anchored stays, and so does what the user pinned while its host lives. */
export async function placeAgain(plan: Planner, request: Replacement, signal: AbortSignal): Promise<Placement> {
  const { graph, table, before, anchored, working, lingering, options, together } = request;
  const hosts = [...working, ...lingering].map((agent) => agent.name);
  const newIndex = before.hosts.map((name) => hosts.indexOf(name));
  const fixed = before.hostOf.map((host, drop) => {
    const stays = anchored[drop] || graph.locationOf[drop] !== UNPLACED || isFinal(table.states[drop]);
    return stays && newIndex[host] < working.length ? newIndex[host] : -1;
  });
  // An app that has ended is given no demands. Otherwise the planner would refuse the graph once the only host that was
  // large enough for that app has gone.
  const templates = [...graph.templates, { isApp: true, dropclass: "", name: "", params: {} }];
  const isOver = (drop: number): boolean =>
    isFinal(table.states[drop]) && graph.templates[graph.templateOf[drop]].isApp;
  const left: PhysicalGraph = {
    ...graph,
    templates,
    templateOf: graph.templateOf.map((template, drop) => (isOver(drop) ? templates.length - 1 : template)),
    weights: graph.weights.map((weight, drop) => (isOver(drop) ? 0 : weight)),
  };
  // The user's planning options were meant for the whole graph on the whole fleet, so the quick defaults are used here.
  const quick = PlanningOptions.create();
  const placement = await plan({
    graph: left,
    hosts: working,
    options: quick,
    fixed,
    together,
    shrinkToFit: options.simulate,
    signal,
  });
  const hostOf = placement.hostOf.map((host, drop) =>
    anchored[drop] && newIndex[before.hostOf[drop]] >= 0 ? newIndex[before.hostOf[drop]] : host,
  );
  return { ...placement, hosts, hostOf };
}

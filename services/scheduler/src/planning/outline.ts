import type { Links, PhysicalGraph } from "@freshet/graph/graph";
import { appSettings, settingsOf } from "@freshet/graph/settings";
import { inputError } from "@freshet/input/problems";
import { type Demands, resolveDemands } from "./demands.ts";
import { NONE, type Pins, resolvePins } from "./pins.ts";
import type { PlanningHost, PlanningRequest } from "./planner.ts";

const MOST_SORTED_BY_OID = 50_000;

/** What planning needs of a request, as numbers that are cheap to hand to a thread. */
export interface Outline {
  hosts: readonly PlanningHost[];
  isApp: Uint8Array;
  weights: Float64Array;
  links: Pick<Links, "source" | "target" | "streaming">;
  demands: Demands;
  pins: Pins;
  /** Per drop, the number of its ExclusiveForce group, or NONE. */
  forceOf: Int32Array;
  /** Per drop, its `start_priority`. Left out if no app has one. */
  preferences?: Float64Array;
  /** As in the request. */
  together?: Int32Array;
  /** Settles equal priorities, so that a plan holds however a file lists its drops. Left out for a large graph. */
  oids?: readonly string[];
}

export function outlineOf(request: PlanningRequest): Outline {
  const { graph, hosts } = request;
  if (hosts.length === 0) throw inputError("there is no host to run on", "Start an agent, or name the nodes.");
  const pins = resolvePins(request);
  const appTemplates = graph.templates.map((template) => Number(template.isApp));
  const isApp = new Uint8Array(graph.oids.length);
  for (let drop = 0; drop < isApp.length; drop++) isApp[drop] = appTemplates[graph.templateOf[drop]];
  const { source, target, streaming } = graph.links;
  return {
    hosts,
    isApp,
    weights: graph.weights,
    links: { source, target, streaming },
    demands: resolveDemands(request, pins.hostOf),
    pins,
    forceOf: forceGroups(graph),
    preferences: preferencesOf(graph),
    together: request.together,
    oids: hosts.length > 1 && isApp.length <= MOST_SORTED_BY_OID ? graph.oids : undefined,
  };
}

function preferencesOf({ templates, templateOf }: PhysicalGraph): Float64Array | undefined {
  const values = templates.map(({ isApp, params }) => (isApp ? appSettings(params).start_priority : 0));
  return values.some(Boolean) ? Float64Array.from(templateOf, (template) => values[template]) : undefined;
}

function forceGroups(graph: PhysicalGraph): Int32Array {
  const forceOf = new Int32Array(graph.oids.length).fill(NONE);
  const names = graph.templates.map((template) => settingsOf(template).exclusive_force);
  if (!names.some(Boolean)) return forceOf;
  const numbers = new Map<string, number>();
  for (let drop = 0; drop < forceOf.length; drop++) {
    const name = names[graph.templateOf[drop]];
    if (!name) continue;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    forceOf[drop] = numbers.get(name) as number;
  }
  return forceOf;
}

/** Whether any drop's host is still to be chosen. */
export function leavesChoice({ hosts, pins }: Outline): boolean {
  return hosts.length > 1 && pins.hostOf.includes(NONE);
}

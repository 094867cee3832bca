import { type Counts, countIn } from "@freshet/input/counts";
import type { DropTemplate, Params } from "./graph.ts";
import { appSettings } from "./settings.ts";

/** What an app holds while it runs. The planner and the agents both read it here, so they agree. */
export interface Demand {
  cpus: number;
  memoryBytes: number;
  /** A whole number, or a fraction of one GPU. */
  gpus: number;
  /** Of its host's named resources. No count is 0. */
  resources: Counts;
  /** Of the resources that the whole session shares. No count is 0. */
  limited: Counts;
  /** The Pegasus site that it must run at; empty for any. */
  site: string;
}

const NOTHING: Counts = {};

export const NO_DEMAND: Demand = { cpus: 0, memoryBytes: 0, gpus: 0, resources: NOTHING, limited: NOTHING, site: "" };

/** `sessionLimits` are those of all the session's nodes, which also bind one that names them only in `resources`. */
export function demandOf(params: Params, sessionLimits = NOTHING): Demand {
  const { num_cpus: cpus, num_gpus: gpus, memory_mb: mebibytes, execution_site: site } = appSettings(params);
  const { resources = NOTHING, session_limits: limits = NOTHING } = appSettings(params);
  const ofHost = Object.entries(resources).filter(([name]) => !Object.hasOwn(limits, name));
  const limitedByOthers = ofHost.filter(([name]) => Object.hasOwn(sessionLimits, name));
  const ofSession = Object.keys(limits).map((name): [string, number] => [
    name,
    Object.hasOwn(resources, name) ? resources[name] : 1,
  ]);
  return {
    cpus: cpus < 0 ? 1 : Math.ceil(cpus),
    memoryBytes: Math.ceil(mebibytes * 2 ** 20),
    gpus: gpus > 1 ? Math.ceil(gpus) : gpus,
    resources: sortedCounts(ofHost),
    limited: sortedCounts([...ofSession, ...limitedByOthers]),
    site,
  };
}

function sortedCounts(entries: [string, number][]): Counts {
  const held = entries.filter(([, count]) => count > 0);
  return held.length === 0 ? NOTHING : Object.fromEntries(held.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function isLimited({ limited }: Demand): boolean {
  return Object.keys(limited).length > 0;
}

/** Equal for demands that ask for the same besides cores, memory and a site, and empty if that is nothing. */
export function scarceKey(demand: Demand): string {
  const { gpus, resources, limited } = demand;
  const isPlain = gpus === 0 && Object.keys(resources).length === 0 && !isLimited(demand);
  return isPlain ? "" : JSON.stringify([gpus, resources, limited]);
}

/** The sizes of the resources that a whole session shares. Where nodes disagree on one, the smallest counts. */
export function sessionLimitsOf(templates: readonly DropTemplate[]): Counts {
  const sizes = new Map<string, number>();
  for (const { isApp, params } of templates) {
    const limits = isApp ? appSettings(params).session_limits : undefined;
    for (const name in limits) sizes.set(name, Math.min(countIn(limits, name), sizes.get(name) ?? Infinity));
  }
  return Object.fromEntries(sizes);
}

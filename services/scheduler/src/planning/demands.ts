import { labelOf } from "@freshet/graph/graph";
import { type Demand, demandOf } from "@freshet/graph/settings";
import { InputError, type Problem } from "@freshet/input/problems";
import { fits, listHosts, memoryOf, NO_DEMAND, servesSite } from "./hosts.ts";
import { NONE } from "./pins.ts";
import type { PlanningHost, PlanningRequest } from "./planner.ts";

export interface Demands {
  /** The distinct demands. */
  kinds: Demand[];
  /** Per drop, an index into `kinds`. */
  kindOf: Int32Array;
}

/** What each drop takes of its host. An app that fits no host, or not the one that it is pinned to, is an InputError. */
export function resolveDemands({ graph, hosts, shrinkToFit }: PlanningRequest, pinOf: Int32Array): Demands {
  const kinds: Demand[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (demand: Demand): number => {
    const key = `${demand.cpus} ${demand.memoryBytes} ${demand.site}`;
    if (!numbers.has(key)) numbers.set(key, kinds.push(demand) - 1);
    return numbers.get(key) as number;
  };
  const asked = graph.templates.map(({ isApp, params }) => numberOf(isApp ? demandOf(params) : NO_DEMAND));
  const kindOf = new Int32Array(pinOf.length);
  for (let drop = 0; drop < kindOf.length; drop++) kindOf[drop] = asked[graph.templateOf[drop]];

  // An app that reads a stream runs beside its producer, on no cores of its own.
  const streamed = [...kinds].map(({ site }) => numberOf({ ...NO_DEMAND, site }));
  const { streaming, target } = graph.links;
  for (let link = streaming.indexOf(1); link !== NONE; link = streaming.indexOf(1, link + 1)) {
    kindOf[target[link]] = streamed[asked[graph.templateOf[target[link]]]];
  }

  const problems: Problem[] = [];
  const granted = new Map<number, number>();
  const fitsAll = kinds.map((demand) => hosts.every((host) => fits(demand, host)));
  for (let drop = 0; drop < kindOf.length; drop++) {
    if (fitsAll[kindOf[drop]]) continue;
    const slot = kindOf[drop] * (hosts.length + 1) + pinOf[drop] + 1;
    if (!granted.has(slot)) {
      const candidates = pinOf[drop] === NONE ? hosts : [hosts[pinOf[drop]]];
      const demand = shrinkToFit ? shrink(kinds[kindOf[drop]], candidates) : kinds[kindOf[drop]];
      if (!candidates.some((host) => fits(demand, host))) {
        problems.push({ file: "", place: `app ${labelOf(graph, drop)}`, ...explainMisfit(demand, candidates) });
      }
      granted.set(slot, numberOf(demand));
    }
    kindOf[drop] = granted.get(slot) as number;
  }
  if (problems.length > 0) throw new InputError(problems);
  return { kinds, kindOf };
}

function largest(hosts: readonly PlanningHost[], size: (host: PlanningHost) => number): PlanningHost {
  return hosts.reduce((best, host) => (size(host) > size(best) ? host : best));
}

function shrink(demand: Demand, hosts: readonly PlanningHost[]): Demand {
  const atSite = hosts.filter((host) => servesSite(host, demand.site));
  if (atSite.length === 0 || atSite.some((host) => fits(demand, host))) return demand;
  const host = largest(atSite, (each) =>
    Math.min(each.cores / (demand.cpus || 1), memoryOf(each) / demand.memoryBytes),
  );
  const cpus = Math.min(demand.cpus, host.cores);
  return { cpus, memoryBytes: Math.min(demand.memoryBytes, memoryOf(host)), site: demand.site };
}

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

function explainMisfit(demand: Demand, hosts: readonly PlanningHost[]): Pick<Problem, "message" | "remedy"> {
  const atSite = hosts.filter((host) => servesSite(host, demand.site));
  if (atSite.length === 0) {
    const sites = [...new Set(hosts.map((host) => `"${host.site}"`))].join(", ");
    return {
      message: `it must run at site "${demand.site}", but ${listHosts(hosts)} can offer only ${sites}`,
      remedy: "Start an agent at that site, or choose another site.",
    };
  }
  const withCores = atSite.filter((host) => host.cores >= demand.cpus);
  if (withCores.length === 0) {
    const { name, cores } = largest(atSite, (host) => host.cores);
    return {
      message: `it needs ${demand.cpus} cores, but the largest host open to it, ${name}, has ${cores}`,
      remedy: "Lower its num_cpus, or use a host with more cores.",
    };
  }
  const { name, memoryBytes } = largest(withCores, memoryOf);
  return {
    message: `it needs ${mebibytes(demand.memoryBytes)} of memory, but the largest host with the cores for it, ${name}, has ${mebibytes(memoryBytes)}`,
    remedy: "Lower its memory_mb, or use a host with more memory.",
  };
}

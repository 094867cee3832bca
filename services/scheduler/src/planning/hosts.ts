import type { Demand } from "@freshet/graph/demand";
import { offers } from "@freshet/graph/stock";
import { countIn } from "@freshet/input/counts";
import { listed } from "@freshet/input/listing";
import type { PlanningHost } from "./planner.ts";

/** DALiuGE's size of a node. */
export const DEFAULT_CORES = 8;

export function servesSite(host: PlanningHost, site: string): boolean {
  return site === "" || host.site === "*" || host.site === site;
}

/** A host that states no memory sets no limit on it. */
export function memoryOf(host: PlanningHost): number {
  return host.memoryBytes > 0 ? host.memoryBytes : Number.MAX_SAFE_INTEGER;
}

/** Of a resource that the whole session shares. Only a host that offers some sets a limit of its own. */
export function mostHeldOn(host: PlanningHost, resource: string): number {
  return countIn(host.resources, resource) || Number.POSITIVE_INFINITY;
}

export function fits(demand: Demand, host: PlanningHost): boolean {
  const { cpus, memoryBytes, site, limited } = demand;
  for (const name in limited) if (limited[name] > mostHeldOn(host, name)) return false;
  return cpus <= host.cores && memoryBytes <= memoryOf(host) && servesSite(host, site) && offers(host, demand);
}

/** The largest part that the demand takes of any of the host's GPUs and named resources, from 0 to 1. */
export function scarceShare({ gpus, resources }: Demand, host: PlanningHost): number {
  let share = gpus > 0 ? gpus / (host.gpus ?? 0) : 0;
  for (const name in resources) share = Math.max(share, resources[name] / countIn(host.resources, name));
  return Math.min(share, 1);
}

export function listHosts(hosts: readonly PlanningHost[]): string {
  const names = hosts.map(({ name }) => name);
  return listed(names, 20);
}

export function totalCores(hosts: readonly PlanningHost[]): number {
  return hosts.reduce((sum, host) => sum + host.cores, 0);
}

/** The hosts' indexes by descending cores. */
export function largestFirst(hosts: readonly PlanningHost[]): number[] {
  return Array.from(hosts.keys()).sort((a, b) => hosts[b].cores - hosts[a].cores);
}

/** Sets of hosts by number, since a million apps have few distinct ones between them. Set 0 holds every host. */
export class HostSets {
  readonly members: number[][] = [];
  private readonly numbers = new Map<string, number>();
  private readonly intersections = new Map<string, number>();

  constructor(private readonly hosts: readonly PlanningHost[]) {
    this.numberOf(hosts.map((_, index) => index));
  }

  only(host: number): number {
    return this.numberOf([host]);
  }

  fitting(demand: Demand): number {
    return this.numberOf(this.members[0].filter((host) => fits(demand, this.hosts[host])));
  }

  intersection(a: number, b: number): number {
    if (a === b || b === 0) return a;
    if (a === 0) return b;
    const key = `${a} ${b}`;
    let set = this.intersections.get(key);
    if (set === undefined) {
      set = this.numberOf(this.members[a].filter((host) => this.members[b].includes(host)));
      this.intersections.set(key, set);
    }
    return set;
  }

  /** The members are in ascending order. */
  numberOf(members: number[]): number {
    const key = members.join();
    let set = this.numbers.get(key);
    if (set === undefined) {
      set = this.members.push(members) - 1;
      this.numbers.set(key, set);
    }
    return set;
  }
}

import { type Demand, demandOf, NO_DEMAND, scarceKey, sessionLimitsOf } from "@freshet/graph/demand";
import { labelOf } from "@freshet/graph/graph";
import { offers, withinOffer } from "@freshet/graph/stock";
import { type Counts, countIn } from "@freshet/input/counts";
import { InputError, type Problem } from "@freshet/input/problems";
import { fits, listHosts, memoryOf, mostHeldOn, servesSite } from "./hosts.ts";
import { NONE } from "./pins.ts";
import type { PlanningHost, PlanningRequest } from "./planner.ts";

export interface Demands {
  /** The distinct demands. */
  kinds: Demand[];
  /** Per drop, an index into `kinds`. */
  kindOf: Int32Array;
  /** The sizes of the resources that the whole session shares. */
  limits: Counts;
}

type Misfit = Pick<Problem, "message" | "remedy">;

/** What each drop takes of its host. An app that fits no host, or not the one that it is pinned to, is an InputError. */
export function resolveDemands(request: PlanningRequest, pinOf: Int32Array): Demands {
  const { graph, hosts, shrinkToFit, hostsAreImagined } = request;
  const kinds: Demand[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (demand: Demand): number => {
    const key = `${demand.cpus} ${demand.memoryBytes} ${scarceKey(demand)} ${demand.site}`;
    if (!numbers.has(key)) numbers.set(key, kinds.push(demand) - 1);
    return numbers.get(key) as number;
  };
  const limits = sessionLimitsOf(graph.templates);
  const asked = graph.templates.map(({ isApp, params }) => {
    const demand = isApp ? demandOf(params, limits) : NO_DEMAND;
    return numberOf(hostsAreImagined && scarceKey(demand) ? onlyMentioned(demand, hosts) : demand);
  });
  const kindOf = new Int32Array(pinOf.length);
  for (let drop = 0; drop < kindOf.length; drop++) kindOf[drop] = asked[graph.templateOf[drop]];

  const problems: Problem[] = [];
  const refused = new Set<number>();
  const refuseOnce = (drop: number, misfit: Misfit): void => {
    if (!refused.has(kindOf[drop])) problems.push({ file: "", place: `app ${labelOf(graph, drop)}`, ...misfit });
    refused.add(kindOf[drop]);
  };
  const excesses = kinds.map((demand) => explainExcess(demand, limits));
  for (let drop = 0, any = excesses.some(Boolean); any && drop < kindOf.length; drop++) {
    const excess = excesses[kindOf[drop]];
    if (excess) refuseOnce(drop, excess);
  }

  // An app that reads a stream runs beside its producer, on no cores of its own.
  const streamed = [...kinds].map(({ site }) => numberOf({ ...NO_DEMAND, site }));
  const { streaming, target } = graph.links;
  for (let link = streaming.indexOf(1); link !== NONE; link = streaming.indexOf(1, link + 1)) {
    if (scarceKey(kinds[kindOf[target[link]]])) refuseOnce(target[link], STREAM_CANNOT_WAIT);
    kindOf[target[link]] = streamed[asked[graph.templateOf[target[link]]]];
  }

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
  return { kinds, kindOf, limits };
}

const STREAM_CANNOT_WAIT: Misfit = {
  message: "it reads a stream, so it must start with its producer and cannot wait for a GPU or a named resource",
  remedy: "Ask for them on the producer, or make the stream an ordinary input.",
};

function explainExcess({ limited }: Demand, limits: Counts): Misfit | undefined {
  const name = Object.keys(limited).find((each) => limited[each] > limits[each]);
  if (name === undefined) return undefined;
  return {
    message: `it needs ${limited[name]} of "${name}", but the session is limited to ${limits[name]}`,
    remedy: "Lower its resources, or raise session_limits on every node that names it.",
  };
}

function onlyMentioned(demand: Demand, hosts: readonly PlanningHost[]): Demand {
  const mentioned = Object.entries(demand.resources).filter(([name]) =>
    hosts.some(({ resources = {} }) => Object.hasOwn(resources, name)),
  );
  const gpus = hosts.some((host) => host.gpus) ? demand.gpus : 0;
  return { ...demand, gpus, resources: Object.fromEntries(mentioned) };
}

function largest(hosts: readonly PlanningHost[], size: (host: PlanningHost) => number): PlanningHost {
  return hosts.reduce((best, host) => (size(host) > size(best) ? host : best));
}

function shrink(demand: Demand, hosts: readonly PlanningHost[]): Demand {
  const atSite = hosts.filter((host) => servesSite(host, demand.site));
  if (atSite.length === 0 || atSite.some((host) => fits(demand, host))) return demand;
  const equipped = atSite.filter((each) => offers(each, demand));
  const host = largest(equipped.length > 0 ? equipped : atSite, (each) =>
    Math.min(each.cores / (demand.cpus || 1), memoryOf(each) / demand.memoryBytes),
  );
  const cpus = Math.min(demand.cpus, host.cores);
  const memoryBytes = Math.min(demand.memoryBytes, memoryOf(host));
  const limited = Object.entries(demand.limited).map(([name, count]) => [
    name,
    Math.min(count, mostHeldOn(host, name)),
  ]);
  return { ...demand, ...withinOffer(demand, host), cpus, memoryBytes, limited: Object.fromEntries(limited) };
}

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

function explainMisfit(demand: Demand, hosts: readonly PlanningHost[]): Misfit {
  const atSite = hosts.filter((host) => servesSite(host, demand.site));
  if (atSite.length === 0) {
    const sites = [...new Set(hosts.map((host) => `"${host.site}"`))].join(", ");
    return {
      message: `it must run at site "${demand.site}", but ${listHosts(hosts)} can offer only ${sites}`,
      remedy: "Start an agent at that site, or choose another site.",
    };
  }
  let open = atSite;
  for (const { wanted, offeredBy, what, remedy } of scarceWants(demand)) {
    const best = largest(open, offeredBy);
    if (offeredBy(best) < wanted) {
      const most = offeredBy(best) > 0 ? `the best host open to it, ${best.name}, has ${offeredBy(best)}` : undefined;
      return { message: `it needs ${wanted} ${what}, but ${most ?? `there is none on ${listHosts(open)}`}`, remedy };
    }
    open = open.filter((host) => offeredBy(host) >= wanted);
  }
  const withCores = open.filter((host) => host.cores >= demand.cpus);
  if (withCores.length === 0) {
    const { name, cores } = largest(open, (host) => host.cores);
    return {
      message: `it needs ${demand.cpus} cores, but the largest host open to it, ${name}, has ${cores}`,
      remedy: `Lower its num_cpus, or use a host with more cores. To run it anyway, give --cores ${demand.cpus}.`,
    };
  }
  const { name, memoryBytes } = largest(withCores, memoryOf);
  return {
    message: `it needs ${mebibytes(demand.memoryBytes)} of memory, but the largest host with the cores for it, ${name}, has ${mebibytes(memoryBytes)}`,
    remedy: "Lower its memory_mb, or use a host with more memory.",
  };
}

function scarceWants({ gpus, resources, limited }: Demand) {
  return [
    {
      wanted: gpus,
      what: gpus > 1 ? "GPUs" : "GPU",
      offeredBy: (host: PlanningHost) => host.gpus ?? 0,
      remedy: `Lower its num_gpus, or give an agent --gpus ${Math.ceil(gpus)}.`,
    },
    ...Object.entries(resources).map(([name, wanted]) => ({
      wanted,
      what: `of "${name}"`,
      offeredBy: (host: PlanningHost) => countIn(host.resources, name),
      remedy: `Give an agent --resource ${name}=${wanted}, or give the node session_limits if the whole session shares it.`,
    })),
    ...Object.entries(limited).map(([name, wanted]) => ({
      wanted,
      what: `of "${name}"`,
      offeredBy: (host: PlanningHost) => mostHeldOn(host, name),
      remedy: `Lower its resources, or give an agent --resource ${name}=${wanted}.`,
    })),
  ];
}

import { isDeepStrictEqual } from "node:util";
import { demandOf, scarceKey } from "@freshet/graph/demand";
import { labelOf, type PhysicalGraph, UNPLACED } from "@freshet/graph/graph";
import { InputError } from "@freshet/input/problems";
import { listHosts } from "./hosts.ts";
import type { PlanningHost, PlanningRequest } from "./planner.ts";

export const NONE = -1;

const PARTITION = /^#(\d+)$/;
const LOOPBACK = new Set(["localhost", "127.0.0.1", "::1", "0.0.0.0"]);
const MOST_NAMED = 20;

export interface Pins {
  /** Per drop, the host that it must stay on, or NONE. */
  hostOf: Int32Array;
  /** Per drop, the partition whose drops it stays with on a host yet to be chosen, or NONE. */
  partitionOf: Int32Array;
}

/** Reads what the graph's locations ask for. Partition `#k` goes to the k-th host when all hosts are alike and suffice. */
export function resolvePins({ graph, hosts, fixed, shrinkToFit }: PlanningRequest): Pins {
  const partitionOf = new Int32Array(graph.oids.length).fill(NONE);
  if (fixed) return { hostOf: fixed.slice(), partitionOf };

  const used = new Set(graph.locations.length > 0 ? graph.locationOf : undefined);
  const nodes = new Set(graph.locations.filter(({ node }, index) => node && used.has(index)).map(({ node }) => node));
  const named = new Map([...nodes].map((node) => [node, findHost(node, hosts)]));
  const unnamed = [...nodes].filter((node) => named.get(node) === NONE);
  const unknown = unnamed.filter((node) => !PARTITION.test(node) && !LOOPBACK.has(withoutPort(node)));
  if (unknown.length > 0 && !(shrinkToFit && hosts.length === 1)) throw unknownHosts(graph, unknown, hosts);

  const numbered = unnamed.map((node) => Number(PARTITION.exec(node)?.[1]));
  const mayGoInOrder =
    numbered.every((number) => number < hosts.length) && hosts.every((host) => alike(host, hosts[0]));
  const inOrder = mayGoInOrder && (hosts.every((host) => offersSame(host, hosts[0])) || !asksForScarce(graph));
  if (inOrder || hosts.length === 1) {
    for (const [index, node] of unnamed.entries()) named.set(node, inOrder ? numbered[index] : 0);
  }
  const partitions = new Map(unnamed.map((node, index) => [node, index]));
  const hostAt = graph.locations.map(({ node }) => named.get(node) ?? NONE);
  const partitionAt = graph.locations.map(({ node }) => partitions.get(node) ?? NONE);
  const hostOf = new Int32Array(graph.oids.length).fill(NONE);
  for (let drop = 0; drop < hostOf.length; drop++) {
    const location = graph.locationOf[drop];
    if (location === UNPLACED) continue;
    hostOf[drop] = hostAt[location];
    if (hostOf[drop] === NONE) partitionOf[drop] = partitionAt[location];
  }
  return { hostOf, partitionOf };
}

/** Gives the host that the graph asks for by name. A partition such as `#0` is no such wish. */
export function namedPins(graph: PhysicalGraph, hosts: readonly PlanningHost[]): (drop: number) => number | undefined {
  const hostAt = graph.locations
    .map(({ node }) => findHost(node, hosts))
    .map((host) => (host === NONE ? undefined : host));
  return (drop) => hostAt[graph.locationOf[drop]];
}

function alike(a: PlanningHost, b: PlanningHost): boolean {
  return a.cores === b.cores && a.memoryBytes === b.memoryBytes && a.site === b.site;
}

function offersSame(a: PlanningHost, b: PlanningHost): boolean {
  return (a.gpus ?? 0) === (b.gpus ?? 0) && isDeepStrictEqual(a.resources ?? {}, b.resources ?? {});
}

/** An agent offers the GPUs that it finds, which must make no difference to a graph that asks for none. */
function asksForScarce({ templates }: PhysicalGraph): boolean {
  return templates.some(({ isApp, params }) => isApp && scarceKey(demandOf(params)) !== "");
}

/** DALiuGE writes a node as `host`, `host:port` or `host:port:events:rpc`. */
function findHost(node: string, hosts: readonly PlanningHost[]): number {
  const spellings = [node, node.split(":").slice(0, 2).join(":"), withoutPort(node)];
  for (const spelling of spellings) {
    const index = hosts.findIndex((host) => host.name === spelling);
    if (index !== NONE) return index;
  }
  return hosts.findIndex((host) => withoutPort(host.name) === node);
}

function withoutPort(node: string): string {
  return /^\[(.+)\]/.exec(node)?.[1] ?? /^([^:]+)(:\d+)+$/.exec(node)?.[1] ?? node;
}

function unknownHosts(graph: PhysicalGraph, nodes: string[], hosts: readonly PlanningHost[]): InputError {
  return new InputError(
    nodes.slice(0, MOST_NAMED).map((node) => {
      const drop = graph.locationOf.findIndex((location) => graph.locations[location]?.node === node);
      return {
        file: "",
        place: `drop ${labelOf(graph, drop)}`,
        message: `it is pinned to "${node}", but the hosts are ${listHosts(hosts)}`,
        remedy: "Start an agent of that name, or place the graph again with `freshet partition` or `freshet map`.",
      };
    }),
  );
}

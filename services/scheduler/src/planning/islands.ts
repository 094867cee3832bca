import type { Outline } from "./outline.ts";
import { NONE } from "./pins.ts";
import { forEachTransfer } from "./traffic.ts";

/**
 * Groups hosts into islands of even size or workload, and returns each host's. An island grows from the first host left over by
 * taking in whichever exchanges the most data with it.
 */
export function formIslands(outline: Outline, hostOf: Int32Array, count: number, byWorkload = false): number[] {
  const { hosts, weights } = outline;
  if (count <= 1) return hosts.map(() => 0);
  const traffic = hosts.map(() => new Map<number, number>());
  forEachTransfer(outline, hostOf, (data, other) => {
    const home = hostOf[data];
    // Data of no stated weight still counts, for graphs that state none.
    const sum = (traffic[home].get(other) ?? 0) + (weights[data] || 1e-6);
    traffic[home].set(other, sum);
    traffic[other].set(home, sum);
  });
  const islandOf = hosts.map(() => NONE);
  const loads = byWorkload ? workloads(outline, hostOf) : hosts.map(() => 1);
  let left = hosts.length;
  let loadLeft = loads.reduce((sum, load) => sum + load, 0);
  for (let island = 0; island < count; island++) {
    const pull = new Float64Array(hosts.length);
    const later = count - island - 1;
    const share = loadLeft / (later + 1);
    // Each later island is left a host, and the last takes all that remain.
    for (let taken = 0, size = 0; left > 0 && (size === 0 || later === 0 || (taken < share && left > later)); size++) {
      let best = islandOf.indexOf(NONE);
      for (let host = best; host < hosts.length; host++)
        if (islandOf[host] === NONE && pull[host] > pull[best]) best = host;
      if (byWorkload && size > 0 && later > 0 && taken + loads[best] / 2 > share) break;
      islandOf[best] = island;
      taken += loads[best];
      loadLeft -= loads[best];
      left--;
      for (const [other, weight] of traffic[best]) pull[other] += weight;
    }
  }
  return islandOf;
}

/** Per host, the summed run times of its apps. */
function workloads({ hosts, isApp, weights }: Outline, hostOf: Int32Array): number[] {
  const loads = hosts.map(() => 0);
  for (const [drop, host] of hostOf.entries()) if (isApp[drop]) loads[host] += weights[drop] || 1e-6;
  return loads;
}

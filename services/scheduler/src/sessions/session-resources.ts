import { DropState } from "@freshet/api/graph";
import { SessionResources } from "@freshet/api/node_agent";
import type { Agent } from "@freshet/api/session";
import { demandOf, isLimited, NO_DEMAND, sessionLimitsOf } from "@freshet/graph/demand";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";

/** What each member of an epoch is told about GPUs, limits and time. `table` has the states that a recovery starts from. */
export function sessionResources(
  { templates, templateOf, weights }: PhysicalGraph,
  { hosts, hostOf }: Placement,
  members: readonly Agent[],
  table?: StateTable,
): SessionResources {
  const limits = sessionLimitsOf(templates);
  const demands = templates.map(({ isApp, params }) => (isApp ? demandOf(params, limits) : NO_DEMAND));
  let longestStatedSeconds = 0;
  for (let drop = 0; drop < weights.length; drop++)
    if (templates[templateOf[drop]].isApp) longestStatedSeconds = Math.max(longestStatedSeconds, weights[drop]);
  const usesGpus = demands.some(({ gpus }) => gpus > 0);
  const limited = demands.map(isLimited);
  if (!limited.includes(true)) return SessionResources.create({ usesGpus, longestStatedSeconds });

  const holders = new Set<string>();
  for (let drop = 0; table && drop < templateOf.length; drop++) {
    if (limited[templateOf[drop]] && table.states[drop] === DropState.WRITING) holders.add(hosts[hostOf[drop]]);
  }
  const [{ name: keeper, address: keeperAddress }] = members;
  return { usesGpus, longestStatedSeconds, limits, keeper, keeperAddress, holders: [...holders] };
}

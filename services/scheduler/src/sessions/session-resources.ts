import { DropState } from "@freshet/api/graph";
import { SessionResources } from "@freshet/api/node_agent";
import type { Agent } from "@freshet/api/session";
import { demandOf, isLimited, NO_DEMAND, sessionLimitsOf } from "@freshet/graph/demand";
import type { PhysicalGraph } from "@freshet/graph/graph";
import type { Placement } from "@freshet/graph/plan";
import type { StateTable } from "@freshet/graph/state-table";

/** What each member of an epoch is told about GPUs and limits. `table` has the states that a recovery starts from. */
export function sessionResources(
  { templates, templateOf }: PhysicalGraph,
  { hosts, hostOf }: Placement,
  members: readonly Agent[],
  table?: StateTable,
): SessionResources {
  const demands = templates.map(({ isApp, params }) => (isApp ? demandOf(params) : NO_DEMAND));
  const usesGpus = demands.some(({ gpus }) => gpus > 0);
  const limited = demands.map(isLimited);
  if (!limited.includes(true)) return SessionResources.create({ usesGpus });

  const holders = new Set<string>();
  for (let drop = 0; table && drop < templateOf.length; drop++) {
    if (limited[templateOf[drop]] && table.states[drop] === DropState.WRITING) holders.add(hosts[hostOf[drop]]);
  }
  const [{ name: keeper, address: keeperAddress }] = members;
  return { usesGpus, limits: sessionLimitsOf(templates), keeper, keeperAddress, holders: [...holders] };
}

import { DropState } from "@freshet/api/graph";
import type { EstimateTimeLeftResponse } from "@freshet/api/work_catalog";
import { isApp } from "@freshet/graph/graph";
import { Siblings } from "@freshet/graph/learning/siblings";
import { isPlaceholder, NOTABLE_SECONDS, transferSeconds } from "@freshet/graph/learning/weights";
import { isFinal } from "@freshet/graph/states";
import { topologicalOrder } from "@freshet/graph/topology";
import type { Ledger } from "../ledger.ts";
import type { SessionView } from "../session-view.ts";
import { measured } from "./measured.ts";
import { type Host, Workload } from "./workload.ts";

/** A plan's weights, with the mean of finished siblings in place of placeholders. Undefined if they are the graph's. */
export function expectWeights(ledger: Ledger, planned: Float64Array | undefined): Float64Array | undefined {
  const { graph } = ledger;
  const siblings = new Siblings(graph);
  for (let drop = 0; drop < graph.oids.length; drop++) {
    const value = measured(ledger, drop);
    if (!Number.isNaN(value)) siblings.add(drop, isApp(graph, drop) ? value : transferSeconds(value));
  }
  let isNotable = false;
  const weights = (planned ?? graph.weights).map((weight, drop) => {
    const mean = siblings.meanFor(drop);
    if (!isPlaceholder(weight) || Number.isNaN(mean)) return weight;
    isNotable ||= isApp(graph, drop) && mean >= NOTABLE_SECONDS;
    return mean;
  });
  return isNotable ? weights : planned;
}

/** The longer of the longest path of unfinished work, and all of that work spread over the hosts. */
export function estimateTimeLeft(
  { graph, ledger, topology }: SessionView,
  weights: Float64Array,
  hosts: readonly Host[],
  now: number,
): EstimateTimeLeftResponse {
  const { upstream } = topology;
  const durationOf = expectedDurations(ledger, weights);
  const endsIn = new Float64Array(topology.size);
  const workload = new Workload(graph, hosts);
  let [longestPath, unknownApps] = [0, 0];
  for (const drop of topologicalOrder(topology)) {
    if (isFinal(ledger.table.states[drop])) continue;
    let left = 0;
    if (isApp(graph, drop)) {
      const isRunning = ledger.table.states[drop] === DropState.WRITING;
      const spent = isRunning ? Math.max(0, now - ledger.startedAt[drop]) / 1000 : 0;
      // Nothing is known of an app that has taken over twice its estimate either.
      if (2 * durationOf(drop) >= spent) left = Math.max(0, durationOf(drop) - spent);
      else unknownApps++;
      workload.add(drop, left, isRunning);
    }
    endsIn[drop] = left;
    for (let at = upstream.start[drop]; at < upstream.start[drop + 1]; at++) {
      const after = graph.links.streaming[upstream.link[at]] ? 0 : left;
      endsIn[drop] = Math.max(endsIn[drop], endsIn[upstream.drop[at]] + after);
    }
    longestPath = Math.max(longestPath, endsIn[drop]);
  }
  const seconds = Math.max(longestPath, workload.seconds);
  return { seconds: seconds > 0 ? seconds : undefined, unknownApps };
}

/** An app's weight, scaled by how its finished siblings kept to theirs, or else their mean time, or else NaN. */
function expectedDurations(ledger: Ledger, weights: Float64Array): (app: number) => number {
  const { graph } = ledger;
  const [all, taken, foreseen] = [new Siblings(graph), new Siblings(graph), new Siblings(graph)];
  for (let drop = 0; drop < weights.length; drop++) {
    const seconds = isApp(graph, drop) ? measured(ledger, drop) : Number.NaN;
    if (Number.isNaN(seconds)) continue;
    all.add(drop, seconds);
    if (isPlaceholder(weights[drop])) continue;
    taken.add(drop, seconds);
    foreseen.add(drop, weights[drop]);
  }
  return (app) =>
    isPlaceholder(weights[app]) ? all.meanFor(app) : weights[app] * (taken.meanFor(app) / foreseen.meanFor(app) || 1);
}

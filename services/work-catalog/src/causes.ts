import { DropState } from "@freshet/api/graph";
import { isApp } from "@freshet/graph/graph";
import { neighbours } from "@freshet/graph/topology";
import type { SessionView } from "./session-view.ts";

/**
 * Walks upstream from a drop through others in the same plight, to those where it began: the drops that failed by
 * themselves, the branches that turned away, or the drops that run or could run.
 */
export function findCauses(view: SessionView, start: number): number[] {
  const { table } = view.ledger;
  const plight = table.states[start];
  if (plight === DropState.COMPLETED || plight === DropState.CANCELLED) return [];
  const waiting = plight <= DropState.WRITING;
  const shares = (drop: number): boolean =>
    waiting ? table.states[drop] <= DropState.WRITING : table.states[drop] === plight;
  const causes: number[] = [];
  const seen = new Set([start]);
  for (const drop of seen) {
    const running = table.states[drop] === DropState.WRITING && isApp(view.graph, drop);
    const above =
      running || view.ledger.failedByItself(drop) ? [] : neighbours(view.topology.upstream, drop).filter(shares);
    if (above.length === 0) causes.push(drop);
    for (const other of above) seen.add(other);
  }
  return causes;
}

/** What has failed by itself in a session; or else what runs, or else what could. */
export function findSessionCauses(view: SessionView): number[] {
  const { graph, ledger } = view;
  const { states } = ledger.table;
  const all = (test: (drop: number) => boolean): number[] => [...graph.oids.keys()].filter(test);
  const failed = all((drop) => ledger.failedByItself(drop)).sort((a, b) => ledger.endedAt[a] - ledger.endedAt[b]);
  const running = all((drop) => states[drop] === DropState.WRITING && isApp(graph, drop));
  if (failed.length + running.length > 0) return [...failed, ...running];
  const unblocked = (drop: number): boolean =>
    neighbours(view.topology.upstream, drop).every((other) => states[other] > DropState.WRITING);
  return all((drop) => states[drop] <= DropState.WRITING && unblocked(drop));
}

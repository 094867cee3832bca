import type { ListDropsRequest } from "@freshet/api/work_catalog";
import type { Change } from "@freshet/graph/changes";
import { persists } from "@freshet/graph/drop-rules";
import { isApp, nameOf } from "@freshet/graph/graph";
import { paramValue } from "@freshet/graph/params";
import { degree, neighbours } from "@freshet/graph/topology";
import type { SessionView } from "./session-view.ts";

export function* selectDrops(view: SessionView, query: ListDropsRequest): Generator<number> {
  const tests = testsOf(view, query);
  let skip = query.offset;
  let left = query.limit || Number.POSITIVE_INFINITY;
  for (const drop of candidatesOf(view, query)) {
    if (drop >= view.graph.oids.length || !tests.every((test) => test(drop)) || skip-- > 0) continue;
    yield drop;
    if (--left === 0) return;
  }
}

/** The first filter that lists drops outright gives the order; any other such filter narrows it. */
function candidatesOf(view: SessionView, query: ListDropsRequest): Iterable<number> {
  const lists: ArrayLike<number>[] = [];
  for (const [side, drop] of [
    ["upstream", query.upstreamOf],
    ["downstream", query.downstreamOf],
  ] as const) {
    if (drop !== undefined) lists.push(drop < view.topology.size ? neighbours(view.topology[side], drop) : []);
  }
  if (query.indexes.length > 0) lists.push(query.indexes);
  if (query.names.length > 0) lists.push(query.names.flatMap((name) => dropsCalled(view, name)));
  if (lists.length === 0) return view.graph.oids.keys();
  const others = lists.slice(1).map((list) => new Set(Array.from(list)));
  return Array.from(lists[0]).filter((drop) => others.every((other) => other.has(drop)));
}

function dropsCalled(view: SessionView, name: string): number[] {
  const withOid = view.dropWithOid(name);
  return withOid === undefined
    ? [...view.graph.oids.keys()].filter((drop) => nameOf(view.graph, drop) === name)
    : [withOid];
}

function testsOf(view: SessionView, query: ListDropsRequest): ((drop: number) => boolean)[] {
  const { graph, ledger } = view;
  const tests: ((drop: number) => boolean)[] = [];
  if (query.states.length > 0) tests.push((drop) => query.states.includes(ledger.table.stateOf(drop)));
  if (query.template !== undefined) tests.push((drop) => graph.templateOf[drop] === query.template);
  if (query.isApp !== undefined) tests.push((drop) => isApp(graph, drop) === query.isApp);
  if (query.ownFailuresOnly) tests.push((drop) => ledger.failedByItself(drop));
  if (query.resultsOnly) {
    const marked = graph.templates.map(
      ({ params }) => persists(params) || paramValue(params, "filepath") !== undefined,
    );
    const { upstream, downstream } = view.topology;
    tests.push(
      (drop) => degree(downstream, drop) === 0 || (marked[graph.templateOf[drop]] && degree(upstream, drop) > 0),
    );
  }
  return tests;
}

export function* statesOf({ ledger, graph }: SessionView, drops: number[]): Generator<Change> {
  for (const drop of drops.length > 0 ? drops : graph.oids.keys()) {
    if (drop >= graph.oids.length || !ledger.table.isTouched(drop)) continue;
    const change = ledger.table.changeOf(drop);
    change.startedAt = ledger.startedAt[drop];
    change.endedAt = ledger.endedAt[drop];
    yield change;
  }
}

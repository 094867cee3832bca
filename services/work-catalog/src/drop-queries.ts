import { DropState } from "@freshet/api/graph";
import type { GetOutlineResponse, ListDropsRequest, OutlineLink } from "@freshet/api/work_catalog";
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

export function outlineOf({ graph, ledger }: SessionView): GetOutlineResponse {
  const { templates, templateOf, links, oids } = graph;
  const firstDrop = new Int32Array(templates.length).fill(-1);
  for (let drop = oids.length - 1; drop >= 0; drop--) firstDrop[templateOf[drop]] = drop;

  const grouped = new Map<number, OutlineLink>();
  for (let link = 0; link < links.source.length; link++) {
    const source = templateOf[links.source[link]];
    const target = templateOf[links.target[link]];
    const key = source * templates.length + target;
    const group = grouped.get(key);
    if (group) group.count++;
    else grouped.set(key, { source, target, count: 1, streaming: links.streaming[link] === 1 });
  }
  const nodes = templates.flatMap(({ isApp, dropclass, name }, template) => {
    if (firstDrop[template] < 0) return [];
    const counts = ledger.countsOf([template]);
    // Drops that go by their oids share a template if nothing else tells them apart.
    const others = Object.values(counts).reduce((sum, count) => sum + count) > 1 ? ", ..." : "";
    return { template, name: name || `${oids[firstDrop[template]]}${others}`, isApp, dropclass, counts };
  });
  return { nodes, links: [...grouped.values()] };
}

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

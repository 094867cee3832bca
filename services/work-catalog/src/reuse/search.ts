import { WorkAnswer, type WorkQuery } from "@freshet/api/reuse";
import { nameOf } from "@freshet/graph/graph";
import { describeDifferences } from "./differences.ts";
import type { EarlierSession } from "./earlier-sessions.ts";
import type { ResultIndex } from "./result-index.ts";
import type { SessionResults } from "./session-results.ts";
import { nodeKey, placeKey, resultKey, taskKey } from "./work.ts";

interface Open {
  readonly query: WorkQuery;
  readonly key: string | undefined;
  readonly task: string;
  skip: number;
  answer?: WorkAnswer;
}

/** An earlier session that may hold something for the open queries. */
interface Searched {
  readonly index: ResultIndex;
  readonly results: SessionResults;
}

/**
 * Finds earlier results for the apps of one session. Apps may do the very same work on purpose, as the copies of a
 * random simulation do, so no two of them are given the same result, and each gets its own from last time if it can.
 */
export class Search {
  /** By the attempt that made a result, the oid that has been given it. */
  private readonly claims = new Map<string, string>();
  /** By earlier session and oid, the app whose result it has been given. */
  private readonly given = new Map<string, number>();
  /** By earlier session and key, how many of the apps with that key have been gone through. */
  private readonly passed = new Map<string, number>();

  async answer(queries: readonly WorkQuery[], earlier: readonly EarlierSession[]): Promise<WorkAnswer[]> {
    const all = queries.map((query): Open => {
      const task = taskKey(query);
      return { query, task, key: resultKey(query, task), skip: query.skip };
    });
    const whole = all.filter(({ key }) => key !== undefined);
    await visit(earlier, whole, ({ key }) => [key as string], this.match);
    const firstAsks = all.filter(({ query }) => query.skip === 0);
    const partial = firstAsks.filter(({ key }) => key === undefined);
    await visit(earlier, partial, ({ task }) => [task], noteSameTask);
    // Another workflow in the record may have a node of the same name, and comparing with that would explain nothing.
    await visit(earlier, firstAsks, ({ query }) => [nodeKey(query.name, query.iid, query)], explain);
    await visit(earlier, firstAsks, ({ query, task }) => [placeKey(query.name, query.iid), task], explain);
    return all.map(({ answer }) => answer ?? WorkAnswer.create({ whyNot: "no earlier session has run it" }));
  }

  private readonly match = (session: Searched, hits: Open[]): void => {
    const own = hits.map((open) => this.claim(session, open, this.givenOrCounterpart(session, open)));
    for (const [at, open] of hits.entries()) {
      const app = own[at] ?? this.claimAnother(session, open);
      if (app === undefined || open.skip-- > 0) continue;
      open.answer = { result: session.results.resultOf(app), whyNot: "", nearestNode: "" };
    }
  };

  private givenOrCounterpart(session: Searched, { query }: Open): number | undefined {
    return this.given.get(`${session.results.id} ${query.oid}`) ?? counterpartOf(session, query);
  }

  private claimAnother(session: Searched, open: Open): number | undefined {
    const name = `${session.results.id} ${open.key}`;
    for (const app of session.index.appsWith(open.key as string, this.passed.get(name))) {
      this.passed.set(name, (this.passed.get(name) ?? 0) + 1);
      if (!isAnotherInstances(session, app, open.query) && this.claim(session, open, app) !== undefined) return app;
    }
    return undefined;
  }

  private claim({ results }: Searched, { query, key }: Open, app: number | undefined): number | undefined {
    if (app === undefined || results.keyOf(app) !== key) return undefined;
    const { session, oid, startedAt } = results.originOf(app);
    const origin = `${session} ${startedAt} ${oid}`;
    if ((this.claims.get(origin) ?? query.oid) !== query.oid) return undefined;
    this.claims.set(origin, query.oid);
    this.given.set(`${results.id} ${query.oid}`, app);
    return app;
  }
}

/** Goes back through the sessions until each query has an answer, and reads only those whose index has a key of one. */
async function visit(
  earlier: readonly EarlierSession[],
  queries: Open[],
  keysOf: (open: Open) => string[],
  look: (session: Searched, hits: Open[]) => void,
): Promise<void> {
  for (const session of earlier) {
    const open = queries.filter(({ answer }) => !answer);
    if (open.length === 0) return;
    const index = await session.index();
    const hits = open.filter((each) => keysOf(each).some((key) => index?.has(key)));
    const results = hits.length > 0 ? await session.results() : undefined;
    if (index && results) look({ index, results }, hits);
  }
}

/** The app that a user would call the same one. */
function counterpartOf({ index, results: { view } }: Searched, { oid, name, iid }: WorkQuery): number | undefined {
  const isSame = (app: number): boolean => nameOf(view.graph, app) === name && view.graph.iids[app] === iid;
  const withOid = view.dropWithOid(oid);
  if (withOid !== undefined && isSame(withOid) && view.ledger.startedAt[withOid] > 0) return withOid;
  for (const app of index.appsWith(placeKey(name, iid))) if (isSame(app)) return app;
  return undefined;
}

/** The result of a function that has read its iid fits no other instance, whose claim would only keep it from its own. */
function isAnotherInstances({ results: { view } }: Searched, app: number, { iid }: WorkQuery): boolean {
  const code = view.ledger.table.details.get(app)?.work?.code ?? [];
  return view.graph.iids[app] !== iid && code.some(({ path }) => path === "$FRESHET_IID");
}

/** The counterpart if it did the same work, or else any app that did. */
function sameTaskAs(session: Searched, { query, task }: Open): number | undefined {
  const [first] = session.index.appsWith(task);
  return [counterpartOf(session, query), first].find(
    (app) => app !== undefined && taskKey(session.results.workOf(app)) === task,
  );
}

/** Where some inputs are still to be made, an app with the same work and the same other inputs may turn out to fit. */
function noteSameTask(session: Searched, hits: Open[]): void {
  const { results } = session;
  for (const open of hits) {
    const app = sameTaskAs(session, open);
    if (app === undefined || results.whyUnusable(app) || describeDifferences(results.workOf(app), open.query)) continue;
    open.answer = WorkAnswer.create({ nearestNode: results.view.ledger.nodeOf(app) });
  }
}

function explain(session: Searched, hits: Open[]): void {
  const { results } = session;
  for (const open of hits) {
    const counterpart = counterpartOf(session, open.query);
    const app = counterpart ?? sameTaskAs(session, open);
    if (app === undefined) continue;
    const whyNot =
      describeDifferences(results.workOf(app), open.query) ||
      results.whyUnusable(app) ||
      "it is one more copy of work whose earlier results have gone to the other copies";
    open.answer = WorkAnswer.create({ whyNot, nearestNode: results.view.ledger.nodeOf(app) });
  }
}

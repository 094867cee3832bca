import type { Session } from "@freshet/api/session";
import { isApp, nameOf } from "@freshet/graph/graph";
import { sortKeyOf } from "./drop-order.ts";
import { pageOf } from "./drops.ts";
import { DROPS_PER_PAGE, type DropPage, type DropQuery, type DropRow } from "./model.ts";
import type { Records } from "./records.ts";
import { sortBy } from "./sorting.ts";
import { DROP_STATES } from "./states.ts";

/** The catalog answers what it can by itself, since anything else takes a reading of every drop's state. */
export async function dropPage(records: Records, id: string, query: DropQuery): Promise<DropPage> {
  const { client } = records;
  const { state, name, offset, sort, appsOnly } = query;
  const group = name ? undefined : query.group;
  const limit = DROPS_PER_PAGE + 1;
  const session = await client.session(id);
  const template = group === undefined ? undefined : (await records.shape(session)).groups[group]?.template;
  const isFinerThanRecord = state === "notRun" || state === "reused" || (state === "completed" && session.apps?.reused);
  if (sort || isFinerThanRecord || (group !== undefined && template === undefined)) {
    const indexes = (await select(records, session, { ...query, group })).slice(offset, offset + limit);
    return pageOf(indexes.length > 0 ? await client.drops(id, { indexes }) : [], DROPS_PER_PAGE);
  }
  const found = await client.drops(id, {
    states: state ? [DROP_STATES[state]] : [],
    ownFailuresOnly: state === "error",
    isApp: appsOnly || undefined,
    names: name ? [name] : [],
    template,
    offset,
    limit,
  });
  return pageOf(found, DROPS_PER_PAGE);
}

/** The indexes of all the drops that match, in the order that is asked for. */
async function select(records: Records, session: Session, query: DropQuery): Promise<number[]> {
  const { group, state, name, sort, descending, appsOnly } = query;
  const { graph, groupOf } = await records.shape(session);
  const { states, startedAt, endedAt, sizes } = await records.progress(session);
  const withOid = name ? graph.oids.indexOf(name) : -1;
  const matches = [...groupOf.keys()].filter(
    (drop) =>
      (group === undefined || groupOf[drop] === group) &&
      (!state || states[drop] === state) &&
      (!appsOnly || isApp(graph, drop)) &&
      (!name || (withOid < 0 ? nameOf(graph, drop) === name : drop === withOid)),
  );
  if (!sort) return matches;
  const placement = sort === "host" && session.planId ? (await records.plannedGraph(session)).placement : undefined;
  const rowAt = (index: number): DropRow => ({
    index,
    oid: graph.oids[index],
    name: nameOf(graph, index),
    isApp: isApp(graph, index),
    state: states[index],
    node: placement?.hosts[placement.hostOf[index]] ?? "",
    startedAt: startedAt[index],
    endedAt: endedAt[index],
    size: states[index] === "completed" && !isApp(graph, index) ? sizes[index] : undefined,
  });
  const now = session.endedAt || Date.now();
  return sortBy(matches, (drop) => sortKeyOf(rowAt(drop), sort, now), descending);
}

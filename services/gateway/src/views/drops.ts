import { basename } from "node:path";
import { DropState } from "@freshet/api/graph";
import type { DropRecord } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { explain } from "@freshet/client/explain";
import { demandOf, NO_DEMAND } from "@freshet/graph/demand";
import { type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { neighbours } from "@freshet/graph/topology";
import { detailsOf, ServerError, Status } from "@freshet/rpc/errors";
import { collect } from "@freshet/rpc/streams";
import type { DropPage, DropRow, DropView, Excerpt, Explanation, Logs, Stream } from "./model.ts";
import type { Shape } from "./outline.ts";
import { stateOf, stateOfDrop } from "./states.ts";

const MOST_NEIGHBOURS = 12;
const LOG_TAIL_BYTES = 64 * 1024;

export function rowOf(drop: DropRecord): DropRow {
  const { index, oid, name, isApp, node, startedAt, endedAt, content, attempts } = drop;
  const state = stateOfDrop(drop);
  const command = state === "running" ? attempts.at(-1)?.command : undefined;
  return { index, oid, name, isApp, state, node, startedAt, endedAt, size: content?.size, command };
}

/** `records` has one more than fits, if there are more. */
export function pageOf(records: DropRecord[], size: number): DropPage {
  return { drops: records.slice(0, size).map(rowOf), hasMore: records.length > size };
}

export async function dropAt(client: FreshetClient, session: string, index: number): Promise<DropRecord> {
  const [drop] = await client.drops(session, { indexes: [index] });
  if (drop) return drop;
  throw new ServerError(Status.NOT_FOUND, `session ${session} has no drop number ${index}`);
}

export async function explanationOf(client: FreshetClient, session: string, drop?: DropRecord): Promise<Explanation> {
  const { summary, causes, more } = await explain(client, session, drop);
  return { summary, more, causes: causes.map(({ drop, text }) => ({ drop: rowOf(drop), text })) };
}

/** The neighbours of all the drops are read in one call, since a report has thousands. */
export async function dropViews(
  client: FreshetClient,
  session: string,
  { graph, topology }: Shape,
  drops: DropRecord[],
): Promise<DropView[]> {
  const beside = ({ index }: DropRecord): number[][] =>
    [topology.upstream, topology.downstream].map((side) =>
      Array.from(neighbours(side, index).slice(0, MOST_NEIGHBOURS + 1)),
    );
  const indexes = [...new Set(drops.flatMap(beside).flat())];
  const found = indexes.length > 0 ? await client.drops(session, { indexes }) : [];
  const recordAt = new Map(found.map((drop) => [drop.index, drop]));
  const views: DropView[] = [];
  for (const drop of drops) {
    const speaksForItself = drop.state === DropState.COMPLETED || drop.error !== "";
    const explanation = speaksForItself ? undefined : await explanationOf(client, session, drop);
    const [upstream, downstream] = beside(drop).map((side) => side.flatMap((index) => recordAt.get(index) ?? []));
    views.push({ ...viewOf(graph, drop, upstream, downstream), explanation });
  }
  return views;
}

function viewOf(graph: PhysicalGraph, drop: DropRecord, upstream: DropRecord[], downstream: DropRecord[]): DropView {
  const { cpus, memoryBytes } = drop.isApp ? demandOf(templateOf(graph, drop.index).params) : NO_DEMAND;
  return {
    ...rowOf(drop),
    askedCores: cpus,
    askedMemory: memoryBytes,
    dropclass: drop.dropclass,
    error: drop.error,
    expired: drop.expired,
    location: drop.content?.location ?? "",
    attempts: drop.attempts.map((attempt) => ({ ...attempt, state: stateOf(attempt.state, true) })),
    upstream: pageOf(upstream, MOST_NEIGHBOURS),
    downstream: pageOf(downstream, MOST_NEIGHBOURS),
  };
}

/** A host that is gone takes its logs along, which must not keep the rest from being shown. */
async function logTail(
  client: FreshetClient,
  session: string,
  drop: DropRecord,
  attempt: number,
  stream: Stream,
  tailBytes: number,
): Promise<Excerpt> {
  try {
    const options = { attempt, stderr: stream === "stderr", tailBytes };
    const bytes = Buffer.concat(await collect(client.log(session, drop, options)));
    return { text: bytes.toString(), partial: bytes.length >= tailBytes };
  } catch (error) {
    return { text: "", partial: false, unavailable: `The log cannot be read: ${detailsOf(error)}` };
  }
}

export async function logTails(
  client: FreshetClient,
  session: string,
  drop: DropRecord,
  attempt: number,
  tailBytes = LOG_TAIL_BYTES,
): Promise<Logs> {
  const tail = (stream: Stream): Promise<Excerpt> => logTail(client, session, drop, attempt, stream, tailBytes);
  return { stdout: await tail("stdout"), stderr: await tail("stderr") };
}

export function isFolder({ dropclass }: DropRecord): boolean {
  return dropclass.includes("Directory");
}

export function fileNameOf(drop: DropRecord): string {
  return (basename(drop.content?.location ?? "") || drop.name) + (isFolder(drop) ? ".tar" : "");
}

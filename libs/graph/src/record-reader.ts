import type { Plan, Session } from "@freshet/api/session";
import type { ListSessionsRequest, OutlineNode, WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import { forEachChange } from "./changes.ts";
import { decodeGraph } from "./chunks.ts";
import type { PhysicalGraph } from "./graph.ts";
import { decodePlacement, type StoredPlacement } from "./plan.ts";
import { StateTable } from "./state-table.ts";

export async function getSession(
  catalog: WorkCatalogServiceClient,
  session: string,
  signal?: AbortSignal,
): Promise<Session> {
  return (await catalog.getSession({ session }, { signal })).session as Session;
}

export async function listSessions(
  catalog: WorkCatalogServiceClient,
  request: Partial<ListSessionsRequest> = {},
): Promise<Session[]> {
  const pages = await allPages((pageToken) => catalog.listSessions({ ...request, pageToken }));
  return pages.flatMap(({ sessions }) => sessions);
}

export async function readOutlineNodes(catalog: WorkCatalogServiceClient, session: string): Promise<OutlineNode[]> {
  return (await allPages((pageToken) => catalog.getOutline({ session, pageToken }))).flatMap(({ nodes }) => nodes);
}

async function allPages<Page extends { nextPageToken?: string }>(
  ask: (token?: string) => Promise<Page>,
): Promise<Page[]> {
  const pages = [await ask("")];
  while (pages[pages.length - 1].nextPageToken) pages.push(await ask(pages[pages.length - 1].nextPageToken));
  return pages;
}

export async function readGraph(catalog: WorkCatalogServiceClient, session: string): Promise<PhysicalGraph> {
  const chunks = [];
  for await (const { chunk } of catalog.readGraph({ session })) if (chunk) chunks.push(chunk);
  return decodeGraph(chunks);
}

export async function readStates(
  catalog: WorkCatalogServiceClient,
  session: string,
  drops: number,
): Promise<StateTable> {
  const table = new StateTable(drops);
  for await (const { changes } of catalog.readStates({ session })) {
    if (changes) forEachChange(changes, (change) => table.set(change.drop, change));
  }
  return table;
}

export async function readPlacement(catalog: WorkCatalogServiceClient, id: string): Promise<Plan & StoredPlacement> {
  const messages = [];
  for await (const message of catalog.readPlan({ id })) messages.push(message);
  const { plan } = messages[0];
  if (!plan) throw new Error(`the catalog sent the plan ${id} without its header`);
  return decodePlacement(
    plan,
    messages.flatMap(({ chunk }) => chunk ?? []),
  );
}

import { DropState } from "@freshet/api/graph";
import { type Session, SessionState } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { isOrdering } from "@freshet/graph/drop-specs/ordering";
import { writeDropSpecs } from "@freshet/graph/drop-specs/write";
import { type PhysicalGraph, templateOf, UNPLACED } from "@freshet/graph/graph";
import { uidOf } from "@freshet/graph/params";
import { readGraph, readPlacement, readStates } from "@freshet/graph/record-reader";
import { type ExecutionStateName, executionStateName } from "@freshet/graph/states";
import { ServerError, Status } from "@freshet/rpc/errors";

const EXECUTION_STATES: ExecutionStateName[] = ["NOT_RUN", "RUNNING", "FINISHED", "ERROR", "CANCELLED", "SKIPPED"];

/** Once the session is deployed, each drop has the node that it really runs on. */
export async function graphOf({ catalog }: FreshetClient, { id, planId }: Session): Promise<PhysicalGraph> {
  const graph = await readGraph(catalog, id);
  if (!planId) return graph;
  const { hosts, hostOf } = await readPlacement(catalog, planId);
  const { agents } = await catalog.listAgents({});
  const locations = hosts.map((node) => ({ node, island: agents.find(({ name }) => name === node)?.island ?? "" }));
  return { ...graph, locations, locationOf: hostOf };
}

/** DALiuGE's clients name drops by uid. An id that is no drop's uid is taken for an oid. */
export async function oidsOf({ catalog }: FreshetClient, session: string, ids: string[]): Promise<string[]> {
  if (ids.length === 0) return ids;
  const graph = await readGraph(catalog, session);
  if (graph.templates.every(({ params }) => params.uid === undefined)) return ids;
  const byUid = new Map(graph.oids.map((oid, drop) => [uidOf({ oid, params: templateOf(graph, drop).params }), oid]));
  return ids.map((id) => byUid.get(id) ?? id);
}

export interface SpecOptions {
  /** Only the specs on this node. */
  node?: string;
  /** Each spec's `reprodata`, by its oid. */
  reprodata?: ReadonlyMap<string, object>;
}

/** A JSON object of the specs by their oids, in pieces. */
export function* specsByOid(graph: PhysicalGraph, { node, reprodata }: SpecOptions = {}): Generator<Uint8Array> {
  let separator = "";
  yield Buffer.from("{");
  for (const piece of writeDropSpecs(graph, { reuse: true })) {
    let text = "";
    for (const line of Buffer.from(piece).toString().split("\n")) {
      if (!line.startsWith("{")) continue;
      const json = line.replace(/,$/, "");
      const spec: { oid: string; node?: string } = JSON.parse(json);
      if (node !== undefined && spec.node !== node) continue;
      const whole = reprodata ? JSON.stringify({ ...spec, reprodata: reprodata.get(spec.oid) }) : json;
      text += `${separator}${JSON.stringify(spec.oid)}:${whole}`;
      separator = ",";
    }
    yield Buffer.from(text);
  }
  yield Buffer.from("}");
}

export interface DropStatus {
  status: number;
  execStatus?: number;
}

/** In DALiuGE an app that runs is still INITIALIZED, and only its second state tells. */
export function dropStatus(isApp: boolean, state: DropState): DropStatus {
  if (!isApp) return { status: state };
  const execStatus = EXECUTION_STATES.indexOf(executionStateName(state));
  return { status: state === DropState.WRITING ? DropState.INITIALIZED : state, execStatus };
}

export async function dropStatuses(
  client: FreshetClient,
  session: Session,
  node?: string,
): Promise<Record<string, DropStatus>> {
  if (session.state < SessionState.DEPLOYING)
    throw new ServerError(Status.FAILED_PRECONDITION, `session ${session.id} is not deployed, so no drop has a state`);
  const graph = await (node === undefined ? readGraph(client.catalog, session.id) : graphOf(client, session));
  const table = await readStates(client.catalog, session.id, graph.oids.length);
  const statuses: Record<string, DropStatus> = Object.create(null);
  for (const [drop, oid] of graph.oids.entries()) {
    const template = templateOf(graph, drop);
    const location = graph.locationOf[drop];
    const isElsewhere = node !== undefined && (location === UNPLACED || graph.locations[location].node !== node);
    if (!isElsewhere && !isOrdering(template)) statuses[oid] = dropStatus(template.isApp, table.stateOf(drop));
  }
  return statuses;
}

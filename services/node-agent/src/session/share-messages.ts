import type { DeployShareRequest } from "@freshet/api/node_agent";
import { Plan, SessionOptions } from "@freshet/api/session";
import { forEachChange } from "@freshet/graph/changes";
import { decodeGraph } from "@freshet/graph/chunks";
import { joinColumn } from "@freshet/graph/columns";
import type { DropIndex, SharePosition } from "@freshet/graph/drop-numbers";
import { decodePlacement } from "@freshet/graph/plan";
import { StateTable } from "@freshet/graph/state-table";
import { fieldsOf } from "@freshet/rpc/streams";
import type { Registry } from "../components/registry.ts";
import { Share } from "./share.ts";

export async function shareFromMessages(
  messages: DeployShareRequest[],
  self: string,
  registry: Registry,
): Promise<Share> {
  const { session, hosts, resources, options = SessionOptions.create() } = messages[0];
  const graph = decodeGraph(fieldsOf(messages, "graph"));
  const { hostOf, priority, layout } = decodePlacement(Plan.create(), fieldsOf(messages, "plan"));
  const indexes = joinColumn(Int32Array, fieldsOf(messages, "indexes"));
  const table = new StateTable(indexes.length);
  const share = await Share.resolve(
    { session, options, graph, indexes, hosts, hostOf, priority, table, layout, resources },
    self,
    registry,
  );
  for (const changes of fieldsOf(messages, "states")) {
    forEachChange(changes, (change) =>
      share.table.set(share.dropAt(change.drop as DropIndex) as SharePosition, change),
    );
  }
  return share;
}

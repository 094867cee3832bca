import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { Host } from "@freshet/components/host";
import { ServerError, Status } from "@freshet/rpc/errors";
import { collect } from "@freshet/rpc/streams";
import type { DropBytes } from "../data-plane.ts";

/** A memory drop of another agent. The record says which, since the drop may have moved after its URL was made. */
export async function readAtHome(host: Host, session: string, oid: string, signal: AbortSignal): Promise<DropBytes> {
  const catalog = host.settings.connect(WorkCatalogServiceDefinition);
  const pages = await collect(catalog.listDrops({ session, names: [oid], isApp: false, limit: 1 }, { signal }));
  const [drop] = pages.flatMap(({ drops }) => drops);
  const home = drop && (await catalog.listAgents({}, { signal })).agents.find(({ name }) => name === drop.node);
  if (!home) throw new ServerError(Status.NOT_FOUND, `no agent holds a drop ${oid} of session ${session}`);
  async function* chunks(address: string): AsyncGenerator<Uint8Array> {
    const agent = host.settings.dial(NodeAgentServiceDefinition, address);
    for await (const { content } of agent.readDrop({ session, drop: drop.index }, { signal })) yield content;
  }
  return { isDirectory: false, chunks: chunks(home.address) };
}

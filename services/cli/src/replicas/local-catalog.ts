import type { Replica, ReplicaCatalogServiceClient } from "@freshet/api/replica_catalog";
import type { CatalogConfig } from "@freshet/replica-catalog/config";
import { createReplicaCatalog } from "@freshet/replica-catalog/main";
import { inProcess } from "@freshet/rpc/in-process";
import { silentLogger } from "@freshet/telemetry/log";

function withStack(config: CatalogConfig, stack: CatalogConfig): CatalogConfig {
  if (config.type === "sql") return stack;
  if (config.type !== "multiple") return config;
  return { ...config, members: config.members.map((member) => withStack(member, stack)) };
}

/** One catalog in this process, which needs neither a database nor a state folder. `stack` stands in for `sql`. */
export function localCatalog(config: CatalogConfig, stack?: ReplicaCatalogServiceClient): ReplicaCatalogServiceClient {
  const standIn: CatalogConfig = stack ? { type: "service", client: stack } : { type: "entries", replicas: [] };
  return inProcess(createReplicaCatalog({ config: withStack(config, standIn) }), silentLogger);
}

export async function allEntries(config: CatalogConfig): Promise<Replica[]> {
  const pages: Replica[][] = [];
  for await (const { replicas } of localCatalog(config).findReplicas({})) pages.push(replicas);
  return pages.flat();
}

import { hostname } from "node:os";
import { resolve } from "node:path";
import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { ProvenanceServiceDefinition, WorkFolderServiceDefinition } from "@freshet/api/provenance";
import { RelayServiceDefinition } from "@freshet/api/relay";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { SecondCopyServiceDefinition } from "@freshet/api/second_copy";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import type { Transport } from "@freshet/client/transport";
import { inputError } from "@freshet/input/problems";
import { tryLockFolder } from "@freshet/lock/lock";
import type { Security } from "@freshet/rpc/security";
import type { Service } from "@freshet/rpc/service";
import type { Logger } from "@freshet/telemetry/log";
import { agentResources } from "../stack/agent-options.ts";
import type { Closers } from "../stack/closers.ts";
import { haltIfLost } from "../stack/halt.ts";
import { advertisedHost, LOOPBACK } from "../stack/listening.ts";
import { StateDir } from "../stack/state-dir.ts";
import type { ServeFlags } from "./flags.ts";
import type { ServiceName } from "./services.ts";

const AGENT_PATIENCE_MS = 10 * 60_000;

export interface Surroundings {
  flags: ServeFlags;
  security: Security;
  transport: Transport;
  log: Logger;
  closers: Closers;
}

export interface Started {
  services: Service[];
  /** The service is ready when this resolves. */
  onListening?(address: string): Promise<void>;
}

async function openBus({ flags, log, closers }: Surroundings): Promise<Bus> {
  if (!flags.nats) throw inputError("this service needs NATS", "Give --nats nats://host:4222, or set FRESHET_NATS.");
  const { connectNatsBus } = await import("@freshet/bus/nats");
  const tls = { caFile: flags.tlsCa, certFile: flags.tlsCert, keyFile: flags.tlsKey };
  return closers.add(await connectNatsBus({ url: flags.nats, credentialsFile: flags.natsCredentials, ...tls }, log));
}

/** A stack that runs in one process has no NATS, and relays its agents' events itself. */
async function openAgentBus(around: Surroundings): Promise<Bus> {
  if (around.flags.nats) return openBus(around);
  const { connectRelayBus } = await import("@freshet/bus/relay");
  return around.closers.add(await connectRelayBus(around.transport.connect(RelayServiceDefinition), around.log));
}

/** Each loads only its own service's code. */
export const STARTERS: Record<ServiceName, (around: Surroundings) => Promise<Started>> = {
  async translator({ transport, flags, log }) {
    const { createTranslator } = await import("@freshet/translator/main");
    const { Sums } = await import("@freshet/content/sums");
    const sums = new Sums({ settings: { workDir: new StateDir(flags.stateDir).path, log } });
    return { services: [createTranslator({ replicas: transport.connect(ReplicaCatalogServiceDefinition), sums })] };
  },

  async "work-catalog"({ flags, closers }) {
    const { openMigrated } = await import("./database.ts");
    const { WORK_CATALOG_SCHEMAS } = await import("@freshet/work-catalog/migrations");
    const { createWorkCatalog } = await import("@freshet/work-catalog/main");
    return closers.add(createWorkCatalog(await openMigrated(flags.database, WORK_CATALOG_SCHEMAS, closers)));
  },

  async "replica-catalog"({ flags, closers }) {
    const { catalogOfProperties } = await import("../replicas/sources.ts");
    const { openMigrated } = await import("./database.ts");
    const { REPLICA_CATALOG_SCHEMA } = await import("@freshet/replica-catalog/migrations");
    const { createReplicaCatalog } = await import("@freshet/replica-catalog/main");
    const config = flags.conf ? await catalogOfProperties(flags.conf) : undefined;
    const database =
      config && !flags.database ? undefined : await openMigrated(flags.database, [REPLICA_CATALOG_SCHEMA], closers);
    return { services: [createReplicaCatalog({ database, config })] };
  },

  async scheduler(around) {
    const { flags, transport, log, closers } = around;
    const { createScheduler } = await import("@freshet/scheduler/main");
    const { translator, workCatalog, replicaCatalog } = flags;
    const scheduler = createScheduler({
      catalog: transport.connect(WorkCatalogServiceDefinition),
      provenance: transport.connect(ProvenanceServiceDefinition),
      replicas: transport.connect(ReplicaCatalogServiceDefinition),
      dialCopies: (address) => transport.dial(SecondCopyServiceDefinition, address),
      dialFolders: (address) => transport.dial(WorkFolderServiceDefinition, address),
      dialAgent: (address) => transport.dial(NodeAgentServiceDefinition, address),
      bus: await openBus(around),
      log,
      inheritance: "when-lapsed",
      agentPatienceMs: AGENT_PATIENCE_MS,
      maxSessions: flags.maxSessions,
      endpoints: { translator, workCatalog, replicaCatalog },
    });
    closers.add(scheduler);
    return { services: scheduler.services, onListening: () => scheduler.start() };
  },

  async "node-agent"(around) {
    const { flags, transport, security, log, closers } = around;
    const { createNodeAgent } = await import("@freshet/node-agent/main");
    const { name = hostname(), island, site, host: listenHost = LOOPBACK } = flags;
    const workDir = resolve(flags.workDir ?? new StateDir(flags.stateDir).workDirOf(name));
    const lock = tryLockFolder(workDir, "up");
    if ("holder" in lock) {
      const { pid, host } = lock.holder;
      throw inputError(
        `another agent works here (process ${pid} on ${host})`,
        "Give each agent its own --name or --work-dir.",
        { file: workDir },
      );
    }
    closers.add({ close: haltIfLost(lock, workDir).release });
    const { connect, dial } = transport;
    const place = { name, island, site, workDir, listenHost, advertiseHost: advertisedHost(flags) };
    const agent = closers.add(
      await createNodeAgent(
        { ...agentResources(flags), ...place, term: flags.term, security, log, connect, dial },
        await openAgentBus(around),
      ),
    );
    return { services: await agent.allServices(), onListening: agent.register };
  },
};

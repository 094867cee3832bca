import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { ProvenanceServiceDefinition, WorkFolderServiceDefinition } from "@freshet/api/provenance";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { SecondCopyServiceDefinition } from "@freshet/api/second_copy";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import { createInProcessBus } from "@freshet/bus/in-process";
import { relayService } from "@freshet/bus/relay-service";
import { FreshetClient } from "@freshet/client/client";
import { Sums } from "@freshet/content/sums";
import { openPglite } from "@freshet/db/pglite";
import type { PgliteThread } from "@freshet/db/pglite-thread";
import { createNodeAgent, type NodeAgent } from "@freshet/node-agent/main";
import { createReplicaCatalog } from "@freshet/replica-catalog/main";
import { joinAddress } from "@freshet/rpc/address";
import type { Dialer } from "@freshet/rpc/grpc-client";
import type { Security } from "@freshet/rpc/security";
import type { Service } from "@freshet/rpc/service";
import { createScheduler } from "@freshet/scheduler/main";
import { createLogger, type Logger } from "@freshet/telemetry/log";
import { createTranslator } from "@freshet/translator/main";
import { createWorkCatalog } from "@freshet/work-catalog/main";
import type { StackFlags } from "../flags.ts";
import type { AgentFlags } from "./agent-flags.ts";
import { agentResources } from "./agent-options.ts";
import { Closers } from "./closers.ts";
import { withOwnGpus } from "./gpus.ts";
import { InProcessTransport } from "./in-process-transport.ts";
import { advertisedHost, LOOPBACK } from "./listening.ts";
import { migrateAll } from "./schemas.ts";
import { securityOf } from "./security.ts";
import type { Purpose, StateDir } from "./state-dir.ts";

const AGENT_PATIENCE_MS = { up: 10 * 60_000, run: 3_000, look: 0 };

export interface EmbeddedOptions {
  purpose: Purpose;
  flags: StackFlags & AgentFlags & { host?: string; advertise?: string; maxSessions?: number };
  /** Agents are started when sessions wait for them. */
  onDemand?: boolean;
  /** The names of the agents to start. */
  agents(client: FreshetClient): string[] | Promise<string[]>;
}

/** Every service in this process, on the state folder's database. */
export class EmbeddedStack {
  readonly client: FreshetClient;
  /** Resolves once sessions can be submitted. Files can be translated before that. */
  readonly ready: Promise<void>;
  readonly log: Logger;
  private readonly state: StateDir;
  private readonly options: EmbeddedOptions;
  private readonly security: Security;
  readonly transport: InProcessTransport;
  private readonly closers = new Closers();
  private readonly servers = new Closers();
  private dialer?: Dialer;
  /** A lone agent of a single command has no port of its own. */
  private loneAgent?: NodeAgent;

  constructor(state: StateDir, thread: PgliteThread, options: EmbeddedOptions) {
    this.state = state;
    this.options = options;
    this.security = securityOf(options.flags, "server");
    this.log = createLogger(state.logFile);
    this.transport = new InProcessTransport(this.log);
    this.client = new FreshetClient(this.transport);
    this.ready = this.start(thread);
  }

  /** Lets other processes in. Gives the address to which they connect. */
  async listen(port = 0): Promise<string> {
    await this.ready;
    this.transport.remote = await this.openDialer();
    const loneServices = this.loneAgent ? await this.loneAgent.allServices() : [];
    return this.serve([...this.transport.central, ...loneServices], port);
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.ready]);
    await this.servers.close();
    await this.closers.close();
  }

  private async start(thread: PgliteThread): Promise<void> {
    const { transport, closers, log } = this;
    const { purpose } = this.options;
    const database = closers.add(openPglite(thread));
    const migrated = migrateAll(database);
    const bus = createInProcessBus();
    const scheduler = createScheduler({
      catalog: transport.connect(WorkCatalogServiceDefinition),
      provenance: transport.connect(ProvenanceServiceDefinition),
      replicas: transport.connect(ReplicaCatalogServiceDefinition),
      dialCopies: (address) => transport.dial(SecondCopyServiceDefinition, address),
      dialFolders: (address) => transport.dial(WorkFolderServiceDefinition, address),
      dialAgent: (address) => transport.dial(NodeAgentServiceDefinition, address),
      bus,
      log: log.child({ service: "scheduler" }),
      inheritance: purpose === "up" ? "at-once" : "interrupt",
      agentPatienceMs: AGENT_PATIENCE_MS[purpose],
      onDemand: this.options.onDemand,
      maxSessions: this.options.flags.maxSessions,
      endpoints: {},
    });
    const services = [
      createTranslator({
        replicas: transport.connect(ReplicaCatalogServiceDefinition),
        sums: new Sums({ settings: { workDir: this.state.path, log } }),
      }),
      createReplicaCatalog({ database }),
      ...closers.add(createWorkCatalog(database)).services,
      ...scheduler.services,
      relayService(bus),
    ];
    for (const service of services) transport.add(service);

    const starting = Promise.resolve(this.options.agents(this.client)).then((names) => this.startAgents(names, bus));
    // Neither may be left running when the other has failed.
    await Promise.allSettled([migrated, starting]);
    await migrated;
    await Promise.all((await starting).map(({ agent, address }) => agent.register(address)));
    await closers.add(scheduler).start();
  }

  private async startAgents(names: string[], bus: Bus): Promise<{ agent: NodeAgent; address: string }[]> {
    const { flags, purpose } = this.options;
    const listening = purpose === "up" || (purpose === "run" && names.length > 1);
    if (listening) await this.openDialer();
    const started = [];
    const flagsOf = withOwnGpus(flags, names.length);
    for (const [at, name] of names.entries()) {
      const options = {
        ...agentResources(flagsOf[at]),
        name,
        island: "",
        site: "*",
        workDir: this.state.workDirOf(name),
        cacheDir: this.state.path,
        log: this.log.child({ service: name }),
        security: this.security,
        listenHost: flags.host ?? LOOPBACK,
        advertiseHost: advertisedHost(this.options.flags),
        connect: this.transport.connect.bind(this.transport),
        dial: (this.dialer ?? this.transport).dial.bind(this.dialer ?? this.transport),
      };
      const agent = this.closers.add(await createNodeAgent(options, bus));
      const lone = !listening && names.length === 1;
      const address = listening ? await this.serve(await agent.allServices(), 0) : lone ? "" : name;
      if (lone) this.loneAgent = agent;
      for (const service of [agent.service, agent.folders, agent.secondCopies]) this.transport.add(service, address);
      started.push({ agent, address });
    }
    return started;
  }

  private async openDialer(): Promise<Dialer> {
    const { Dialer } = await import("@freshet/rpc/grpc-client");
    this.dialer ??= this.closers.add(new Dialer(this.security));
    return this.dialer;
  }

  private async serve(services: Service[], port: number): Promise<string> {
    const { serve } = await import("@freshet/rpc/grpc-server");
    const host = this.options.flags.host ?? LOOPBACK;
    const server = this.servers.add(await serve(services, { host, port, security: this.security, log: this.log }));
    return joinAddress(advertisedHost(this.options.flags), server.port);
  }
}

import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { ProvenanceServiceDefinition, WorkFolderServiceDefinition } from "@freshet/api/provenance";
import { SchedulerServiceDefinition } from "@freshet/api/scheduler";
import { SecondCopyServiceDefinition } from "@freshet/api/second_copy";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { AppContext } from "@freshet/components/app";
import { type Component, defineApp, defineStore } from "@freshet/components/component";
import { Host, type HostSettings } from "@freshet/components/host";
import { Sums } from "@freshet/content/sums";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { Registry } from "@freshet/node-agent/components/registry";
import { Heartbeat } from "@freshet/node-agent/heartbeat";
import { nodeAgentService } from "@freshet/node-agent/service";
import type { Attempt } from "@freshet/node-agent/session/attempt";
import { Runners } from "@freshet/node-agent/session/runners";
import { Slots } from "@freshet/node-agent/session/slots";
import { Cleanup } from "@freshet/scheduler/cleanup/cleanup";
import type { Planner } from "@freshet/scheduler/planning/planner";
import { schedulerService } from "@freshet/scheduler/service";
import { Commands } from "@freshet/scheduler/sessions/commands";
import { Drivers } from "@freshet/scheduler/sessions/drivers";
import { Fleet } from "@freshet/scheduler/sessions/fleet";
import type { Logger } from "@freshet/telemetry/log";
import type { Random } from "../support/random.ts";
import { Catalog } from "./catalog.ts";
import { Network, type Process } from "./network.ts";
import { Stores } from "./stores.ts";
import { CLASSES, NET_LIMIT, runApp } from "./workflow.ts";

export const SESSION = "s";
export const SCHEDULERS = ["scheduler-0", "scheduler-1"];

/** How a world differs from the usual one. */
export interface Conditions {
  cores?: number;
  /** How many times as long an agent takes for every app. */
  slownessOf?(agent: string): number;
  siteOf?(agent: string): string;
  bytesPerDrop?: number;
  plan?: Planner;
}

/** Two real schedulers and some real agents, on a fake network, catalog and stores. */
export class World {
  readonly network: Network;
  readonly catalog: Catalog;
  readonly agents = new Map<string, { stores: Stores; runners: Runners }>();
  /** What the services logged and which apps ran, with the time. */
  readonly trace: string[] = [];
  readonly errors: string[] = [];
  private readonly random: Random;
  private readonly processes = new Map<string, { process: Process; stop(): unknown }>();
  private readonly disks = new Map<string, Map<number, number>>();
  private readonly usingNet = new Map<AppContext, Process>();
  private readonly attempts = new Set<string>();
  private readonly conditions: Conditions;
  private starts = 0;

  constructor(graph: PhysicalGraph, random: Random, conditions: Conditions = {}) {
    this.conditions = conditions;
    this.random = random;
    this.network = new Network(random);
    this.catalog = new Catalog(SESSION, graph);
    this.network.serve({ name: "catalog", dead: false }, this.catalog.service());
  }

  note(text: string): void {
    this.trace.push(`${(Date.now() / 1000).toFixed(3)} ${text}`);
  }

  isRunning(name: string): boolean {
    return this.processes.has(name);
  }

  start(name: string): void {
    const process = { name, dead: false };
    const stop = SCHEDULERS.includes(name) ? this.startScheduler(process) : this.startAgent(process);
    this.processes.set(name, { process, stop });
  }

  /** The process is cut off first, so that nothing it does while it is wound down reaches anyone. */
  crash(name: string, wipeDisk = false): void {
    const running = this.processes.get(name);
    if (!running) return;
    running.process.dead = true;
    running.stop();
    this.processes.delete(name);
    if (wipeDisk) this.disks.delete(name);
  }

  /** A client that reaches one scheduler or the other, as through a name with two addresses. */
  schedulerFor(process: Process) {
    const pick = (): string =>
      this.random.pick(
        SCHEDULERS.filter((name) => this.isRunning(name)).concat(this.isRunning(SCHEDULERS[0]) ? [] : SCHEDULERS[1]),
      );
    return this.network.client(SchedulerServiceDefinition, process, pick);
  }

  private startScheduler(process: Process): () => unknown {
    const { network } = this;
    const catalog = network.client(WorkCatalogServiceDefinition, process, () => "catalog");
    const dialAgent = (address: string) => network.client(NodeAgentServiceDefinition, process, () => address);
    const deps = {
      catalog,
      dialAgent,
      dialCopies: (address: string) => network.client(SecondCopyServiceDefinition, process, () => address),
      bus: network.bus(process),
      plan: this.conditions.plan ?? this.planAtRandom,
      log: this.logOf(process),
      agentPatienceMs: 600_000,
    };
    const fleet = new Fleet(deps);
    const drivers = new Drivers(`${process.name}/${this.starts++}`, deps, fleet);
    const provenance = network.client(ProvenanceServiceDefinition, process, () => "catalog");
    const dialFolders = (address: string) => network.client(WorkFolderServiceDefinition, process, () => address);
    const implementation = schedulerService({
      cleanup: new Cleanup({ catalog, provenance, dialFolders }, fleet),
      commands: new Commands(deps, fleet, drivers),
      fleet,
      catalog,
      endpoints: {},
    });
    network.serve(process, { definition: SchedulerServiceDefinition, implementation });
    void drivers.start("when-lapsed");
    return () => drivers.close();
  }

  private startAgent(process: Process): () => unknown {
    const { network } = this;
    const { name } = process;
    const log = this.logOf(process);
    const disk = this.disks.get(name) ?? new Map();
    this.disks.set(name, disk);
    const stores = new Stores(process, disk, network, (peer) => this.agents.get(peer)?.stores as Stores);
    const { cores = 2, bytesPerDrop = stores.bytesPerDrop } = this.conditions;
    stores.bytesPerDrop = bytesPerDrop;
    const plane = stores.plane();
    const registry = new Registry(this.componentsOf(process), new Host({ name } as HostSettings));
    const slots = new Slots({ cores, memoryBytes: 1 });
    const bus = network.bus(process);
    const catalog = network.client(WorkCatalogServiceDefinition, process, () => "catalog");
    const dialAgent = (address: string) => network.client(NodeAgentServiceDefinition, process, () => address);
    const sums = new Sums({ settings: { workDir: name, log } });
    const runners = new Runners({ agent: name, slots, sums, bus, catalog, dialAgent, log }, registry, plane);
    void bus.receiveDrops(name, (events) => runners.receive(events));

    const incarnation = `${name}/${this.starts++}`;
    const implementation = nodeAgentService({ incarnation, registry, plane, runners });
    network.serve(process, { definition: NodeAgentServiceDefinition, implementation });
    const describe = () => ({
      name,
      incarnation,
      address: name,
      cores,
      site: this.conditions.siteOf?.(name),
      queuedApps: runners.queued,
      runningApps: runners.running,
    });
    const heartbeat = new Heartbeat({ scheduler: this.schedulerFor(process), runners, describe, log });
    this.agents.set(name, { stores, runners });
    return () => Promise.all([heartbeat.stop(), runners.close()]);
  }

  /** An agent that an epoch has gone on without may still run its apps, and nothing can count those. */
  private checkLimit(): void {
    const { epoch } = this.catalog.session;
    const users = [...this.usingNet.values()].filter(
      ({ name, dead }) => !dead && this.agents.get(name)?.runners.epochs.get(SESSION) === epoch,
    );
    if (users.length > NET_LIMIT) this.errors.push(`${users.length} apps use the net at once in epoch ${epoch}`);
  }

  private componentsOf(process: Process): Component[] {
    const { name } = process;
    const store = (dropclass: string, kind: "file" | "memory") =>
      defineStore({ dropclass, summary: "", parameters: {}, load: async () => ({ kind }) });
    const run = (context: AppContext): Promise<void> => {
      const attempt = `attempt ${context.attempt} of ${context.oid} in epoch ${(context as Attempt).epoch}`;
      if (this.attempts.has(attempt)) this.errors.push(`${attempt} was started twice`);
      this.attempts.add(attempt);
      this.note(`${name} runs ${context.oid}, attempt ${context.attempt}`);
      const slowness = this.conditions.slownessOf?.(name) ?? 1;
      if (!context.params.session_limits) return runApp(context, slowness);
      this.usingNet.set(context, process);
      this.checkLimit();
      return runApp(context, slowness).finally(() => this.usingNet.delete(context));
    };
    const app = defineApp({
      dropclass: CLASSES.app,
      summary: "",
      parameters: {},
      streaming: true,
      load: async () => ({ run }),
    });
    return [app, store(CLASSES.memory, "memory"), store(CLASSES.file, "file")];
  }

  /** Worse than any real planner, so that as much as possible crosses hosts. */
  private readonly planAtRandom: Planner = async ({ graph, hosts, fixed }) => {
    const hostOf = graph.templateOf.map((_, drop) =>
      fixed && fixed[drop] >= 0 ? fixed[drop] : this.random.below(hosts.length),
    );
    const zeros = new Float64Array(hostOf.length);
    const figures = { makespan: 0, lowerBound: 0, dataMoved: 0, priority: zeros, start: zeros, end: zeros };
    return { algorithm: "random", hosts: hosts.map(({ name }) => name), hostOf, ...figures };
  };

  private logOf(process: Process): Logger {
    const write =
      (into: string[]) =>
      (facts: { err?: Error }, message?: string): void => {
        if (process.dead) return;
        const text = `${process.name}: ${message ?? ""} ${facts.err?.stack ?? JSON.stringify(facts)}`;
        this.note(text);
        into.push(text);
      };
    const log = {
      debug: () => undefined,
      info: write([]),
      warn: write([]),
      error: write(this.errors),
      child: () => log,
    };
    return log as unknown as Logger;
  }
}

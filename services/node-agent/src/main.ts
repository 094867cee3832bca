import { randomUUID } from "node:crypto";
import { mkdirSync } from "node:fs";
import { hostname } from "node:os";
import { NodeAgentServiceDefinition } from "@freshet/api/node_agent";
import { SchedulerServiceDefinition } from "@freshet/api/scheduler";
import { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import { Host, type HostSettings } from "@freshet/components/host";
import { Sums } from "@freshet/content/sums";
import type { Counts } from "@freshet/input/counts";
import { endOrphans } from "@freshet/processes/orphans";
import type { Service } from "@freshet/rpc/service";
import { BUILT_IN_COMPONENTS } from "./components/built-in.ts";
import { Registry } from "./components/registry.ts";
import { createDataPlane } from "./data/main.ts";
import { workFolderService } from "./folders/service.ts";
import { Heartbeat } from "./heartbeat.ts";
import { secondCopyService } from "./second-copy/service.ts";
import { nodeAgentService } from "./service.ts";
import { createDirectory } from "./session/directory.ts";
import { Runners } from "./session/runners.ts";
import { Slots } from "./session/slots.ts";
import { isOver, type Term } from "./session/term.ts";
import { observeLoad, withRecordLag } from "./telemetry/metrics.ts";

export type { Term };

export interface AgentOptions extends HostSettings {
  island: string;
  site: string;
  /** The memory that apps may ask for. */
  memoryBytes: number;
  /** The GPUs that they may ask for, by their ids, and the named resources. */
  gpus: string[];
  resources: Counts;
  /** Paths of plug-in modules. */
  plugins: string[];
  /** Set if the host is only lent for a time. */
  term?: Term;
}

export interface NodeAgent {
  service: Service<NodeAgentServiceDefinition>;
  folders: Service;
  secondCopies: Service;
  /** What an agent that listens serves: those, and Arrow Flight. */
  allServices(): Promise<Service[]>;
  /** Starts the heartbeats. Resolves once a scheduler has answered. */
  register(address: string): Promise<void>;
  close(): Promise<void>;
}

async function createRegistry(host: Host, plugins: string[], addListeners?: (file: string) => void): Promise<Registry> {
  const added =
    plugins.length > 0
      ? await (await import("@freshet/plugins/load")).loadPlugins(plugins, BUILT_IN_COMPONENTS, addListeners)
      : [];
  return new Registry([...BUILT_IN_COMPONENTS, ...added], host);
}

export async function createNodeAgent(options: AgentOptions, bus: Bus): Promise<NodeAgent> {
  const { name, island, site, cores, memoryBytes, gpus, resources, workDir, term, log } = options;
  mkdirSync(workDir, { recursive: true });
  const host = new Host(options);
  const listening: string[] = [];
  const registry = await createRegistry(host, options.plugins, (file) => listening.push(file));
  const listeners =
    listening.length > 0 ? host.shared((await import("@freshet/plugins/listeners")).Listeners) : undefined;
  for (const file of listening) listeners?.add(file);
  const orphans = await endOrphans(host);
  if (orphans > 0) log.warn({ orphans }, "ended what an earlier start of this agent had left running");

  const incarnation = randomUUID();
  const directory = createDirectory(() => runners);
  const plane = createDataPlane(host, directory);
  const slots = new Slots(options);
  const catalog = withRecordLag(options.connect(WorkCatalogServiceDefinition));
  const dialAgent = (address: string) => options.dial(NodeAgentServiceDefinition, address);
  const runners: Runners = new Runners(
    { agent: name, slots, sums: host.shared(Sums), term, bus, catalog, dialAgent, log, listen: listeners?.tell },
    registry,
    plane,
  );
  const events = await bus.receiveDrops(name, (drops) => runners.receive(drops));
  const implementation = nodeAgentService({
    incarnation,
    registry,
    plane,
    runners,
  });
  const service = { definition: NodeAgentServiceDefinition, implementation };
  const folders = workFolderService(workDir);
  const secondCopies = secondCopyService(host, plane, runners);
  let heartbeat: Heartbeat | undefined;
  let stopObserving: (() => void) | undefined;

  return {
    service,
    folders,
    secondCopies,

    allServices: async () => [
      service,
      folders,
      secondCopies,
      (await import("./flight/main.ts")).createFlight(plane, directory, host),
    ],

    register(address) {
      const identity = { name, incarnation, address, host: hostname(), island, site, cores, memoryBytes, workDir };
      const describe = () => ({
        ...identity,
        gpus: gpus.length,
        gpuIds: gpus,
        resources,
        ...slots.load,
        runningApps: runners.running,
        activities: runners.activities,
        queuedApps: runners.queued,
        deferredApps: runners.deferred,
        draining: term !== undefined && isOver(term, Date.now()),
        usedMemoryBytes: plane.usedMemoryBytes,
      });
      stopObserving = observeLoad(name, describe);
      heartbeat = new Heartbeat({ scheduler: options.connect(SchedulerServiceDefinition), runners, describe, log });
      return heartbeat.registered;
    },

    async close() {
      stopObserving?.();
      events.close();
      await runners.close();
      await heartbeat?.stop();
      await plane.close();
      await host.close();
    },
  };
}

/** Runs `work` with this host's components, without an agent. */
export async function withRegistry<T>(options: AgentOptions, work: (registry: Registry) => Promise<T>): Promise<T> {
  const host = new Host(options);
  try {
    return await work(await createRegistry(host, options.plugins));
  } finally {
    await host.close();
  }
}

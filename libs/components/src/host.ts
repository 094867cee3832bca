import type { Security } from "@freshet/rpc/security";
import type { ClientOf, Definition } from "@freshet/rpc/service";
import type { Logger } from "@freshet/telemetry/log";

export interface HostSettings {
  /** The agent's name. */
  readonly name: string;
  /** Its own folder, as an absolute path. No other agent uses it. */
  readonly workDir: string;
  /** Where it keeps what may be of use to other agents and later runs. The default is `workDir`. */
  readonly cacheDir?: string;
  readonly cores: number;
  /** The Python interpreter. */
  readonly python: string;
  /** How much memory and shared-memory drops may hold before they spill to disk. */
  readonly memoryBudgetBytes: number;
  readonly log: Logger;
  /** A client of another service, such as the replica catalog. */
  connect<D extends Definition>(service: D): ClientOf<D>;
  /** A client of another agent. */
  dial<D extends Definition>(service: D, address: string): ClientOf<D>;
  readonly security: Security;
  /** The interface that the agent listens on, and the name by which others reach it. */
  readonly listenHost: string;
  readonly advertiseHost: string;
}

/** Something that an agent's components share, such as a pool of workers. */
export interface Resource {
  close(): void | Promise<void>;
}

/** What components know of the agent that they run in. */
export class Host {
  readonly settings: HostSettings;
  private readonly resources = new Map<unknown, Resource>();

  constructor(settings: HostSettings) {
    this.settings = settings;
  }

  /** The agent's one instance of a class, made on first use and closed with the agent. */
  shared<T extends Resource>(type: new (host: Host) => T): T {
    if (!this.resources.has(type)) this.resources.set(type, new type(this));
    return this.resources.get(type) as T;
  }

  async close(): Promise<void> {
    for (const resource of [...this.resources.values()].reverse()) await resource.close();
    this.resources.clear();
  }
}

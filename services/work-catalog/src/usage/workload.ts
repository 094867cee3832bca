import type { Agent } from "@freshet/api/session";
import { type Demand, demandOf, sessionLimitsOf } from "@freshet/graph/demand";
import type { PhysicalGraph } from "@freshet/graph/graph";
import { type Counts, countIn } from "@freshet/input/counts";

export type Host = Pick<Agent, "name" | "cores" | "memoryBytes" | "gpus" | "resources">;

/** Something that apps hold parts of while they run. */
interface Pool {
  readonly size: number;
  /** The sum of each app's part times its seconds. */
  work: number;
  /** What the running apps hold. */
  busy: number;
}

type Parts = [pool: Pool, amount: number][];

/** A session's unfinished work, counted against its hosts' cores, memory, GPUs and resources, and against its limits. */
export class Workload {
  private readonly pools = new Map<string, Pool>();
  private readonly parts = new Map<number, Parts>();
  private readonly limits: Counts;

  constructor(
    private readonly graph: PhysicalGraph,
    private readonly hosts: readonly Host[],
  ) {
    this.limits = sessionLimitsOf(graph.templates);
  }

  /** How long the work takes at least, going by whatever is scarcest. */
  get seconds(): number {
    let longest = 0;
    // Apps that only wait hold no cores, so more may be running than there are.
    for (const { size, work, busy } of this.pools.values())
      if (size > 0) longest = Math.max(longest, work / Math.max(size, busy));
    return longest;
  }

  add(app: number, seconds: number, isRunning: boolean): void {
    for (const [pool, amount] of this.partsOf(app)) {
      pool.work += amount * seconds;
      if (isRunning) pool.busy += amount;
    }
  }

  private partsOf(app: number): Parts {
    const { templates, templateOf, locations, locationOf } = this.graph;
    const kind = templateOf[app] + templates.length * (locationOf[app] + 1);
    let parts = this.parts.get(kind);
    if (!parts) {
      const demand = demandOf(templates[templateOf[app]].params, this.limits);
      const pin = this.hosts.find(({ name }) => name === locations[locationOf[app]]?.node);
      parts = [...this.ofHosts(demand), ...(pin ? this.ofHosts(demand, pin) : [])];
      for (const [name, count] of Object.entries(demand.limited))
        parts.push([this.pool(["limit", name], () => this.limits[name]), count]);
      parts = parts.filter(([, amount]) => amount > 0);
      this.parts.set(kind, parts);
    }
    return parts;
  }

  /** Of all the hosts together, or of the one that the app is pinned to. */
  private ofHosts({ cpus, memoryBytes, gpus, resources }: Demand, pin?: Host): Parts {
    const pool = (what: string, sizeOf: (host: Host) => number): Pool =>
      this.pool([what, pin?.name], () => (pin ? [pin] : this.hosts).reduce((sum, host) => sum + sizeOf(host), 0));
    const parts: Parts = [
      [pool("cores", (host) => host.cores), cpus],
      [pool("memory", (host) => host.memoryBytes), memoryBytes],
      [pool("gpus", (host) => host.gpus), gpus],
    ];
    for (const [name, count] of Object.entries(resources))
      parts.push([pool(`resource ${name}`, (host) => countIn(host.resources, name)), count]);
    return parts;
  }

  private pool(names: (string | undefined)[], size: () => number): Pool {
    const key = names.join("/");
    const pool = this.pools.get(key) ?? { size: size(), work: 0, busy: 0 };
    this.pools.set(key, pool);
    return pool;
  }
}

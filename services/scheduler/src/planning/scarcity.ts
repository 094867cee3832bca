import type { Demand } from "@freshet/graph/demand";
import { Heap } from "@freshet/graph/heap";
import { type Need, Stock } from "@freshet/graph/stock";
import type { PlanningHost } from "./planner.ts";
import type { Scarce } from "./task-graph.ts";

/** Tasks of one kind on one host that wait for a GPU or a named resource. */
interface Parked {
  readonly host: number;
  readonly demand: Demand;
  readonly tasks: Heap;
}

/** The GPUs and named resources in one run of the simulation. A task that lacks them lets the others pass. */
export class Scarcity {
  private readonly ofHost: Stock[];
  private readonly ofSession: Stock;
  private readonly devices = new Map<number, readonly number[]>();
  private readonly parked = new Map<number, Parked>();

  /** `wake` puts a parked task back in its host's queue. */
  constructor(
    private readonly scarce: Scarce,
    hosts: readonly PlanningHost[],
    private readonly wake: (task: number) => void,
  ) {
    this.ofHost = hosts.map((host) => new Stock(host));
    this.ofSession = new Stock({ resources: scarce.limits });
  }

  concerns(task: number): boolean {
    return this.scarce.kindOf[task] >= 0;
  }

  lacks(task: number, host: number): boolean {
    return this.concerns(task) && !this.has(this.demandOf(task), host);
  }

  park(task: number, host: number, priority: number): void {
    const key = this.scarce.kindOf[task] * this.ofHost.length + host;
    const parked = this.parked.get(key) ?? { host, demand: this.demandOf(task), tasks: new Heap() };
    this.parked.set(key, parked);
    parked.tasks.push(-priority, task);
  }

  take(task: number, host: number): void {
    const demand = this.demandOf(task);
    this.devices.set(task, this.ofHost[host].take(demand));
    this.ofSession.take(sessionNeed(demand));
    this.wakeFirsts();
  }

  giveBack(task: number, host: number): void {
    const demand = this.demandOf(task);
    this.ofHost[host].giveBack(demand, this.devices.get(task) as number[]);
    this.devices.delete(task);
    this.ofSession.giveBack(sessionNeed(demand), []);
    this.wakeFirsts();
  }

  /** One of each kind is enough, since the next is woken when that one starts. */
  private wakeFirsts(): void {
    for (const [key, { host, demand, tasks }] of this.parked) {
      if (this.has(demand, host)) this.wake(tasks.pop());
      if (tasks.size === 0) this.parked.delete(key);
    }
  }

  private has(demand: Demand, host: number): boolean {
    return this.ofHost[host].has(demand) && this.ofSession.has(sessionNeed(demand));
  }

  private demandOf(task: number): Demand {
    return this.scarce.kinds[this.scarce.kindOf[task]];
  }
}

function sessionNeed({ limited }: Demand): Need {
  return { gpus: 0, resources: limited };
}

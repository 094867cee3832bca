import { Heap } from "@freshet/graph/heap";
import { memoryOf } from "./hosts.ts";
import { NONE } from "./pins.ts";
import type { PlanningHost } from "./planner.ts";
import { Scarcity } from "./scarcity.ts";
import { degrees, type TaskGraph } from "./task-graph.ts";

/**
 * Runs a placement as the agents would. A task is ready once its inputs have reached its host. A host starts its ready
 * tasks by descending priority for as long as the top one fits its free cores and memory. One that lacks a GPU or a
 * named resource stands aside. Agents also let short apps overtake a wide one, which the prediction does not count on.
 */
export class Simulation {
  /** Per task, as of the last run. */
  readonly ready: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The task that it waited for last, for its data or its cores, or NONE. */
  readonly cause: Int32Array;

  private readonly inputs: Int32Array;
  private readonly unmet: Int32Array;
  /** A task that becomes ready, or the complement of one that ends. */
  private readonly events = new Heap();
  private readonly queues: Heap[];
  private readonly freeCores: Int32Array;
  private readonly freeMemory: Float64Array;
  private readonly lastEnded: Int32Array;
  /** The hosts at which something has happened in this instant. */
  private readonly stirred: Int32Array;
  private readonly isStirred: Uint8Array;
  private stirredCount = 0;
  private readonly hasStreams: boolean;
  private hostOf: Int32Array = new Int32Array();
  private scarcity?: Scarcity;
  private now = 0;

  constructor(
    private readonly tasks: TaskGraph,
    private readonly hosts: readonly PlanningHost[],
    private readonly priority: Float64Array,
  ) {
    this.ready = new Float64Array(tasks.size);
    this.start = new Float64Array(tasks.size);
    this.end = new Float64Array(tasks.size);
    this.cause = new Int32Array(tasks.size);
    this.lastEnded = new Int32Array(hosts.length);
    this.hasStreams = tasks.after.streams.includes(1);
    this.inputs = degrees(tasks.before);
    this.unmet = new Int32Array(tasks.size);
    this.queues = hosts.map(() => new Heap());
    this.freeCores = new Int32Array(hosts.length);
    this.freeMemory = new Float64Array(hosts.length);
    this.stirred = new Int32Array(hosts.length);
    this.isStirred = new Uint8Array(hosts.length);
  }

  /** Returns the makespan. Every task must fit its host. */
  run(hostOf: Int32Array): number {
    const { events, queues, freeCores, freeMemory, stirred, isStirred } = this;
    const { cpus, memory } = this.tasks;
    this.reset(hostOf);
    const { scarcity } = this;
    for (;;) {
      while (events.size > 0 && events.topKey === this.now) {
        const event = events.pop();
        if (event < 0) this.finish(~event);
        else this.admit(event);
      }
      while (this.stirredCount > 0) {
        const host = stirred[--this.stirredCount];
        const queue = queues[host];
        isStirred[host] = 0;
        while (queue.size > 0) {
          const task = queue.top;
          if (scarcity?.lacks(task, host)) scarcity.park(queue.pop(), host, this.priority[task]);
          else if (cpus[task] <= freeCores[host] && memory[task] <= freeMemory[host]) this.begin(queue.pop());
          else break;
        }
      }
      if (events.size === 0) return this.now;
      this.now = events.topKey;
    }
  }

  private reset(hostOf: Int32Array): void {
    this.hostOf = hostOf;
    this.now = 0;
    this.scarcity = this.tasks.scarce && new Scarcity(this.tasks.scarce, this.hosts, (task) => this.enqueue(task));
    this.ready.fill(0);
    this.end.fill(0);
    this.cause.fill(NONE);
    this.lastEnded.fill(NONE);
    this.unmet.set(this.inputs);
    for (let host = 0; host < this.hosts.length; host++) {
      this.freeCores[host] = this.hosts[host].cores;
      this.freeMemory[host] = memoryOf(this.hosts[host]);
    }
    for (let task = 0; task < hostOf.length; task++) if (this.inputs[task] === 0) this.admit(task);
  }

  private stir(host: number): void {
    if (!this.isStirred[host]) this.stirred[this.stirredCount++] = host;
    this.isStirred[host] = 1;
  }

  private admit(task: number): void {
    if (this.tasks.cpus[task] === 0 && this.tasks.memory[task] === 0 && !this.scarcity?.concerns(task))
      this.begin(task);
    else this.enqueue(task);
  }

  private enqueue(task: number): void {
    this.queues[this.hostOf[task]].push(-this.priority[task], task);
    this.stir(this.hostOf[task]);
  }

  private begin(task: number): void {
    const { duration, cpus, memory } = this.tasks;
    const host = this.hostOf[task];
    this.start[task] = this.now;
    this.end[task] = Math.max(this.end[task], this.now + duration[task]);
    if (this.now > this.ready[task]) this.cause[task] = this.lastEnded[host];
    this.freeCores[host] -= cpus[task];
    this.freeMemory[host] -= memory[task];
    if (this.scarcity?.concerns(task)) this.scarcity.take(task, host);
    this.events.push(this.end[task], ~task);
    if (this.hasStreams) this.deliver(task, 1);
  }

  private finish(task: number): void {
    const host = this.hostOf[task];
    this.freeCores[host] += this.tasks.cpus[task];
    this.freeMemory[host] += this.tasks.memory[task];
    if (this.scarcity?.concerns(task)) this.scarcity.giveBack(task, host);
    this.lastEnded[host] = task;
    this.stir(host);
    this.deliver(task, 0);
  }

  /** Sends a task's output along its streaming edges, or along the others. */
  private deliver(task: number, streaming: 0 | 1): void {
    const { ready, end, unmet, hostOf, now } = this;
    const { after } = this.tasks;
    for (let at = after.start[task]; at < after.start[task + 1]; at++) {
      if (after.streams[at] !== streaming) continue;
      const next = after.task[at];
      const delay = hostOf[next] === hostOf[task] ? 0 : after.cost[at];
      if (streaming) end[next] = Math.max(end[next], end[task] + delay);
      if (now + delay >= ready[next]) {
        ready[next] = now + delay;
        this.cause[next] = task;
      }
      if (--unmet[next] > 0) continue;
      // A chain of streams goes through the events too, or it would recurse.
      if (streaming || ready[next] > now) this.events.push(ready[next], next);
      else this.admit(next);
    }
  }
}

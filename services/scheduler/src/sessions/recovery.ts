import { DropState } from "@freshet/api/graph";
import { isExternal, keepsNothing, persists } from "@freshet/graph/drop-rules";
import { isApp, templateOf } from "@freshet/graph/graph";
import { appSettings } from "@freshet/graph/settings";
import type { StateTable } from "@freshet/graph/state-table";
import { isFinal } from "@freshet/graph/states";
import { type Adjacency, degree, neighbours } from "@freshet/graph/topology";
import { PathRecovery, type PathRepairs, type PathSituation } from "../paths/rewind.ts";

const { WRITING, COMPLETED, ERROR, CANCELLED } = DropState;

/** A host that has restarted has its disk, but not what was in progress. */
export type HostCondition = "continuing" | "restarted" | "gone";

export interface Situation extends PathSituation {
  conditions: readonly HostCondition[];
  /** The apps that hosts say are still running. */
  running: ReadonlySet<number>;
  /** Completed data, other than files and folders, that hosts no longer have. */
  lost: ReadonlySet<number>;
  /** Completed memory drops that have a sound second copy. A file or folder that has one has an intact finding. */
  copied?: { has(drop: number): boolean };
  /** Give what failed or was cancelled another go. */
  retryFailures: boolean;
}

export interface Recovery {
  /** The drops that go back to INITIALIZED. */
  reset: number[];
  /** Data of which whatever exists must be forgotten. */
  remade: number[];
  /** Completed data that the rest of the run, or the user, still needs. */
  needed: number[];
  /** Per drop, 1 if it cannot leave its host: it runs there, or its bytes are there. */
  anchored: Uint8Array;
  paths: PathRepairs;
}

/** Works out the least that must be done again: what is unfinished, and the lineage of lost data that it needs. */
export function planRecovery(situation: Situation): Recovery {
  return new RecoveryPlanner(situation).plan();
}

/** Whether any host can serve the data as well as its own. */
export function isPortable(table: StateTable, drop: number): boolean {
  const { size, location } = table.contentOf(drop);
  return location === "" ? size === 0 : isExternal(location);
}

class RecoveryPlanner {
  private readonly at: Situation;
  private readonly again: Uint8Array;
  private readonly needed = new Set<number>();
  private readonly pending: number[] = [];
  private readonly paths: PathRecovery;

  constructor(situation: Situation) {
    this.at = situation;
    this.again = new Uint8Array(situation.topology.size);
    this.paths = new PathRecovery(situation, {
      redo: (drop) => this.redo(drop),
      keep: (data) => this.needed.add(data),
      isRedone: (drop) => this.again[drop] === 1,
      isOpen: (drop) => this.isOpen(drop),
      runs: (app) => this.runs(app),
    });
  }

  plan(): Recovery {
    const { graph, topology, table } = this.at;
    const persistent = graph.templates.map(({ params }) => persists(params));
    for (let drop = 0; drop < topology.size; drop++) {
      const isResult = degree(topology.downstream, drop) === 0 || persistent[graph.templateOf[drop]];
      if (isApp(graph, drop)) this.reviewApp(drop);
      else if (this.isOpen(drop)) this.reviewOpenData(drop);
      else if (isResult && !table.expired[drop]) this.need(drop);
    }
    if (this.at.retryFailures) this.paths.reviewInputs();
    while (this.pending.length > 0) {
      for (let drop = this.pending.pop(); drop !== undefined; drop = this.pending.pop()) {
        if (isApp(graph, drop)) this.followRerun(drop);
        else this.followRemake(drop);
      }
      this.paths.rewindOvertaken();
    }
    return this.result();
  }

  private reviewApp(app: number): void {
    if (!this.isOpen(app)) return;
    const { graph, topology } = this.at;
    if (!this.runs(app)) {
      this.redo(app);
      return;
    }
    // A running app has its ordinary inputs on its host already. It still needs a stream at the stream's home, and all
    // its inputs if it may be retried.
    const mayRetry = appSettings(templateOf(graph, app).params).n_tries > 1;
    for (const input of mayRetry ? neighbours(topology.upstream, app) : this.streamsOf(topology.upstream, app))
      this.need(input);
  }

  private reviewOpenData(data: number): void {
    if (isFinal(this.at.table.states[data]) || this.conditionAt(data) !== "continuing") this.redo(data);
    // A container is sealed from its children.
    for (const above of neighbours(this.at.topology.upstream, data)) if (!isApp(this.at.graph, above)) this.need(above);
  }

  private followRerun(app: number): void {
    const { topology, table } = this.at;
    for (const input of neighbours(topology.upstream, app)) {
      // Reuse has left this data unmade. An app that turns out to need it says so by a row of its own.
      const mayStayGone = table.expired[input] && table.details.get(input)?.takenOver && !table.isTouched(app);
      if (!mayStayGone) this.need(input);
    }
    this.paths.followRerun(app);
    if (!table.isTouched(app)) return;
    // A stream cannot be resumed in the middle: a new reader would miss its beginning, and a new writer would repeat
    // it. So if one end runs again, the stream is made again, and the other end with it.
    for (const input of this.streamsOf(topology.upstream, app)) if (this.isOpen(input)) this.redo(input);
    for (const output of neighbours(topology.downstream, app)) {
      if (this.isOpen(output) && this.streamsOf(topology.downstream, output).length > 0) this.redo(output);
    }
  }

  private followRemake(data: number): void {
    const { graph, topology, table } = this.at;
    this.paths.followRemake(data);
    // A drop that keeps no bytes and streams to nobody only orders apps, so its completed producers need not run again.
    const isBarrier =
      keepsNothing(templateOf(graph, data).dropclass) && this.streamsOf(topology.downstream, data).length === 0;
    for (const above of neighbours(topology.upstream, data)) {
      if (!isApp(graph, above)) this.need(above);
      else if (this.isOpen(above) || (table.states[above] === COMPLETED && !isBarrier)) this.redo(above);
    }
    for (const consumer of this.streamsOf(topology.downstream, data)) if (this.isOpen(consumer)) this.redo(consumer);
  }

  private need(data: number): void {
    const { table, lost } = this.at;
    if (table.states[data] !== COMPLETED) return;
    if (table.contentOf(data).location.startsWith("/")) {
      this.paths.need(data);
      return;
    }
    const reachable = this.conditionAt(data) !== "gone" || isPortable(table, data);
    if ((reachable && !table.expired[data] && !lost.has(data)) || this.at.copied?.has(data)) this.needed.add(data);
    else this.redo(data);
  }

  private redo(drop: number): void {
    if (this.again[drop]) return;
    this.again[drop] = 1;
    this.pending.push(drop);
  }

  private result(): Recovery {
    const { graph, topology, table } = this.at;
    const recovery: Recovery = {
      reset: [],
      remade: [],
      needed: [...this.needed].filter((data) => !this.again[data]),
      anchored: new Uint8Array(topology.size),
      paths: this.paths.repairs(),
    };
    const begun = (data: number): boolean =>
      table.isTouched(data) || neighbours(topology.upstream, data).some((above) => table.isTouched(above));
    for (let drop = 0; drop < topology.size; drop++) {
      const app = isApp(graph, drop);
      if (this.again[drop]) {
        if (table.states[drop] !== DropState.INITIALIZED) recovery.reset.push(drop);
        if (!app && begun(drop)) recovery.remade.push(drop);
      } else if (this.conditionAt(drop) !== "gone" && (app ? this.runs(drop) : begun(drop))) {
        recovery.anchored[drop] = 1;
      }
    }
    for (const drop of recovery.paths.resealed) for (const list of [recovery.reset, recovery.remade]) list.push(drop);
    return recovery;
  }

  /** Whether the drop has yet to end. On a resume, that includes those that failed or were cancelled. */
  private isOpen(drop: number): boolean {
    const state = this.at.table.states[drop];
    return !isFinal(state) || (this.at.retryFailures && (state === ERROR || state === CANCELLED));
  }

  private runs(app: number): boolean {
    return this.at.running.has(app) && this.at.table.states[app] === WRITING;
  }

  private conditionAt(drop: number): HostCondition {
    return this.at.conditions[this.at.hostOf[drop]];
  }

  private streamsOf(side: Adjacency, drop: number): number[] {
    const found: number[] = [];
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      if (this.at.graph.links.streaming[side.link[at]]) found.push(side.drop[at]);
    }
    return found;
  }
}

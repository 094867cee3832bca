import { DropState } from "@freshet/api/graph";
import {
  type Attempt,
  ChangeDetail,
  type Content,
  type DropChanges,
  type DropRecord,
  type Notice,
  StateCounts,
} from "@freshet/api/session";
import { forEachChange, type Row } from "@freshet/graph/changes";
import { isApp, nameOf, type PhysicalGraph, templateOf } from "@freshet/graph/graph";
import { StateTable } from "@freshet/graph/state-table";
import { isFinal } from "@freshet/graph/states";
import { History } from "./provenance/history.ts";

const STATES = 8;
const SCHEDULER = "";
/** Every read of a session carries its notices, so only the latest are kept. */
const MOST_NOTICES = 50;

export interface Tally {
  apps: StateCounts;
  data: StateCounts;
  appsNotRun: number;
  firstFailure: string;
  notices: Notice[];
  savedSeconds?: number;
}

/** What a session's journal adds up to. Pure: batches go in, in order, and answers come out. */
export class Ledger {
  readonly graph: PhysicalGraph;
  readonly table: StateTable;
  readonly startedAt: Float64Array;
  readonly endedAt: Float64Array;
  readonly history: History;
  /** Per template, how many of its drops are in each state. */
  private readonly counts: Uint32Array;
  private readonly agents = [SCHEDULER];
  private readonly agentOf: Uint16Array;
  private readonly pastAttempts = new Map<number, Attempt[]>();
  private readonly ownFailures = new Set<number>();
  /** By app, the seconds that it saved by taking over an earlier result. */
  private readonly reused = new Map<number, number>();
  private readonly reusedOf: Uint32Array;
  private notices: Notice[] = [];

  constructor(graph: PhysicalGraph) {
    const size = graph.oids.length;
    this.graph = graph;
    this.table = new StateTable(size);
    this.startedAt = new Float64Array(size);
    this.endedAt = new Float64Array(size);
    this.history = new History(size);
    this.agentOf = new Uint16Array(size);
    this.reusedOf = new Uint32Array(graph.templates.length);
    this.counts = new Uint32Array(graph.templates.length * STATES);
    for (const template of graph.templateOf) this.counts[template * STATES + DropState.INITIALIZED]++;
  }

  apply(changes: DropChanges, agent: string): void {
    if (!this.agents.includes(agent)) this.agents.push(agent);
    const writer = this.agents.indexOf(agent);
    if (agent === SCHEDULER) this.history.nextRound();
    forEachChange(changes, (change) => {
      if (agent === SCHEDULER) this.override(change);
      else this.report(change, writer);
    });
    for (const text of changes.notices) {
      const number = (this.notices.at(-1)?.number ?? 0) + 1;
      this.notices = [...this.notices.slice(1 - MOST_NOTICES), { number, text }];
    }
  }

  /** The agent that last reported on the drop, or empty. */
  nodeOf(drop: number): string {
    return this.agents[this.agentOf[drop]];
  }

  failedByItself(drop: number): boolean {
    return this.ownFailures.has(drop);
  }

  countsOf(templates: Iterable<number>): StateCounts {
    const total = StateCounts.create();
    for (const template of templates) {
      const base = template * STATES;
      total.waiting += this.counts[base + DropState.INITIALIZED];
      total.running += this.counts[base + DropState.WRITING];
      total.completed += this.counts[base + DropState.COMPLETED];
      total.error += this.counts[base + DropState.ERROR];
      total.cancelled += this.counts[base + DropState.CANCELLED];
      total.skipped += this.counts[base + DropState.SKIPPED];
      if (this.reusedOf[template] > 0) total.reused = (total.reused ?? 0) + this.reusedOf[template];
    }
    return total;
  }

  /** Per template, how many of its drops are in ERROR only because of a failure upstream. */
  countNotRun(): number[] {
    const { templates, templateOf } = this.graph;
    const counts = templates.map((_, template) => this.counts[template * STATES + DropState.ERROR]);
    for (const drop of this.ownFailures) counts[templateOf[drop]]--;
    return counts;
  }

  tally(): Tally {
    const { templates, oids } = this.graph;
    const indexes = [...templates.keys()];
    let first: number | undefined;
    for (const drop of this.ownFailures) {
      if (first === undefined || this.endedAt[drop] < this.endedAt[first]) first = drop;
    }
    return {
      apps: this.countsOf(indexes.filter((template) => templates[template].isApp)),
      data: this.countsOf(indexes.filter((template) => !templates[template].isApp)),
      appsNotRun: this.countNotRun().reduce((sum, count, template) => sum + (templates[template].isApp ? count : 0), 0),
      firstFailure: first === undefined ? "" : oids[first],
      notices: this.notices,
      savedSeconds: this.reused.size > 0 ? [...this.reused.values()].reduce((sum, each) => sum + each) : undefined,
    };
  }

  recordOf(drop: number): DropRecord {
    const { graph, table } = this;
    const template = templateOf(graph, drop);
    const state = table.stateOf(drop);
    return {
      index: drop,
      oid: graph.oids[drop],
      name: nameOf(graph, drop),
      isApp: template.isApp,
      dropclass: template.dropclass,
      template: graph.templateOf[drop],
      state,
      expired: table.expired[drop] === 1,
      node: (state !== DropState.INITIALIZED && this.nodeOf(drop)) || "",
      content: this.contentOf(drop),
      startedAt: this.startedAt[drop],
      endedAt: this.endedAt[drop],
      error: table.details.get(drop)?.error ?? "",
      attempts: this.attemptsOf(drop),
    };
  }

  /** Oldest first. */
  attemptsOf(drop: number): Attempt[] {
    const latest = this.latestAttempt(drop);
    return [...(this.pastAttempts.get(drop) ?? []), ...(latest ? [latest] : [])];
  }

  /** Set for data that has completed. */
  contentOf(drop: number): Content | undefined {
    const hasContent = this.table.states[drop] === DropState.COMPLETED && !isApp(this.graph, drop);
    return hasContent ? this.table.contentOf(drop) : undefined;
  }

  /** An agent cannot change a final state, except to say that the data has expired. */
  private report(change: Row, writer: number): void {
    const { drop, state } = change;
    if (state === DropState.EXPIRED || state === DropState.DELETED) {
      if (this.table.states[drop] === DropState.COMPLETED) this.table.expired[drop] = 1;
      return;
    }
    if (isFinal(this.table.states[drop])) return;
    this.agentOf[drop] = writer;
    // The end of an attempt may correct the time of its start.
    const isSameAttempt = this.startedAt[drop] !== 0 && change.attempt === this.table.attempts[drop];
    this.history.reported(drop, !isSameAttempt && change.startedAt !== this.startedAt[drop]);
    const willRetry = state === DropState.INITIALIZED;
    this.store(willRetry ? { ...change, state: DropState.ERROR } : change);
    if (!willRetry) return;
    const detail = ChangeDetail.create({ failures: change.detail?.failures });
    this.override({ ...change, startedAt: 0, endedAt: 0, detail });
  }

  /** Puts the latest attempt aside, and gives the drop a state that no attempt brought about. */
  private override(change: Row): void {
    const attempt = this.latestAttempt(change.drop);
    if (attempt) {
      this.history.retireAttempt(change.drop, attempt.state === DropState.WRITING);
      if (attempt.state === DropState.WRITING) {
        Object.assign(attempt, { state: DropState.CANCELLED, error: "it was interrupted" });
      }
      this.pastAttempts.set(change.drop, [...(this.pastAttempts.get(change.drop) ?? []), attempt]);
    }
    // Data that stays COMPLETED has only moved to another host.
    const lost = change.state === DropState.INITIALIZED && this.contentOf(change.drop);
    if (lost) this.history.retireContent(change.drop, lost, this.endedAt[change.drop]);
    this.agentOf[change.drop] = 0;
    this.store(change);
  }

  private store(change: Row): void {
    const { drop } = change;
    const base = this.graph.templateOf[drop] * STATES;
    this.counts[base + this.table.states[drop]]--;
    this.table.set(drop, change);
    this.counts[base + this.table.states[drop]]++;
    this.startedAt[drop] = change.startedAt;
    this.endedAt[drop] = change.endedAt;
    if (change.state === DropState.ERROR && change.detail?.error) this.ownFailures.add(drop);
    else if (this.ownFailures.size > 0) this.ownFailures.delete(drop);
    if (this.reused.size > 0 || change.detail?.work) this.countReuse(change);
  }

  private countReuse({ drop, state, detail }: Row): void {
    const template = this.graph.templateOf[drop];
    if (this.reused.delete(drop)) this.reusedOf[template]--;
    const origin = state === DropState.COMPLETED && detail?.work?.reusedFrom;
    if (!origin) return;
    this.reused.set(drop, Math.max(0, origin.endedAt - origin.startedAt) / 1000);
    this.reusedOf[template]++;
  }

  private latestAttempt(drop: number): Attempt | undefined {
    if (this.startedAt[drop] === 0 || !isApp(this.graph, drop)) return undefined;
    const { command = "", error = "", exitCode, usage, work } = this.table.details.get(drop) ?? {};
    return {
      number: this.table.attempts[drop],
      node: this.nodeOf(drop),
      state: this.table.stateOf(drop),
      startedAt: this.startedAt[drop],
      endedAt: this.endedAt[drop],
      command,
      exitCode,
      error,
      usage,
      reusedFrom: work?.reusedFrom,
      whyRun: work?.whyRun,
    };
  }
}

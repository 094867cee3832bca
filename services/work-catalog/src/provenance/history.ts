import type { Content } from "@freshet/api/session";

/** Rounds, both included. */
interface Span {
  readonly first: number;
  readonly last: number;
}

/** What a data drop held, from the round in which it completed to the last before it was reset. */
export interface Version extends Span {
  readonly content: Content;
  readonly completedAt: number;
}

/** From the round in which an attempt started to the last in which it was its app's latest. */
export interface AttemptSpan extends Span {
  readonly endedIn: number;
}

/**
 * Orders attempts and contents without trusting clocks. Agents' batches interleave freely, but data is only ever reset
 * by the scheduler, after every agent has flushed. So its batches cut the journal into rounds, and within one round a
 * drop has at most one content.
 */
export class History {
  private round = 0;
  private readonly startedIn: Uint32Array;
  private readonly changedIn: Uint32Array;
  private readonly pastSpans = new Map<number, AttemptSpan[]>();
  private readonly pastVersions = new Map<number, Version[]>();

  constructor(size: number) {
    this.startedIn = new Uint32Array(size);
    this.changedIn = new Uint32Array(size);
  }

  /** The data drops that have lost a content. */
  get remade(): Iterable<number> {
    return this.pastVersions.keys();
  }

  /** Whether the scheduler has ever changed a state. */
  get hasRounds(): boolean {
    return this.round > 0;
  }

  nextRound(): void {
    this.round++;
  }

  reported(drop: number, startsAttempt: boolean): void {
    if (startsAttempt) this.startedIn[drop] = this.round;
    this.changedIn[drop] = this.round;
  }

  retireAttempt(app: number, wasRunning: boolean): void {
    const last = this.round - 1;
    append(this.pastSpans, app, { first: this.startedIn[app], endedIn: wasRunning ? last : this.changedIn[app], last });
  }

  retireContent(data: number, content: Content, completedAt: number): void {
    append(this.pastVersions, data, { content, completedAt, first: this.changedIn[data], last: this.round - 1 });
  }

  /** One for each of the app's past attempts, and then one for the latest. */
  spansOf(app: number, isRunning: boolean): AttemptSpan[] {
    const endedIn = isRunning ? Number.POSITIVE_INFINITY : this.changedIn[app];
    return [
      ...(this.pastSpans.get(app) ?? []),
      { first: this.startedIn[app], endedIn, last: Number.POSITIVE_INFINITY },
    ];
  }

  /** Oldest first. */
  versionsOf(data: number, current: Content | undefined, completedAt: number): Version[] {
    const past = this.pastVersions.get(data) ?? [];
    if (!current) return past;
    return [...past, { content: current, completedAt, first: this.changedIn[data], last: Number.POSITIVE_INFINITY }];
  }
}

function append<T>(lists: Map<number, T[]>, drop: number, item: T): void {
  const list = lists.get(drop);
  if (list) list.push(item);
  else lists.set(drop, [item]);
}

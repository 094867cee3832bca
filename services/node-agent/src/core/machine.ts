import { DropState } from "@freshet/api/graph";
import { type ByPosition, FIRST_POSITION, type SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import { degree, neighbours } from "@freshet/graph/topology";
import { Gates } from "./gates.ts";
import { Lifecycle } from "./lifecycle.ts";
import type { Beginning, Event, Instruction, Shape } from "./protocol.ts";
import type { Rules } from "./rules.ts";

const { INITIALIZED, WRITING, COMPLETED, ERROR, CANCELLED, SKIPPED } = DropState;
const STATE_OF_VERDICT = { error: ERROR, cancel: CANCELLED, skip: SKIPPED } as const;

/** Where a drop stands, as far as that decides which events count for it. */
type Phase =
  /** Another host's drop, which has not ended. Only that host may change it. */
  | "elsewhere"
  /** Its links upstream have not yet decided its fate, or it waits for a trigger. */
  | "waiting"
  /** It has been told to run or to seal, and nothing is running or writing it. An app between two tries is here too. */
  | "due"
  /** An app whose attempt is running, or data that has been written to and is being sealed. */
  | "underWay"
  | "ended";

type DropEvent = Extract<Event, { drop: SharePosition }>;
type Transition<E = DropEvent> = (machine: DropMachine, event: E) => void;
type Transitions = { readonly [Type in DropEvent["type"]]?: Transition<Extract<DropEvent, { type: Type }>> };

/**
 * The drop model of one host's share: an event goes in, and instructions come out. It has no I/O, clock or promise,
 * so any run can be replayed from its events. Three things always hold:
 *
 * 1. A drop ends once, and its state then stays for the rest of the epoch. Its neighbours count each link as it ends.
 *    News of another host's drop can come twice, by the bus and from the record, and a link that was counted twice
 *    would start an app while another of its inputs is still being written.
 * 2. Only a drop's own host decides its state, and reports it. If two hosts did, they could record different ends.
 * 3. A drop is told to run or to seal once, and again only after a failed attempt. Otherwise a late input of an
 *    input-fired app, or a repeated trigger, would start a second attempt that writes the same outputs.
 */
export class DropMachine {
  /**
   * What each event does in each phase. One that is not listed is repeated or late, and is ignored: for instance the
   * result of an attempt that arrives after the session was cancelled.
   */
  private static readonly TRANSITIONS: Readonly<Record<Phase, Transitions>> = {
    elsewhere: {
      remoteChanged: (machine, { drop, state, untaken }) => machine.onRemoteChanged(drop, state, untaken),
    },
    waiting: {
      trigger: (machine, { drop }) => machine.proceed(drop),
      givenAway: (machine, { drop }) => machine.disown(drop),
    },
    due: {
      givenAway: (machine, { drop }) => machine.disown(drop),
      appStarted: (machine, { drop }) => machine.begin(drop),
      sealed: (machine, { drop }) => machine.finish(drop, COMPLETED),
      sealFailed: (machine, { drop }) => machine.finish(drop, ERROR),
    },
    underWay: {
      appSucceeded: (machine, { drop, untaken }) => machine.finish(drop, COMPLETED, untaken),
      appFailed: (machine, { drop, spared = false }) => machine.onAppFailed(drop, spared),
      sealed: (machine, { drop }) => machine.finish(drop, COMPLETED),
      sealFailed: (machine, { drop }) => machine.finish(drop, ERROR),
    },
    ended: {
      lifespanOver: (machine, { drop }) => machine.lifecycle.lifespanOver(drop),
    },
  };

  readonly states: ByPosition<number>;
  /** How many of the host's own drops have not reached a final state. */
  unfinished = 0;

  private readonly shape: Shape;
  private readonly gates: Gates;
  private readonly lifecycle: Lifecycle;
  /** 1 once a drop has been told to run or to seal. */
  private readonly decided: ByPosition<number>;
  private readonly failures = new Map<SharePosition, number>();
  private readonly untaken = new Map<SharePosition, readonly SharePosition[]>();
  /** Drops whose neighbours have yet to learn of their end. Recursion would overflow the stack on a long chain. */
  private ended: SharePosition[] = [];
  private earlierFailures: Beginning["failures"] = () => 0;
  private instructions: Instruction[] = [];

  constructor(shape: Shape) {
    this.shape = shape;
    this.states = new Uint8Array(shape.topology.size);
    this.decided = new Uint8Array(shape.topology.size);
    this.gates = new Gates(shape);
    this.lifecycle = new Lifecycle(shape, (instruction) => this.instructions.push(instruction));
    for (let drop = FIRST_POSITION; drop < shape.own.length; drop++) this.unfinished += shape.own[drop];
  }

  handle(event: Event): Instruction[] {
    this.instructions = [];
    this.dispatch(event);
    if (this.ended.length > 0) this.propagate();
    return this.instructions;
  }

  /** How many of its tries an app has used up. */
  failuresOf(app: SharePosition): number {
    return this.failures.get(app) ?? this.earlierFailures(app);
  }

  private dispatch(event: Event): void {
    if (event.type === "start") this.onStart(event.from);
    else if (event.type === "stop") this.onStop(event.state);
    else {
      const transition = DropMachine.TRANSITIONS[this.phaseOf(event.drop)][event.type] as Transition | undefined;
      transition?.(this, event);
    }
  }

  private phaseOf(drop: SharePosition): Phase {
    if (isFinal(this.states[drop])) return "ended";
    if (!this.shape.own[drop]) return "elsewhere";
    if (!this.decided[drop]) return "waiting";
    return this.states[drop] === WRITING ? "underWay" : "due";
  }

  /**
   * Rebuilds the counts of an epoch from recorded states alone. Drops that have ended are passed on to their neighbours
   * again but not reported again, so the outcome is the same wherever the last epoch was cut short.
   */
  private onStart({ states, untaken, failures, held }: Beginning): void {
    this.earlierFailures = failures;
    const { own, topology } = this.shape;
    const unlucky: SharePosition[] = [];
    const running: SharePosition[] = [];
    for (let drop = FIRST_POSITION; drop < topology.size; drop++) {
      if (states[drop] === WRITING) running.push(drop);
      if (!isFinal(states[drop])) continue;
      this.states[drop] = states[drop];
      this.unfinished -= own[drop];
      if (untaken(drop).length > 0) this.untaken.set(drop, untaken(drop));
      // An input-fired app counts only the first inputs to end, and their order was not recorded. Completed drops go
      // first, so that an app which had rightly started is not failed now by an input that failed after that.
      (states[drop] === COMPLETED ? this.ended : unlucky).push(drop);
    }
    this.ended = this.ended.concat(unlucky);

    // An attempt outlives its epoch. All running apps are marked before any stream opens below, since that would
    // otherwise start a second attempt of a consumer that is running already.
    for (const drop of running) if (this.rulesOf(drop).isApp) this.decided[drop] = 1;
    for (const drop of running) this.begin(drop, true);
    for (let drop = FIRST_POSITION; drop < topology.size; drop++) {
      if (own[drop] && degree(topology.upstream, drop) === 0 && !held(drop)) this.proceed(drop);
    }
  }

  /** Nothing is passed on to neighbours: every host is stopped with the same state, and no app may start meanwhile. */
  private onStop(state: DropState): void {
    const { own } = this.shape;
    for (let drop = FIRST_POSITION; drop < own.length; drop++) {
      if (own[drop] && !isFinal(this.states[drop])) this.change(drop, state);
    }
  }

  private disown(drop: SharePosition): void {
    this.shape.own[drop] = 0;
    this.unfinished--;
  }

  private onRemoteChanged(drop: SharePosition, state: DropState, untaken: readonly SharePosition[]): void {
    if (state === WRITING) this.begin(drop);
    else if (isFinal(state)) this.finish(drop, state, untaken);
  }

  private onAppFailed(app: SharePosition, spared: boolean): void {
    const failures = this.failuresOf(app) + (spared ? 0 : 1);
    if ((!spared && failures >= this.rulesOf(app).tries) || this.takesPartInStream(app)) {
      this.finish(app, ERROR);
      return;
    }
    this.failures.set(app, failures);
    this.change(app, INITIALIZED);
    if (this.gates.verdict(app) === "proceed") this.instructions.push({ type: "retry", drop: app, failures });
    else {
      // It began in an earlier epoch, and an input has been lost since. A retry now would read data that is not
      // there, so it waits until the input has been made again.
      this.decided[app] = 0;
      this.consider(app);
    }
  }

  /**
   * Neither end of a stream is retried alone. A second try of the producer would send again what the consumer has
   * already taken in, and a second try of the consumer would miss what the first has read.
   */
  private takesPartInStream(app: SharePosition): boolean {
    const { topology, streaming } = this.shape;
    const { upstream, downstream } = topology;
    const streams = (side: typeof upstream, drop: SharePosition): boolean =>
      side.link.subarray(side.start[drop], side.start[drop + 1]).some((link) => streaming[link] === 1);
    return streams(upstream, app) || neighbours(downstream, app).some((output) => streams(downstream, output));
  }

  /**
   * An app has started, so its outputs are being written, so their streaming consumers may start. `recorded` means
   * that the record has this state already.
   */
  private begin(drop: SharePosition, recorded = false): void {
    if (this.states[drop] !== INITIALIZED) return;
    const { own, streaming, topology } = this.shape;
    const { downstream } = topology;
    const isApp = this.rulesOf(drop).isApp;
    if (recorded) this.states[drop] = WRITING;
    else this.change(drop, WRITING);
    for (let at = downstream.start[drop]; at < downstream.start[drop + 1]; at++) {
      const below = downstream.drop[at];
      if (!own[below]) continue;
      if (isApp) this.begin(below);
      else if (streaming[downstream.link[at]]) {
        this.gates.streamChanged(below, WRITING);
        this.consider(below);
      }
    }
  }

  private finish(drop: SharePosition, state: DropState, untaken?: readonly SharePosition[]): void {
    if (untaken && untaken.length > 0) this.untaken.set(drop, untaken);
    this.change(drop, state);
    this.ended.push(drop);
  }

  private change(drop: SharePosition, state: DropState): void {
    this.states[drop] = state;
    if (!this.shape.own[drop]) return;
    if (isFinal(state)) this.unfinished--;
    this.instructions.push({ type: "changed", drop, state });
  }

  private propagate(): void {
    // The list grows while it is walked.
    for (let next = 0; next < this.ended.length; next++) {
      this.tellDownstream(this.ended[next]);
      this.tellUpstream(this.ended[next]);
    }
    this.ended = [];
  }

  private tellDownstream(drop: SharePosition): void {
    const { own, streaming, topology } = this.shape;
    const { downstream } = topology;
    const state = this.states[drop] as DropState;
    const untaken = this.untaken.size > 0 ? this.untaken.get(drop) : undefined;
    for (let at = downstream.start[drop]; at < downstream.start[drop + 1]; at++) {
      const below = downstream.drop[at];
      if (!own[below]) continue;
      if (streaming[downstream.link[at]]) this.gates.streamChanged(below, state);
      else this.gates.arrive(below, untaken?.includes(below) ? SKIPPED : state);
      this.consider(below);
    }
    const rules = this.rulesOf(drop);
    if (rules.isApp || state !== COMPLETED) return;
    this.lifecycle.completed(drop);
    if (rules.endsSession && own[drop]) this.instructions.push({ type: "endSession", drop });
  }

  private tellUpstream(drop: SharePosition): void {
    if (!this.rulesOf(drop).isApp) return;
    const { own, streaming, topology } = this.shape;
    const { upstream } = topology;
    const done = this.states[drop] === COMPLETED || this.states[drop] === SKIPPED;
    for (let at = upstream.start[drop]; at < upstream.start[drop + 1]; at++) {
      const input = upstream.drop[at];
      // A producer waits for its slowest reader, and would wait for ever for one that has ended.
      if (streaming[upstream.link[at]] && own[input])
        this.instructions.push({ type: "dismiss", drop: input, consumer: drop });
      if (done) this.lifecycle.consumerDone(input);
    }
  }

  private consider(drop: SharePosition): void {
    if (this.decided[drop] || isFinal(this.states[drop])) return;
    const verdict = this.gates.verdict(drop);
    if (verdict === "proceed") this.proceed(drop);
    else if (verdict) this.finish(drop, STATE_OF_VERDICT[verdict]);
  }

  private proceed(drop: SharePosition): void {
    if (this.decided[drop] || isFinal(this.states[drop])) return;
    this.decided[drop] = 1;
    this.instructions.push({ type: this.rulesOf(drop).isApp ? "run" : "seal", drop });
  }

  private rulesOf(drop: SharePosition): Rules {
    return this.shape.rules[this.shape.templateOf[drop]];
  }
}

import { DropState } from "@freshet/api/graph";
import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import { DropChanges } from "@freshet/api/session";
import type { WorkCatalogServiceClient } from "@freshet/api/work_catalog";
import type { Bus } from "@freshet/bus/bus";
import { appendChange } from "@freshet/graph/changes";
import { CHUNK_ROWS } from "@freshet/graph/columns";
import type { SharePosition } from "@freshet/graph/drop-numbers";
import { isFinal } from "@freshet/graph/states";
import { type Adjacency, neighbours } from "@freshet/graph/topology";
import { detailsOf } from "@freshet/rpc/errors";
import { pause, retry, sharedController } from "@freshet/rpc/retry";
import type { Logger } from "@freshet/telemetry/log";
import type { Share } from "./share.ts";

/** Keeps an event, even with long paths, under the megabyte that NATS allows by default. */
const ROWS_PER_EVENT = 1_024;
const DETAILS_PER_EVENT = 128;
const QUIET_MS = 1_000;
/** The record is polled after each quiet round. While events keep arriving, it is polled once in so many rounds. */
const ROUNDS_PER_CHECK = 5;

export interface NeighbourDependencies {
  bus: Bus;
  catalog: WorkCatalogServiceClient;
  dialAgent(address: string): NodeAgentServiceClient;
  log: Logger;
  /** Takes changes to other hosts' drops. */
  learn(changes: DropChanges): void;
}

/**
 * Exchanges drop states with the hosts that have neighbours of this share's drops, for one epoch. Events are sent
 * without acknowledgement and may be lost, so the record is polled for the remote drops that have not ended. Without
 * that, one lost event would leave an app waiting for ever.
 */
export class NeighbourHosts {
  private readonly share: Share;
  private readonly epoch: number;
  private readonly deps: NeighbourDependencies;
  private readonly outgoing = new Map<number, DropChanges>();
  private readonly afterStream = new Map<SharePosition, (() => void)[]>();
  private readonly closed = sharedController();
  /** The drops to await from the next round of repair on. */
  private added: SharePosition[] = [];
  private isRepairing = false;
  private heardSinceLastRound = false;
  private lastRollCall: Promise<unknown> = Promise.resolve();
  private nextRollCall?: Promise<void>;

  constructor(share: Share, epoch: number, deps: NeighbourDependencies) {
    this.share = share;
    this.epoch = epoch;
    this.deps = deps;
    this.expect(share.dropsWhere((drop) => !share.own[drop]));
  }

  /** These drops are another host's, so their ends are looked for in the record if no event brings them. */
  expect(drops: readonly SharePosition[]): void {
    this.added = this.added.concat(drops);
    if (!this.isRepairing) void this.repairUntilClosed();
  }

  /**
   * Sends a drop's new state to the hosts that wait for it. The end of an app also goes to the hosts of its inputs,
   * which count the consumers that still need their data.
   */
  announce(drop: SharePosition, state: DropState): void {
    const { downstream, upstream } = this.share.topology;
    this.noteChange(drop);
    if (isFinal(state) || (state === DropState.WRITING && this.share.hasStreams)) this.tell(downstream, drop);
    if (isFinal(state) && this.share.nodeOf(drop).isApp) this.tell(upstream, drop);
  }

  heard(): void {
    this.heardSinceLastRound = true;
  }

  /**
   * Calls `action` once every neighbouring host has confirmed that it is still in this epoch, and never if the epoch
   * ends first. A failure that a neighbour's crash may have caused is reported through this. Otherwise it would be
   * recorded as the app's own before the crash is noticed, and recovery would not run the app again.
   */
  whenAllInEpoch(action: () => void): void {
    // Callers share the next round of pings, never one under way, whose answers may be older than their failure.
    this.nextRollCall ??= this.lastRollCall.then(async () => {
      this.lastRollCall = this.nextRollCall as Promise<void>;
      this.nextRollCall = undefined;
      const { own, parts } = this.share;
      const hosts = new Set(parts.hostOf.filter((_, drop) => !own[drop as SharePosition]));
      await Promise.all([...hosts].map((host) => this.answerFrom(parts.hosts[host].address)));
    });
    void this.nextRollCall.then(() => this.closed.signal.aborted || action());
  }

  /**
   * As `whenAllInEpoch`, for a failed app. If a stream broke under it, this first waits until that stream's drop has
   * ended. The crash may be further up a chain of streams, at a host that is no neighbour of ours, and each host on the
   * way holds back its own failure until its neighbours have answered.
   */
  whenOwnFault(app: SharePosition, brokenStream: string | undefined, action: () => void): void {
    const { table, topology } = this.share;
    const stream = neighbours(topology.upstream, app).find((input) => this.share.oidOf(input) === brokenStream);
    if (stream === undefined || isFinal(table.states[stream])) this.whenAllInEpoch(action);
    else this.afterStream.set(stream, [...(this.afterStream.get(stream) ?? []), action]);
  }

  /** Takes note that a drop, of this host or another, has a new state in the share's table. */
  noteChange(drop: SharePosition): void {
    if (this.afterStream.size === 0 || !isFinal(this.share.table.states[drop])) return;
    for (const action of this.afterStream.get(drop) ?? []) this.whenAllInEpoch(action);
    this.afterStream.delete(drop);
  }

  close(): void {
    this.closed.abort();
  }

  /** Resolves once the neighbour says that it is in this epoch, or the epoch has ended here. */
  private async answerFrom(address: string): Promise<void> {
    const { signal } = this.closed;
    if (signal.aborted) return;
    const ask = async (): Promise<void> => {
      const { epoch } = await this.deps.dialAgent(address).ping({ session: this.share.parts.session }, { signal });
      if (epoch !== this.epoch) throw new Error(`it is in epoch ${epoch}`);
    };
    const onWait = (error: unknown): void =>
      this.deps.log.debug({ address, reason: detailsOf(error) }, "a neighbour does not confirm the epoch");
    try {
      await retry(ask, { signal, onWait, pauseAfter: () => QUIET_MS });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  private tell(side: Adjacency<SharePosition>, drop: SharePosition): void {
    const { own, indexes, table, hostOf } = this.share;
    for (let at = side.start[drop]; at < side.start[drop + 1]; at++) {
      if (own[side.drop[at]]) continue;
      const host = hostOf[side.drop[at]];
      const changes = this.outgoingTo(host);
      const told = changes.drops.at(-1) === indexes[drop] && changes.states.at(-1) === table.states[drop];
      if (!told) appendChange(changes, table.changeOf(drop, indexes[drop]));
    }
  }

  private outgoingTo(host: number): DropChanges {
    let changes = this.outgoing.get(host);
    if (changes && changes.drops.length < ROWS_PER_EVENT && changes.details.length < DETAILS_PER_EVENT) return changes;
    if (changes) this.send(host, changes);
    else if (this.outgoing.size === 0) setImmediate(() => this.sendAll());
    changes = DropChanges.create();
    this.outgoing.set(host, changes);
    return changes;
  }

  private sendAll(): void {
    for (const [host, changes] of this.outgoing) this.send(host, changes);
    this.outgoing.clear();
  }

  private send(host: number, changes: DropChanges): void {
    const { session, hosts } = this.share.parts;
    this.deps.bus.sendDrops(hosts[host].name, { session, epoch: this.epoch, changes });
  }

  private async repairUntilClosed(): Promise<void> {
    const { table } = this.share;
    const { signal } = this.closed;
    let awaited: SharePosition[] = [];
    this.isRepairing = true;
    for (let round = 1, version = -1; awaited.length + this.added.length > 0; round++) {
      this.heardSinceLastRound = false;
      await pause(QUIET_MS, signal);
      if (signal.aborted) return;
      if (this.heardSinceLastRound && round % ROUNDS_PER_CHECK !== 0) continue;
      if (this.added.length > 0) version = -1;
      awaited = awaited.concat(this.added.splice(0)).filter((drop) => !isFinal(table.states[drop]));
      try {
        version = await this.repair(awaited, version);
      } catch (error) {
        if (!signal.aborted)
          this.deps.log.debug({ reason: detailsOf(error) }, "cannot check the record for lost events");
      }
    }
    this.isRepairing = false;
  }

  /** Reads the drops' recorded states, unless the record is still at `seenVersion`. Gives its version. */
  private async repair(awaited: readonly SharePosition[], seenVersion: number): Promise<number> {
    const { catalog } = this.deps;
    const { indexes, parts } = this.share;
    const id = parts.session;
    const options = { signal: this.closed.signal };
    const { session } = await catalog.getSession({ session: id }, options);
    if (session?.epoch !== this.epoch || session.version === seenVersion) return seenVersion;
    for (let first = 0; first < awaited.length; first += CHUNK_ROWS) {
      const drops = awaited.slice(first, first + CHUNK_ROWS).map((drop) => indexes[drop]);
      for await (const { changes } of catalog.readStates({ session: id, drops }, options)) {
        if (changes && !options.signal.aborted) this.deps.learn(changes);
      }
    }
    return session.version;
  }
}
